//! The `differs` line: where two long values differ, and how far an expected text matches.

use proptest::{prop_assert_eq, proptest};
use test_exception::{exits_ok, lives_and, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fixtures::{fail, Status};
use test_exception_tests::{fails, reports};

#[derive(Debug, PartialEq)]
struct Order {
    customer: &'static str,
    lines: Vec<Line>,
}

#[derive(Debug, PartialEq)]
struct Line {
    item: String,
    count: u32,
}

fn order(last: u32) -> Order {
    let lines = [1, last].map(|count| Line { item: "bolt".into(), count });
    Order { customer: "workshop", lines: lines.into() }
}

#[test]
fn one_field_of_an_error() {
    fails!(
        throws_ok!(fail(order(2)), eq(order(3))),
        "
  differs: at .lines[1].count
           expected count: 3
              found count: 2"
    );
}

#[test]
fn one_field_of_a_comparison() {
    reports!(
        lives_and!(order(2) == order(3)),
        r#"
lives_and! failed
     code: order(2) == order(3)
expecting: true
    found: false
     left: Order { customer: "workshop", lines: [Line { item: "bolt", count: 1 }, Line { item: "bolt", count: 2 }] }
    right: Order { customer: "workshop", lines: [Line { item: "bolt", count: 1 }, Line { item: "bolt", count: 3 }] }
  differs: at .lines[1].count
            left count: 2
           right count: 3"#
    );
}

#[test]
fn a_difference_beyond_the_cut_is_found() {
    let numbers = |last: u32| (0..20_000).chain([last]).collect::<Vec<u32>>();
    fails!(lives_and!(numbers(7) == numbers(8)), "differs: at [20000]", "left 7", "right 8");
    let text = |last: &str| "x".repeat(50_000) + last;
    fails!(lives_and!(text("one") == text("two")), "differs: ", "xxone", "xxtwo");
}

#[test]
fn short_values_get_no_differs_line() {
    assert!(!report(|| throws_ok!(fail(Status(1)), eq(Status(2)))).contains("differs"));
    assert!(!report(|| lives_and!(order(2) != order(2))).contains("differs"));
}

/// The `differs` line of an assertion that must fail, with its two later lines joined to it.
fn differs<T>(assertion: impl FnOnce() -> T) -> Option<String> {
    let report = report(assertion);
    let lines = report.split_once("  differs: ")?.1.lines().take(3);
    Some(lines.map(str::trim).collect::<Vec<&str>>().join("; "))
}

#[test]
fn plain_text_that_misses_by_an_invisible_character() {
    reports!(
        throws_ok!(fail("the file is over 5\u{a0}MB"), "over 5 MB"),
        "
throws_ok! failed
     code: fail(\"the file is over 5\\u{a0}MB\")
expecting: an error containing \"over 5 MB\"
    found: Err(&str): the file is over 5\u{a0}MB
  differs: at character 7, after \"over 5\"
           expected \" MB\"
              found \"\\u{a0}MB\""
    );
}

#[test]
fn how_far_plain_text_matches() {
    for (message, text, line) in [
        (
            "too big \nretry",
            "too big\nretry",
            r#"at character 8, after "too big"; expected "\n"; found " \n""#,
        ),
        (
            "too big\r\nretry",
            "too big\nretry",
            r#"at character 8, after "too big"; expected "\n"; found "\r\n""#,
        ),
        (
            "in cafe\u{301}",
            "in café",
            r#"at character 7, after "in caf"; expected "é"; found "e\u{301}""#,
        ),
        (
            "user\u{200b}name",
            "username",
            r#"at character 5, after "user"; expected "name"; found "\u{200b}name""#,
        ),
        (
            "no such key id",
            "no such key {key}",
            r#"at character 13, after "no such key "; expected "{key}"; found "id""#,
        ),
        (
            "disk full",
            "disk full.",
            r#"at character 10, after "disk full"; expected "."; found the end of the text"#,
        ),
        (
            "\u{1b}[1mdisk\u{1b}[0m full",
            "disk fill",
            r#"at character 7, after "disk f"; expected "ill"; found "ull""#,
        ),
        (
            "key id is missing",
            "{key} is missing",
            r#"before " is missing"; expected "{key}"; found "key id""#,
        ),
        (
            "5\u{a0}MB at most",
            "5 MB at most",
            r#"before "MB at most"; expected "5 "; found "5\u{a0}""#,
        ),
        (
            "is missing",
            "it is missing",
            r#"before "is missing"; expected "it "; found the start of the text"#,
        ),
    ] {
        assert_eq!(differs(|| throws_ok!(fail(message), text)).as_deref(), Some(line));
        assert_eq!(differs(|| throws_ok!(panic!("{message}"), text)).as_deref(), Some(line));
    }
    fails!(throws_ok!(fail("no such key id"), "no such key {}", "id"), r#"expected "{}""#);
}

#[test]
fn the_cause_that_matches_furthest_is_shown() {
    let failure = || fail(anyhow::anyhow!("the key id\tis missing").context("the key file"));
    fails!(throws_ok!(failure(), "the key id is missing"), r#"found "\tis missing""#);
}

#[test]
fn unrelated_text_gets_no_differs_line() {
    for text in ["trailing comma", "the disk is full", "éx", "z", "expected a very different thing"]
    {
        assert_eq!(differs(|| throws_ok!(fail("expected value at the end"), text)), None, "{text}");
    }
}

#[test]
fn a_message_over_the_limit_for_hints_is_not_searched_for_a_part() {
    let message = |length: usize| "disk full".to_owned() + &"x".repeat(length);
    assert!(differs(|| throws_ok!(fail(message(1000)), "disk fill")).is_some());
    assert!(differs(|| throws_ok!(fail(message(1024 * 1024)), "disk fill")).is_none());
}

#[test]
fn plain_text_in_a_stream() {
    fails!(
        exits_ok!(
            {
                println!("wrote 5\u{a0}MB");
                eprintln!("disk\tfull");
                std::process::exit(1)
            },
            code(1),
            stdout("wrote 5 MB"),
            stderr("disk full")
        ),
        r#"found "\u{a0}MB\n""#,
        r#"found "\tfull\n""#
    );
}

proptest! {
    #![proptest_config(crate::seeded(64))]

    #[test]
    fn one_changed_character_is_located(before in "[a-zé]{4,9}", after in "[а-я]{1,9}") {
        let line = differs(|| throws_ok!(fail(format!("<{before}\u{ad}{after}>")), format!("{before}-{after}")));
        let at = before.chars().count() + 1;
        let wanted = format!(r#"at character {at}, after "{before}"; expected "-{after}"; found "\u{{ad}}{after}>""#);
        prop_assert_eq!(line, Some(wanted));
    }
}
