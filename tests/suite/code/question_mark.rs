//! `?` in the code.

use std::error::Error;
use std::num::ParseIntError;
use std::rc::Rc;

use serde_json::json;
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{
    boom, fail, load, number, parse, ConfigError, Opaque, Status, WordError, BAD, GOOD,
};

#[test]
fn several_error_types_meet() {
    let steps = |json: &str, digits: &str, found: Option<u8>| {
        eval!({
            parse(json)?;
            let n = digits.parse::<u8>()?;
            Ok::<_, Opaque>(found?)? + n
        })
    };
    assert_eq!(steps(GOOD, "1", Some(2)).unwrap(), 3);
    assert!(steps(BAD, "1", None).unwrap_err().downcast_ref::<serde_json::Error>().is_some());
    assert!(steps(GOOD, "x", None).unwrap_err().downcast_ref::<ParseIntError>().is_some());
    assert_eq!(steps(GOOD, "1", None).unwrap_err().message(), "None");
}

#[test]
fn every_expectation_sees_an_error_that_left_early() {
    macro_rules! early {
        ($($expectation:tt)+) => {
            throws_ok!((fail(Status(404))?, parse(GOOD)?), $($expectation)+)
        };
    }
    early!("status 404");
    early!(Status(404));
    early!(eq(Status(404)));
    early!(|e: &Status| e.0 == 404);
    assert_eq!(early!(Status).0, 404);
    assert!(early!(err(..)).error().is_none());
    fails!(early!(Status(500)), "status 404");
    fails!(early!(serde_json::Error), "status 404");
    fails!(early!(|e| e.is_eof()), "status 404");
}

#[test]
fn the_error_type_is_the_codes_own_or_that_of_the_last_question_mark() {
    throws_ok!(parse("{")? == 1, |e| e.is_eof());
    throws_ok!((parse("{")?, parse(GOOD)?), |e| e.is_eof());
    throws_ok!(parse(&"{".repeat(number("1")?.into())), |e| e.is_eof());
    let exception = dies_ok!({
        number("7")?;
        parse(BAD)?;
        Ok(())
    });
    assert_eq!(exception.into_error().unwrap().line(), 1);

    let word = String::from("x");
    throws_ok!(
        {
            parse(GOOD)?;
            number(&word)
        },
        WordError::NotANumber { .. }
    );
}

#[test]
fn errors_need_not_be_send() {
    let boxed = || -> Result<u8, Box<dyn Error>> { Ok("x".parse()?) };
    throws_ok!(boxed()? + fail(Rc::new(1))?, ParseIntError);
    throws_ok!(fail(Rc::new(Status(1)))? + number("1")?, Rc<Status>);
}

#[test]
fn errors_may_borrow_where_they_are_only_reported() {
    let word = String::from("x");
    fails!(lives_ok!(number(&word)? + 1), "x is not a number");
    fails!(lives_ok!(number(&format!("{word}y"))), "xy is not a number");
    fails!(lives_and!(assert_eq!(number(&word)?, 1)), "died:", "x is not a number");
}

#[test]
fn none_is_a_death() {
    let nothing: Option<u8> = None;
    dies_ok!(nothing?);
    throws_ok!(nothing?, None);
    fails!(lives_ok!(nothing?), "died: None, at a `?`");
    fails!(throws_ok!(parse(BAD)?, None), "expected value");
}

