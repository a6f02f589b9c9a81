//! Disagreements that `tests/generated` has found, as it printed them.

// They are made from tables, and not written to please a linter.
#![allow(unused, clippy::all)]

use test_exception::*;
use test_exception_tests::generated::*;

#[rustfmt::skip]
#[test]
fn an_assertion_that_returns_from_inside_another() {
    verify(FailsInSetUp, Runs { code: 0, description: 0 }, || { dies_ok!({ assert_eq!({ proptest::prop_assert!(no()); 1 }, 1); give(true) }); });
}

#[rustfmt::skip]
#[test]
fn a_macro_that_returns_from_inside_json() {
    verify(Fails, Runs { code: 1, description: 0 }, || { dies_ok!({ serde_json::json!({ "a": ({ proptest::prop_assert!(yes()); 1 }) }); give(true) }); });
    verify(FailsInSetUp, Runs { code: 0, description: 0 }, || { dies_ok!({ serde_json::json!({ "a": ({ anyhow::ensure!(no()); 1 }) }); give(true) }); });
}

#[rustfmt::skip]
#[test]
fn an_await_in_the_braces_after_a_macro_that_quotes() {
    verify(Fails, Runs { code: 1, description: 0 }, || { block_on(async { subtest!("outer", tests = 1, { dies_ok!(match quote::quote!(assert!(yes())) { _ => tokio::select! { () = ready(()) => second::<(), bool>((), give(true)), } }); }) }); });
}
