//! `.await` in the code.

use serde_json::Value;
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, parse, BAD, GOOD};
use tokio::task::yield_now;

async fn fetch(text: &str) -> serde_json::Result<Value> {
    yield_now().await;
    parse(text)
}

async fn crash() -> u8 {
    yield_now().await;
    boom()
}

async fn every_form() {
    throws_ok!(fetch(BAD).await, "expected value", "row {}", 1);
    throws_ok!(fetch(BAD).await, regex("line 1"));
    throws_ok!(fetch("{").await?, |e| e.is_eof());
    let error = throws_ok!(fetch(fetch(GOOD).await?["desc"].as_str()?).await, serde_json::Error);
    let panic = dies_ok!(crash().await);
    let document = lives_ok!(fetch(GOOD).await, "row {}", 2);
    lives_and!(assert_eq!(fetch(GOOD).await?, document));
    lives_and!(fetch(GOOD).await, |first| first == fetch(GOOD).await?);
    assert!(eval!(fetch(BAD).await).is_err());
    assert_eq!((error.line(), panic.message()), (1, "boom"));
}

#[tokio::test]
async fn on_one_thread() {
    every_form().await;
}

#[tokio::test(flavor = "multi_thread")]
async fn in_a_spawned_task() {
    tokio::spawn(every_form()).await.unwrap();
    let returned = tokio::spawn(async { dies_ok!(crash().await) }).await.unwrap();
    assert!(returned.location().unwrap().file().ends_with("fixtures.rs"));
}

#[test]
fn under_another_executor() {
    block_on(every_form());
    lives_ok!(block_on(async { fetch(GOOD).await }));
}

#[test]
fn each_assertion_fails() {
    fails!(block_on(async { throws_ok!(fetch(BAD).await, "EOF") }), "expected value");
    fails!(block_on(async { dies_ok!(fetch(GOOD).await) }), "normal exit");
    fails!(block_on(async { lives_ok!(crash().await) }), "died: panic: boom", "at: fixtures.rs");
    fails!(block_on(async { lives_and!(fetch("1").await? == 2) }), "left: Number(1)");
}

#[test]
fn the_set_up_spans_polls() {
    fails!(
        block_on(async {
            dies_ok!({
                assert_eq!(fetch("1").await?, 2);
                crash().await
            })
        }),
        "the set-up died"
    );
    block_on(async {
        dies_ok!({
            assert_eq!(fetch("1").await?, 1);
            crash().await
        })
    });
}

#[tokio::test]
async fn awaits_that_macros_hide() {
    throws_ok!(tokio::try_join!(fetch(GOOD), fetch(BAD)), "expected value");
    dies_ok!(tokio::select! { n = crash() => n });
    lives_ok!(throws_ok!(crash().await, "boom"));
    lives_ok!(dies_ok! { move || { crash().await } });
}

#[tokio::test]
async fn borrows_mutably_and_may_return_the_borrow() {
    let mut items = vec![1];
    *lives_ok!({
        yield_now().await;
        items.first_mut()?
    }) = 2;
    assert_eq!(items, [2]);
}

#[tokio::test]
async fn interleaved_assertions_keep_their_own_deaths() {
    let (first, second) =
        tokio::join!(async { dies_ok!(crash().await) }, async { dies_ok!(fetch(BAD).await) });
    assert!(first.is_panic() && !second.is_panic());
}

#[tokio::test]
async fn an_arrow_in_a_select_does_not_hide_its_await() {
    let refuse = |text: &'static str| async move { Err::<u8, _>(text) };
    throws_ok!(tokio::select! { result = refuse("f(x) -> y") => result }, "f(x) -> y");
    throws_ok!(
        tokio::select! { result = refuse("no") => result.map(u8::from as fn(u8) -> u8) },
        "no"
    );
    fails!(
        block_on(async { lives_ok!(tokio::select! { result = refuse("f(x) -> y") => result }) }),
        "died: Err(&str): f(x) -> y"
    );
}

#[test]
fn a_hidden_await_in_a_nested_assertion() {
    let both = |text: &str| {
        block_on(async {
            test_exception::subtest!("joined", {
                lives_ok!(tokio::join!(fetch(text), async {}).0);
            });
        })
    };
    both("1");
    fails!(both(BAD), "1 of 1 test failed");
    lives_ok!(lives_ok!(block_on(async { tokio::join!(async {}) })));
    block_on(async { lives_ok!(lives_ok!(|| tokio::join!(async {}))) });
}
