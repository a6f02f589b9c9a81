//! Code inside a macro that has a syntax of its own, such as `json!` and `select!`.

use std::collections::HashMap;
use std::future::ready;

use serde_json::{from_str, json};
use test_exception::{dies_ok, lives_and, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Opaque, Status};

#[test]
fn a_comma_in_a_turbofish() {
    let read = |text: &str| {
        block_on(async {
            lives_ok!(tokio::select! { v = ready(text) => from_str::<HashMap<String, u8>>(v)?, })
        })
    };
    assert_eq!(read(r#"{"a": 1}"#)["a"], 1);
    fails!(read("{"), "EOF");
}

#[test]
fn a_question_mark_on_an_option() {
    let first = |name: &str| lives_ok!(json!({ "first": name.chars().next()? }));
    assert_eq!(first("Ada")["first"], "A");
    fails!(first(""), "None, at a `?`");
    throws_ok!(json!({ "first": "".chars().next()? }), None);

    let halves = |by: u8| lives_and!(matches!(Some(4_u8), Some(n) if n.checked_div(by)? == 2));
    halves(2);
    fails!(halves(0), "None, at a `?`");
}

#[test]
fn an_error_is_not_converted() {
    assert_eq!(*dies_ok!(json!({ "n": fail(Status(7))? })), Status(7));
    throws_ok!(json!({ "n": fail(Opaque)? }), Opaque);
}

#[rustfmt::skip]
#[test]
fn a_return_in_an_arm() {
    let pick = |n: u8| block_on(async {
        lives_ok!({
            tokio::select! { n = ready(n) => match n { 1 => return Ok(10), 2 => return Err(Status(2)), _ => {} } }
            Ok(0)
        })
    });
    assert_eq!((pick(1), pick(3)), (10, 0));
    fails!(pick(2), "status 2");
}