#[test]
fn inside_other_macros() {
    throws_ok!(vec![number("x")?; 2], WordError);
    throws_ok!(format!("{n}", n = parse(BAD)?), serde_json::Error);
    throws_ok!(matches!(parse(BAD)?, value if value.is_null()), serde_json::Error);
    throws_ok!(json!({ "inner": parse(BAD)? }), serde_json::Error);
    lives_and!(json!({ "inner": parse("1")? })["inner"] == 1);
    lives_and!(stringify!(x?).ends_with('?'));
    fails!(lives_ok!(json!({ "inner": parse(BAD)? })), "expected value");
    fails!(lives_and!(assert!(number("7")? > 8)), r#"assertion failed: number("7")? > 8"#);
}

#[test]
fn macros_that_return_an_error() {
    let small = 1;
    let exception = throws_ok!(
        {
            anyhow::ensure!(small > 1, "too small");
            Ok(())
        },
        "too small"
    );
    assert!(exception.error().is_some());
    throws_ok!(
        {
            parse(GOOD)?;
            anyhow::bail!(Status(500))
        },
        Status(500)
    );
    fails!(
        lives_ok!(anyhow::ensure!(small > 1, "too small")),
        "died: Err(anyhow::Error): too small"
    );
}

#[test]
fn nested_closures_items_and_assertions_keep_their_own() {
    lives_and!({
        fn item() -> Option<u8> {
            Some(None::<u8>? + 1)
        }
        let closure = || -> serde_json::Result<bool> { Ok(parse(BAD)? == 1) };
        let future = async { Some(None::<u8>? + 1) };
        drop(future);
        dies_ok!(parse(BAD)?);
        item().is_none() && closure().is_err()
    });
}

#[test]
fn a_closure_with_a_return_type_converts_as_usual() {
    throws_ok!(|| -> Result<bool, ConfigError> { Ok(parse(BAD)? == 1) }, ConfigError);
    fails!(throws_ok!(|| parse(BAD)? == 1, ConfigError), "Err(serde_json::Error)");
}

#[test]
fn a_panic_after_a_question_mark_is_a_death() {
    throws_ok!(
        {
            load(GOOD)?;
            boom()
        },
        "boom"
    );
}

#[test]
fn a_question_mark_that_cfg_removes() {
    dies_ok!({
        #[cfg(any())]
        parse(BAD)?;
        boom()
    });
}

#[test]
fn on_a_poll_or_a_control_flow() {
    use std::ops::ControlFlow;
    use std::task::Poll;

    throws_ok!(Poll::Ready(fail("closed"))?, "closed");
    throws_ok!(Poll::Ready(Some(fail("closed")))?, "closed");
    throws_ok!(ControlFlow::<&str>::Break("closed")?, "closed");
    assert_eq!(lives_ok!(Poll::Ready(number("7"))?), Poll::Ready(7));
    assert_eq!(lives_ok!(Poll::Ready(Some(number("7")))?), Poll::Ready(Some(7)));
    assert_eq!(lives_ok!(ControlFlow::<&str, u8>::Continue(7)?), 7);
    fails!(dies_ok!(Poll::<Result<u8, Status>>::Pending?), "normal exit with Pending");
    fails!(dies_ok!(Poll::Ready(None::<Result<u8, Status>>)?), "normal exit with Ready(None)");
    fails!(dies_ok!(Poll::<Option<Result<u8, Status>>>::Pending?), "normal exit with Pending");
}

#[rustfmt::skip]
#[test]
fn in_a_macro_that_quotes_its_arguments() {
    use proptest::{prop_assert, prop_assume};

    macro_rules! require {
        ($holds:expr) => { assert!($holds, concat!("not so: ", stringify!($holds))) };
    }
    let n = |word: &'static str| number(word);
    lives_ok!({ prop_assert!(n("2")? > 1); prop_assume!(n("2")? > 1); require!(n("2")? > 1); Ok(()) });
    throws_ok!({ prop_assert!(n("1")? > 1); Ok(()) }, r#"assertion failed: n("1")? > 1 at "#);
    throws_ok!(anyhow::ensure!(n("1")? > 1), eq(r#"Condition failed: `question_mark!(n("1")) > 1` (1 vs 1)"#));
    throws_ok!(eyre::ensure!(n("1")? > 1), r#"`question_mark!(n("1")) > 1`"#);
    throws_ok!(require!(n("1")? > 1), eq(r#"not so: question_mark!(n("1")) > 1"#));

    // It is still the crate's `?`, which converts nothing and knows its place.
    throws_ok!(anyhow::ensure!(None::<u8>? > n("1")?), None);
    throws_ok!(require!(parse(GOOD)? == n("")?), |e| *e == WordError::Blank);
    let (report, line) = (raw_report(|| lives_ok!(require!(n("")? > 1))), line!());
    assert!(report.contains(&format!("at: {}:{line}:65\n", file!())), "{report}");
    lives_ok!(require!(lives_ok!(dbg!(n("2")?)) > n("1")?));
}
