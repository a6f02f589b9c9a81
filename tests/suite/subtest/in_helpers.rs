//! An assertion of this crate counts wherever it runs while the block does.

use std::thread;

use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::child::in_child;
use test_exception_tests::fixtures::{boom, number};
use test_exception_tests::{fails, reports};
use tokio::task::yield_now;

fn refuses(word: &str) {
    throws_ok!(number(word), err(..), "refuses {word}");
}

#[rustfmt::skip]
#[test]
fn in_a_function_a_closure_and_a_macro() {
    macro_rules! wrapper {
        ($word:expr) => { dies_ok!(number($word)) };
    }
    let check = |tests: usize| subtest!("rows", tests = tests, {
        for word in ["x", "y"] { refuses(word) }
        ["1", "2"].into_iter().for_each(|word| { lives_ok!(number(word)); });
        wrapper!("x");
        true.then(|| lives_and!(number("1")? == 1, "one"));
        true.then(|| exits_ok!(std::process::exit(1), code(1)));
        dies_ok!(boom());
    });
    check(8);
    fails!(check(1), "expecting: 1 test\n    found: 8 tests, none failed");
}

#[rustfmt::skip]
#[test]
fn a_failure_there_ends_the_block() {
    reports!(subtest!("rows", { for word in ["x", "1", "2"] { refuses(word) } }), "
subtest! failed: rows
    found: 1 of 2 tests failed, and the block ended early
     hint: a failure in a function, a closure or a macro ends the block; to go on, write `lives_ok!` around the call, as in `lives_ok!(check(row))`

test 2, at in_helpers.rs
throws_ok! failed: refuses 1
     code: number(word)
expecting: an error
    found: normal exit with 1");
    fails!(subtest!("rows", { for word in ["x", "1", "2"] { lives_ok!(refuses(word)); } }), "2 of 3 tests failed\n");
    fails!(subtest!("caught", { let _ = std::panic::catch_unwind(|| refuses("1")); boom(); }), "the block died");
}

#[test]
fn each_is_a_line_of_the_tap() {
    let output = in_child(|| subtest!("rows", { ["x", "1"].into_iter().for_each(refuses) }));
    let tap = output.stdout;
    assert!(tap.contains("\nok 1 - throws_ok!(number(word))\nnot ok 2 - refuses 1\n"), "{tap}");
    assert!(tap.ends_with("\n1..2\n") && !tap.contains("ok 3"), "{tap}");
}

#[test]
fn inside_another_it_is_part_of_that() {
    let text = || lives_ok!("not a number");
    subtest!("nested", tests = 4, {
        lives_ok!(refuses("x"));
        throws_ok!(number("x"), text() && |e| lives_ok!(e.to_string()).starts_with('x'));
        throws_ok!(number("x"), text(), "{}", text());
        assert!(!text().is_empty());
        eval!(refuses("x"))?;
    });
}

#[test]
fn on_another_thread_it_does_not_count() {
    fails!(subtest!("spawned", { thread::spawn(|| refuses("x")).join()? }), "no tests ran");
}

#[tokio::test]
async fn each_task_has_its_own_count() {
    async fn refuses_later(word: &str) {
        dies_ok!({
            yield_now().await;
            number(word)
        });
    }
    let counting_to = |count: usize| async move {
        subtest!("own count", tests = count, {
            for _ in 0..count {
                refuses_later("x").await;
            }
        });
    };
    tokio::join!(tokio::spawn(counting_to(3)), counting_to(5), refuses_later("x")).0.unwrap();
}
