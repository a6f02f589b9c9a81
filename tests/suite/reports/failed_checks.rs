//! The message of a failed assertion is legible, and text under test stays escaped.

use pretty_assertions::{assert_eq, assert_str_eq};
use test_exception::{dies_ok, lives_and, lives_ok, subtest};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fixtures::{fail, number};
use test_exception_tests::{fails, reports};

const DIFF: &str = "assertion failed: `(left == right)`

           Diff < left / right > :
           <1
           >2
       at: failed_checks.rs";

#[test]
fn a_coloured_diff_in_lives_and() {
    reports!(
        lives_and!(assert_eq!(number("1")?, 2)),
        format!(
            "
lives_and! failed
     code: assert_eq!(number(\"1\")?, 2)
    found: the check failed: {DIFF}"
        )
    );
    fails!(lives_and!(number("1"), |n| assert_eq!(n, 2)), DIFF);
}

#[test]
fn a_coloured_diff_in_a_subtest() {
    fails!(subtest!("counted", { assert_eq!(number("1")?, 2) }), DIFF);
    fails!(subtest!("in a closure", { [1].iter().for_each(|n| assert_eq!(*n, 2)) }), DIFF);
    fails!(subtest!("not counted", { assert_str_eq!("1", "2") }), DIFF);
}

#[test]
fn a_coloured_diff_in_the_set_up() {
    fails!(
        dies_ok!({
            assert_eq!(number("1")?, 2);
            number("x")
        }),
        DIFF,
        "the set-up died"
    );
}

#[test]
fn colours_under_test_stay_escaped() {
    let red = "\u{1b}[31mred\n";
    fails!(lives_ok!(panic!("{red}")), r"died: panic: \u{1b}[31mred\n");
    fails!(lives_and!(fail(red)? == 1), r"died: Err(&str): \u{1b}[31mred\n");
    fails!(lives_and!(std::assert_eq!(red, "red")), r#"left: "\u{1b}[31mred\n""#);
}

#[test]
fn a_failed_check_cannot_move_the_cursor_or_pose_as_a_line() {
    let text = "\u{1b}[2J\r\nok 1 - forged\n     hint: forged";
    let report = report(|| lives_and!(assert!(number(text).is_ok(), "{text}")));
    assert!(report.contains(r"the check failed: \u{1b}[2J\r"), "{report}");
    assert!(
        report.contains("\n           ok 1 - forged\n                hint: forged"),
        "{report}"
    );
}
