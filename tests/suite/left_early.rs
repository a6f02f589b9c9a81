//! A set-up assertion that is left before its end: by a `?`, a jump, a cancellation or a caught panic.

use std::future::pending;
use std::panic::catch_unwind;

use futures::{select_biased, FutureExt};
use test_exception::{dies_ok, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::boom;

#[rustfmt::skip]
#[test]
fn one_that_is_cancelled_has_not_failed() {
    block_on(async {
        throws_ok!({
            let winner = select_biased! {
                n = async { lives_ok!(pending::<u8>().await) }.fuse() => n,
                n = async { 1 }.fuse() => n,
            };
            let sum = winner + boom();
            sum + 1
        }, "boom");
    });
    fails!(dies_ok!({ block_on(async { lives_ok!(async { boom() }.await) }); boom() }), "precondition");
}

#[rustfmt::skip]
#[test]
fn one_that_jumps_has_not_failed() {
    let check = |last: u8| throws_ok!({
        for n in [0, last] { assert!(if n == 0 { continue } else { n < 2 }); }
        let sum = last + boom();
        sum + 1
    }, "boom");
    check(1);
    fails!(check(2), "precondition");
}

#[rustfmt::skip]
#[test]
fn one_that_the_code_has_caught_is_not_blamed() {
    let two = 2;
    throws_ok!({ let _ = catch_unwind(|| assert!(two < 1)); boom(); 1 }, "boom");
    throws_ok!({ catch_unwind(|| assert!(two < 1)).unwrap_err(); boom(); 1 }, "boom");
    fails!(dies_ok!({ catch_unwind(|| assert!(two < 1)).unwrap(); boom(); 1 }), "precondition");
    fails!(dies_ok!({ let kept = catch_unwind(|| assert!(two < 1)); kept.unwrap(); boom() }), "precondition");
    fails!(dies_ok!({ let _ = catch_unwind(|| assert!(two < 1)); assert!(two < 1); boom() }), "precondition");
}
