//! `lives_ok!` fails if its value holds an `Err`.

use std::sync::{Arc, Mutex};
use std::task::Poll;

use anyhow::Context;
use test_exception::{eval, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::fixtures::{fail, load, number, Opaque, Status, BAD, GOOD};
use test_exception_tests::{fails, reports};

#[test]
fn in_an_ok_an_option_a_poll_or_a_pointer() {
    macro_rules! holds {
        ($result:ident: $($code:expr;)*) => {$({
            let check = |$result: Result<u8, Status>| drop(Some(lives_ok!($code)).map(Box::new));
            check(Ok(1));
            fails!(check(Err(Status(7))), "died: Err(Status): status 7", "`throws_ok!(code?, ..)`");
        })*};
    }
    holds! { result:
        Ok::<_, Opaque>(result);
        Some(result);
        Some(&result);
        Poll::Ready(result);
        Poll::Ready(Some(result));
        Ok::<_, Opaque>(Some(result));
        Box::new(result);
        Arc::new(result);
    }
    let last = Mutex::new(fail(Status(7)));
    fails!(lives_ok!(last.lock()), "status 7");
    fails!(
        subtest!("rows", {
            lives_ok!(Some(fail(Status(7))));
        }),
        "1 of 1 test failed"
    );
}

#[tokio::test]
async fn in_a_task() {
    let joined = tokio::spawn(async { number("x") }).await;
    fails!(lives_ok!(&joined), "x is not a number");
    throws_ok!(joined?, "x is not a number");
    assert_eq!(lives_ok!(tokio::spawn(async { number("1") }).await), Ok(1));
}

#[test]
fn any_error_is_shown() {
    reports!(
        lives_ok!(Some(load(BAD))),
        "
lives_ok! failed
     code: Some(load(BAD))
     died: Err(ConfigError): could not load the settings
caused by: expected value at line 1 column 1
     hint: the code's value holds this `Err`; if it is expected, write `throws_ok!(code?, ..)`, or `&*code` for a pointer"
    );
    fails!(lives_ok!(Some(fail(Opaque))), "died: Err(Opaque)");
    fails!(lives_ok!(Some(Err::<Opaque, _>((1, 2)))), "(1, 2)");
    fails!(lives_ok!(Some(number("").context("reading"))), "died: Err(anyhow::Error): reading");
    fails!(lives_ok!(Some(number(&BAD[..3]))), "bad is not a number");
}

#[test]
fn nothing_else_looks_into_the_value() {
    lives_and!(Some(load(BAD)), |row| matches!(row, Some(Err(_))));
    assert!(eval!(Some(load(BAD))).is_ok());
    fails!(throws_ok!(Some(load(BAD)), err(..)), "normal exit");
    assert!(lives_ok!(Some(load(GOOD))).is_some());
    assert_eq!(lives_ok!(vec![fail(1)]), [Err(1)]);
}

#[test]
fn a_bool_that_is_no_condition_is_a_value() {
    let mut set = std::collections::BTreeSet::from([1]);
    lives_ok!(set.remove(&9));
    assert!(!lives_ok!(set.contains(&9)));
    assert_eq!(lives_ok!(!number("1")?), 254);
    assert_eq!(lives_ok!(!1), -2);
}

#[test]
fn a_method_named_value_does_not_get_in_the_way() {
    #[allow(dead_code)]
    trait Valued {
        fn value(&self) -> &str {
            "the trait's"
        }
    }
    impl<T> Valued for T {}

    assert_eq!(lives_ok!(Some(1)), Some(1));
}
