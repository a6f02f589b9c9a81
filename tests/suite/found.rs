//! Disagreements that `tests/generated` has found, as it printed them.

// They are made from tables, and not written to please a linter.
#![allow(unused, clippy::all)]

use test_exception::*;
use test_exception_tests::generated::*;

#[rustfmt::skip]
#[test]
fn an_assertion_that_returns_from_inside_another() {
    verify(FailsInSetUp, 0, || { dies_ok!({ assert_eq!({ proptest::prop_assert!(no()); 1 }, 1); give(true) }); });
}
