//! The `assert!` of assert2, which may be several statements and may declare variables.

use assert2::assert;
use test_exception::{dies_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::child::in_child;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, number};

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
    fails!(dies_ok!({ if n > 0 { assert!(n > 0 && n < 9); } boom() }), "the set-up died");
}

#[test]
fn a_pattern_that_binds_nothing_lets_the_block_go_on() {
    let check = |words: [&str; 2]| {
        subtest!("rows", tests = 4, {
            for (n, word) in words.into_iter().enumerate() {
                assert!(let Ok(_) = number(word), "row {n}");
                assert!(let (None | Some(1)) = lives_ok!(number(word).ok()));
            }
        })
    };
    check(["1", "1"]);
    fails!(check(["x", "y"]), "2 of 4 tests failed\n", "failed: row 0", "failed: row 1");
}

#[test]
fn a_pattern_that_binds_ends_the_block() {
    let check = |text: &str| {
        subtest!("assert2", tests = 3, {
            assert!(let Ok(n) = lives_ok!(Some(text.parse::<u8>())?.map(Ok::<_, ()>)), "reads {text}");
            assert!(n > 0 && let Some(half) = n.checked_div("2".parse::<u8>()?), "row {}", n.pow(1));
            assert_eq!(half, 4);
        });
    };
    check("8");
    fails!(check("x"), "1 of 1 test failed, and the block ended early", "assert! failed: reads x");
    fails!(check("0"), "1 of 2 tests failed, and the block ended early", "assert! failed: row 0");
    fails!(check("6"), "1 of 3 tests failed\n");
}

#[test]
fn a_description_is_in_the_tap() {
    let output = in_child(|| {
        let (n, kept) = (1, "7".parse::<u8>());
        subtest!("described", {
            assert!(let Ok(_) = number("1"), "row {n}");
            assert!(let Ok(n) = number("2"), "after row {n}");
            assert!(let Ok(seven) = kept.clone(), "{}", kept.unwrap_err());
            assert!(let 9 = if kept.is_ok() { n + seven } else { return });
        });
    });
    let tap = output.succeeded().stdout;
    assert!(tap.contains(
        "ok 1 - row 1\nok 2 - after row 1\nok 3 - assert!(let Ok(seven) = kept.clone())\nok 4"
    ));
}

#[test]
fn a_question_mark_is_quoted_on_one_line() {
    let output = in_child(|| fails!(lives_and!(assert!(number("1")? > 1)), "the check failed"));
    let output = output.succeeded();
    let printed = output.stdout + &output.stderr;
    assert!(printed.contains("question_mark") && !printed.contains("__private"), "{printed}");
}

#[test]
fn a_message_that_calls_something_runs_only_on_failure() {
    let check = |word: &str, inbox: &mut Vec<u8>| {
        let r = word.parse::<u8>();
        subtest!("message", tests = 3, {
            assert!(let Ok(_) = r.clone(), "{}", r.unwrap_err());
            assert!(let Ok(_) = number(word), "next is {:?}", inbox.pop());
            assert!(r.is_ok());
        });
    };
    let mut inbox = vec![7];
    check("1", &mut inbox);
    assert_eq!(inbox, [7]);
    fails!(check("x", &mut inbox), "assert! failed: invalid digit", "the block ended early");
}
