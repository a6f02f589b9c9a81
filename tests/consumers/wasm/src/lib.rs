//! Every assertion on an `Err`, as it runs on wasm.
//!
//! A panic ends the run there, so each failing test is ignored, and `.ci/platforms` runs it alone to
//! see its report. The text that the report must hold is the reason in its `#[ignore]`.

#![cfg(test)]

use std::future::{ready, Future};
use std::num::{IntErrorKind, ParseIntError};
use std::task::{Context, Waker};

use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};

fn number(text: &str) -> Result<u8, ParseIntError> {
    text.parse()
}

#[test]
fn each_expectation() {
    let missing = || Err::<(), _>(std::io::Error::from(std::io::ErrorKind::NotFound));
    throws_ok!(number("x"), "invalid digit");
    throws_ok!(number("x"), regex("^invalid"));
    throws_ok!(number("x")?, ParseIntError);
    throws_ok!(number(""), |e| *e.kind() == IntErrorKind::Empty);
    throws_ok!([1].binary_search(&2), eq(1));
    throws_ok!(missing(), std::io::ErrorKind::NotFound);
}

#[test]
fn each_assertion() {
    dies_ok!({
        assert_eq!(lives_ok!(number("1")), 1);
        number("x")
    });
    lives_and!(assert_eq!(number("1")?, 1));
    assert!(eval!(number("x")).is_err());
    subtest!("rows", tests = 3, {
        dies_ok!(number("x"), "row {}", 1);
        assert_eq!(number("1")?, 1);
        skip!("a reason");
    });
    let future = std::pin::pin!(async { dies_ok!(ready(number("x")).await) });
    assert!(future.poll(&mut Context::from_waker(Waker::noop())).is_ready());
}

#[test]
#[ignore = "found: Err(ParseIntError): invalid digit"]
fn a_wrong_error() {
    throws_ok!(number("x"), "too large", "row {}", 1);
}

#[test]
#[ignore = "found: normal exit with 1"]
fn a_failure_inside_an_assertion() {
    lives_ok!(dies_ok!(number("1")));
}

#[test]
#[ignore = "on an `Err` value"]
fn a_panic_in_the_code() {
    lives_ok!(number("x").unwrap());
}

#[test]
#[ignore = "1 of 2 tests failed"]
fn a_failed_subtest() {
    subtest!("rows", {
        dies_ok!(number("1"));
        dies_ok!(number("x"));
    });
}

#[test]
#[ignore = "dies_ok! failed: the first row"]
fn a_subtest_that_cannot_go_on() {
    subtest!("rows", {
        dies_ok!(number("1"), "the first row");
        assert_eq!(number("1")?, 2);
    });
}

#[test]
#[ignore = "wasm has no processes"]
fn an_exit() {
    exits_ok!(std::process::exit(1), code(0));
}
