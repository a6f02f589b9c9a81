//! The `assert!` of assert2, which may be several statements and may declare variables.

use assert2::assert;
use test_exception::{dies_ok, lives_and, subtest, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::boom;

#[rustfmt::skip]
#[test]
fn a_chain_of_conditions() {
    let check = |n: u8| subtest!("chain", tests = 3, {
        assert!(n > 0 && n < 9);
        assert!(n > 0 && n < 9, "row {n}");
        lives_and!(assert!(n > 0 && n < 9));
    });
    check(1);
    fails!(check(9), "3 of 3 tests failed", "assert! failed: row 9");

    let n = 9;
    dies_ok!(assert!(n > 0 && n < 9));
    throws_ok!({ if n > 0 { assert!(n > 0 && n < 10); } boom() }, "boom");
    fails!(dies_ok!({ if n > 0 { assert!(n > 0 && n < 9); } boom() }), "precondition");
}
