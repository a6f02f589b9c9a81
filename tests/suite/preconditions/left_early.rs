//! A precondition that is left before its end: by a `?`, a jump, a cancellation or a caught panic.

use std::future::pending;
use std::panic::catch_unwind;

use futures::{select_biased, FutureExt};
use test_exception::{dies_ok, eval, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, Status};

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

fn order(shop: u16) -> Result<u16, Status> {
    if shop == 1 {
        Ok(1)
    } else {
        Err(Status(503))
    }
}

#[rustfmt::skip]
#[test]
fn a_question_mark_in_its_operands_is_its_failure_if_an_err_could_follow() {
    let check = |first: u16| throws_ok!({ assert_eq!(order(first)?, 1); order(2) }, Status(503));
    check(1);
    fails!(check(0), "precondition", "Err(Status): status 503");
    fails!(dies_ok!({ assert!(order(0)? == 1, "open"); order(2)? }), "precondition");
    fails!(dies_ok!({ assert_eq!(order(0)?, 1); let n = order(2)?; Ok(n) }), "precondition");
    fails!(dies_ok!({ assert_eq!(order(0)?, 1); anyhow::ensure!(order(2).is_ok()); Ok(()) }), "precondition");
    fails!(eval!({ for shop in [1, 0] { assert_ne!(order(shop)?, 0); } order(2) }), "precondition");
    fails!(dies_ok!(|| -> Result<u16, Status> { assert_eq!(order(0)?, 1); order(2) }), "precondition");
    fails!(block_on(async { dies_ok!({ assert_eq!(async { order(0) }.await?, 1); order(2) }) }), "precondition");
}

#[rustfmt::skip]
#[test]
fn a_question_mark_in_a_macros_own_syntax_has_its_place_among_the_others() {
    use serde_json::json;
    fails!(dies_ok!({ assert_eq!(order(0)?, 1); json!({ "a": order(1)? }) }), "precondition");
    fails!(dies_ok!({ assert!(matches!(1, n if n == order(0)?)); json!({ "a": order(1)? }) }), "precondition");
    fails!(dies_ok!({ assert!(matches!(1, n if n == order(0)?)); order(1)? }), "precondition");
    throws_ok!({ order(1)?; assert!(matches!(1, n if n == order(0)?)); 1 }, Status(503));
    throws_ok!({ json!({ "a": order(1)? }); assert_eq!(order(0)?, 1); 1 }, Status(503));
    throws_ok!({ assert_eq!(order(1)?, 1); json!({ "a": order(0)? }) }, Status(503));
}

#[rustfmt::skip]
#[test]
fn any_other_question_mark_is_a_death() {
    throws_ok!({ let n = order(0)?; assert_eq!(n, 1); order(1) }, Status(503));
    throws_ok!({ assert_eq!(order(1)?, 1); let n = order(0)?; order(n) }, Status(503));
    throws_ok!({ assert_eq!(order(1)?, 1); assert_eq!(order(0)?, 1); }, Status(503));
    throws_ok!({ assert_eq!(order(0)?, 1); println!("ordered") }, Status(503));
    throws_ok!({ assert_eq!(order(0)?, 1); Ok(()) }, Status(503));
    throws_ok!(Ok({ assert_eq!(order(0)?, 1); 1 }), Status(503));
    throws_ok!({ assert_eq!(if order(1)? == 1 { return order(0) } else { 1 }, 1); order(1) }, Status(503));
}

#[rustfmt::skip]
#[test]
fn an_ok_is_one_however_it_is_spelled() {
    dies_ok!({ assert!(order(2)? == 1); boom(); Ok(()) });
    dies_ok!({ assert!(order(2)? == 1); boom(); Ok::<(), String>(()) });
    dies_ok!({ assert!(order(2)? == 1); boom(); Result::<(), String>::Ok(()) });
    dies_ok!({ assert!(order(2)? == 1); boom(); anyhow::Ok(()) });
    fails!(dies_ok!({ assert!(order(2)? == 1); boom(); order(1) }), "precondition");
    fails!(dies_ok!({ assert!(order(1)? == 2); boom(); Ok::<(), String>(()) }), "precondition");
}
