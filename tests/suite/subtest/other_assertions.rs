//! Assertions of other crates in a `subtest!`, which stay as they are written.

use test_exception::{lives_ok, subtest, throws_ok};
use test_exception_tests::child::in_child;
use test_exception_tests::fails;
use test_exception_tests::fixtures::number;

macro_rules! assert_matches {
    ($value:expr, $pattern:pat) => {
        match $value {
            $pattern => {}
            _ => panic!("no match"),
        }
    };
}

#[rustfmt::skip]
#[test]
fn they_count_where_nothing_else_does() {
    let check = |word: &str| subtest!("alone", { assert_matches!(number(word), Ok(_)); });
    check("1");
    fails!(check("x"), "the block died", "no match");
    subtest!("in an arm", tests = 2, { for n in 0..2 { match n { 0 => assert_matches!(n, 0), _ => assert_matches!(n, 1) } } });
    subtest!("beside another", tests = 1, { assert_matches!(number("1")?, 1); assert!(number("1").is_ok()); });
    fails!(subtest!("not run", { if number("x").is_ok() { assert_matches!(1, 1) } }), "no tests ran");

    let tap = in_child(|| check("1")).succeeded().stdout;
    assert!(tap.contains("ok 1 - assert_matches!(number(word), Ok(_))\n1..1"), "{tap}");
}

#[rustversion::since(1.96)]
#[test]
fn that_of_std() {
    subtest!("std", { std::assert_matches!(number("1"), Ok(_)) });
    fails!(subtest!("std", { std::assert_matches!(number("x"), Ok(_)) }), "the block died");
}

/// Checks that the macro is given its argument as it was written.
macro_rules! assert_snapshot {
    ($source:literal, $value:expr) => {{
        let _ = $value;
        assert_eq!(stringify!($value).replace(' ', ""), $source);
    }};
}

#[rustfmt::skip]
#[test]
fn they_quote_what_the_user_wrote() {
    use assert_snapshot as assert_written;

    let check = |word: &str| subtest!("snapshots", tests = 2, {
        assert_snapshot!("throws_ok!(number(word),err(..))", throws_ok!(number(word), err(..)));
        assert_snapshot!("lives_ok!(word).len()", lives_ok!(word).len())
    });
    check("x");
    fails!(check("1"), "throws_ok! failed");
    subtest!("no plan", { assert_written!("lives_ok!(1)", lives_ok!(1)); });
}

#[test]
fn a_plan_counts_each_run_of_a_test_in_their_arguments() {
    macro_rules! assert_stable {
        ($value:expr) => {
            assert_eq!($value, $value)
        };
    }
    subtest!("twice", tests = 2, { assert_stable!(lives_ok!(number("1"))) });
}

#[rustfmt::skip]
#[test]
fn they_do_not_stand_in_for_a_planned_test() {
    let check = |words: &[&str]| subtest!("rows", tests = 1, {
        assert_matches!(number("1"), Ok(_));
        for word in words { throws_ok!(number(word), err(..)); }
    });
    check(&["x"]);
    fails!(check(&[]), "expecting: 1 test", "no tests ran");
    for word in ["1", "x"] {
        subtest!("either", tests = 1, {
            if word == "1" { assert_matches!(number(word), Ok(_)); } else { throws_ok!(number(word), err(..)); }
        });
    }
}
