//! In the last statement, a `?`, an `unwrap` or an assertion is set-up if a call gets its value.

use std::future::{pending, ready};
use std::time::Duration;

use serde_json::json;
use test_exception::{dies_ok, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fixtures::{boom, sloppy};
use test_exception_tests::{assert_ok, fails};
use tokio::time::timeout;

use super::{withdraw, Overdrawn};

#[rustfmt::skip]
#[test]
fn a_call_gets_the_value() {
    set_up_dies! {
        withdraw("five".parse().unwrap());
        withdraw("five".parse().expect("a number"));
        withdraw(withdraw(5)? + 1);
        withdraw(lives_ok!(withdraw(5)));
        withdraw(assert_ok!(withdraw(5)));
        withdraw({ assert!(withdraw(5).is_ok()); 5 });
        withdraw({ let five = 5; assert_ok! { withdraw(five) } });
        withdraw(5)?.pow(99);
        withdraw(1).unwrap_err().to_string();
        Box::new(withdraw(5)?);
        Some(withdraw(5)?)?;
        Some(withdraw(5)).filter(|_| false).unwrap().unwrap();
        drop(withdraw(5)?.to_string());
        format!("{}", withdraw(withdraw(5)?)?);
        json!({ "a": withdraw(withdraw(5)?)? });
        sloppy("[")?.is_null();
    }
    fails!(block_on(async { dies_ok!(withdraw(5).map(ready)?.await) }), "the set-up died");
}

#[rustfmt::skip]
#[test]
fn an_assertion_gets_the_value() {
    set_up_dies! {
        assert!(withdraw(5)? > 9);
        assert_eq!(withdraw(5).unwrap(), 9);
        assert_ok!(withdraw(withdraw(5)?));
        { anyhow::ensure!(withdraw(5)?.is_power_of_two()); Ok(()) };
    }
    throws_ok!(assert!(withdraw(1).unwrap() > 9), eq("assertion failed: withdraw(1).unwrap() > 9"));
    throws_ok!(assert_eq!(withdraw(1)?, 9), "left: 1");
}

#[rustfmt::skip]
#[test]
#[allow(clippy::drop_non_drop, dropping_copy_types)]
fn nothing_calls_with_the_value() {
    let mut n = 0;
    throws_ok!(withdraw(withdraw(1)? + 4), "overdrawn");
    throws_ok!(withdraw(5)? + 1, "overdrawn");
    throws_ok!(withdraw(1)? + withdraw(5)?, "overdrawn");
    throws_ok!(withdraw(5).unwrap(), "Overdrawn");
    throws_ok!(drop(withdraw(5)?), "overdrawn");
    throws_ok!(Ok::<_, Overdrawn>(withdraw(5)?), "overdrawn");
    throws_ok!(std::hint::black_box(Some((withdraw(5)? as usize, 1))), "overdrawn");
    throws_ok!(n = withdraw(5)?, "overdrawn");
    throws_ok!(println!("{}", withdraw(5).unwrap()), "Overdrawn");
    throws_ok!(json!({ "a": withdraw(5)? }), Overdrawn);
    throws_ok!(withdraw(boom().into()), panic("boom"));
    assert_eq!(n, 0);
}

#[test]
fn the_value_of_the_code_is_a_result() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let (limit, hang) = (Duration::from_millis(1), pending::<Result<(), Overdrawn>>);
    fails!(
        runtime.block_on(async { throws_ok!(timeout(limit, hang()).await?, err(..)) }),
        "the set-up died",
        "deadline has elapsed"
    );
    runtime.block_on(async { throws_ok!(tokio::spawn(async { withdraw(5) }).await?, "overdrawn") });

    let nested = |outer: u16| withdraw(outer).map(|_| withdraw(5));
    throws_ok!(nested(1)?, "overdrawn");
    set_up_dies! {
        nested(5)?;
        Err::<(), _>(withdraw(5)?);
        || -> Result<u16, Overdrawn> { nested(5)? };
    }
}
