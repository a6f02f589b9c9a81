//! Code that holds an `.await` and does not await compiles in a function that is not `async`.

use std::future::ready;

use test_exception::{dies_ok, lives_ok, subtest};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::boom;
use test_exception_tests::generated::labelled;

fn retry(work: impl AsyncFn() -> u8) -> u8 {
    block_on(work())
}

#[rustfmt::skip]
#[test]
fn an_async_closure_or_function() {
    let check = |n: u8| subtest!("async", tests = 5, {
        lives_ok!(1 / retry(async || ready(n).await));
        assert!(retry(async move || ready(n).await) > 0);
        lives_ok!({ async fn same(n: u8) -> u8 { ready(n).await } 1 / block_on(same(n)) });
        labelled::assert_eq!(left: retry(async || ready(n).await), right: 1);
        dies_ok!({ lives_ok!(1 / retry(async || ready(n).await)); boom() });
    });
    check(1);
    fails!(check(0), "5 of 5 tests failed");
}

#[rustfmt::skip]
#[test]
fn a_select_with_a_default_arm() {
    use futures::future::{ready, FutureExt};
    use std::future::pending;

    assert_eq!(lives_ok!(futures::select_biased! { n = pending::<u8>().fuse() => n, default => 7 }), 7);
    fails!(lives_ok!(futures::select_biased! { default => boom(), n = pending::<u8>().fuse() => n }), "boom");
    let mut default = ready(3);
    assert_eq!(block_on(async { lives_ok!(futures::select_biased! { n = default => n }) }), 3);
}
