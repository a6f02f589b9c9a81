//! Assertions of other crates in a `subtest!`, which stay as they are written.

use test_exception::{lives_ok, subtest, throws_ok};
use test_exception_tests::child::in_child;
use test_exception_tests::fixtures::number;
use test_exception_tests::{assert_ok, fails};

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
fn they_count_whatever_stands_beside_them() {
    let check = |word: &str| subtest!("alone", { assert_matches!(number(word), Ok(_)); });
    check("1");
    fails!(check("x"), "1 of 1 test failed, and the block ended early", "assert_matches! failed", "the check failed: no match");
    subtest!("in an arm", tests = 2, { for n in 0..2 { match n { 0 => assert_matches!(n, 0), _ => assert_matches!(n, 1) } } });
    subtest!("beside another", tests = 2, { assert_matches!(number("1")?, 1); assert!(number("1").is_ok()); });
    subtest!("for its value", tests = 3, {
        let n = assert_ok!(number("1")) + { assert_ok! { number("2") } };
        debug_assert_eq!(n, 3);
    });
    subtest!("after a `continue`", tests = 2, {
        for word in ["x", "1"] {
            if word == "x" { throws_ok!(number(word), err(..)); continue }
            assert_matches!(number(word), Ok(_))
        }
    });
    fails!(subtest!("not run", { if number("x").is_ok() { assert_matches!(1, 1) } }), "no tests ran");

    let tap = in_child(|| check("1")).succeeded().stdout;
    assert!(tap.contains("ok 1 - assert_matches!(number(word), Ok(_))\n1..1"), "{tap}");
}

#[test]
fn a_chain_of_methods_is_one_test() {
    struct Subject(u8);

    impl Subject {
        fn is_equal_to(&self, want: u8) -> &Subject {
            assert_eq!(self.0, want);
            self
        }
    }

    macro_rules! assert_that {
        ($value:expr) => {
            Subject($value)
        };
    }
    let check = |n: u8| {
        subtest!("chain", tests = 1, {
            assert_that!(n).is_equal_to(lives_ok!(number("5")));
        })
    };
    check(5);
    fails!(check(6), "1 of 1 test failed", "code: assert_that!(n).is_equal_to(", "left: 6");
}

#[rustversion::since(1.96)]
#[test]
fn that_of_std() {
    subtest!("std", { std::assert_matches!(number("1"), Ok(_)) });
    fails!(subtest!("std", { std::assert_matches!(number("x"), Ok(_)) }), "1 of 1 test failed");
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
fn an_assertion_in_their_arguments_is_part_of_them() {
    macro_rules! assert_stable {
        ($value:expr) => {
            assert_eq!($value, $value)
        };
    }
    subtest!("twice", tests = 1, { assert_stable!(lives_ok!(number("1"))) });
}
