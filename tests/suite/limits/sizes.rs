//! Very long messages, endless chains and oversized regexes.

use std::cell::{Cell, OnceCell};
use std::error::Error;
use std::fmt;
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use test_exception::{dies_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config, Status};

fn huge() -> String {
    "x".repeat(100_000_000) + " the end"
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn a_100_mb_message_is_matched_whole() {
    let message = huge();
    throws_ok!(fail(&message), "x the end");
    throws_ok!(panic!("{message}"), eq(message));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn a_100_mb_message_is_searched_whole_by_a_regex() {
    throws_ok!(fail(huge()), regex("x the [a-z]+$"));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn a_100_mb_message_or_value_is_cut_in_the_report() {
    let message = huge();
    let of_message = report(|| throws_ok!(fail(&message), "absent"));
    assert!(of_message.len() < 5000 && of_message.ends_with("xx the end"), "{of_message}");
    assert!(of_message.contains("xx[… 99995926 bytes left out …]xx"), "{of_message}");
    let of_value = report(|| dies_ok!(message.as_bytes()));
    assert!(
        of_value.len() < 5000 && of_value.ends_with("[… the rest is not formatted]"),
        "{of_value}"
    );
}

#[test]
fn a_long_line_leaves_room_for_the_next() {
    let page = || Ok::<_, Status>(vec![200; 4096]);
    fails!(lives_and!(assert_eq!(page()?, [9])), "left: [200, ", "200]\n", "right: [9]");
    fails!(subtest!("page", { assert_eq!(page()?, [9]) }), "left: [200, ", "200]\n", "right: [9]");
    fails!(dies_ok!([page()?, vec![7]]), "with [[200, ", " bytes left out …]", "200], [7]]");
}

#[test]
fn a_long_text_keeps_its_first_and_last_lines() {
    let log: String = (1..=1000).map(|n| format!("compiling unit {n:04} of 1000\n")).collect();
    let report = report(|| lives_ok!(fail(format!("{log}error: the disk is full"))));
    assert!(
        report.contains("Err(String): compiling unit 0001") && report.ends_with("the disk is full")
    );
    let shown = report.matches("compiling unit").count();
    assert!(
        report.contains(&format!(" of 1000\n           [… {} lines left out …]\n", 1000 - shown))
    );
}

#[test]
fn a_value_that_holds_itself_is_shown_in_part() {
    #[derive(Debug)]
    struct Node(OnceCell<Rc<Node>>);

    let node = Rc::new(Node(OnceCell::new()));
    node.0.set(Rc::clone(&node)).unwrap();
    lives_and!(&node, |node| node.0.get().is_some());
    fails!(dies_ok!(&node), "with Node(OnceCell(Node(", "the rest is not formatted");
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    /// The lengths are in characters, of one to four bytes.
    #[test]
    fn what_is_shown_and_what_is_left_out_add_up(
        lengths in vec(prop_oneof![1..40_usize, 1000..9000_usize], 1..30),
        letter in select(&["x", "é", "→", "🦀"][..]),
    ) {
        let lines = Vec::from_iter(lengths.iter().map(|&length| format!("<{}>", letter.repeat(length))));
        let report = report(|| lives_ok!(panic!("\n{}", lines.join("\n"))));
        prop_assert!(report.len() < 22_000);
        let mut rest = lines.iter();
        for shown in report.lines().filter_map(|line| line.strip_prefix("           ")) {
            let Some((start, remark)) = shown.split_once("[… ") else {
                prop_assert_eq!(Some(shown), rest.next().map(String::as_str));
                continue;
            };
            let count: usize = remark.split(' ').next().unwrap().parse().unwrap();
            let end = remark.split_once(" …]").unwrap().1;
            if remark.contains("line") {
                prop_assert!(rest.nth(count - 1).is_some());
            } else {
                let line = rest.next().unwrap();
                prop_assert!(line.starts_with(start) && line.ends_with(end));
                prop_assert_eq!(start.len() + count + end.len(), line.len());
            }
        }
        prop_assert!(rest.next().is_none() && report.contains(">\n       at: "));
    }
}

#[test]
fn a_text_that_just_fits_is_whole() {
    let just_fits = "x".repeat(16384 - "Err(&String): ".len());
    assert!(report(|| lives_ok!(fail(&just_fits))).ends_with(&just_fits));
    fails!(lives_ok!(fail(&format!("{just_fits}x"))), "12289 bytes left out");
}

#[test]
fn a_chain_that_loops_ends() {
    #[derive(Debug)]
    struct Ouroboros;
    impl fmt::Display for Ouroboros {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(if f.alternate() { "every cause" } else { "again" })
        }
    }
    impl Error for Ouroboros {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(self)
        }
    }
    assert_eq!(dies_ok!(fail(Ouroboros)).causes().count(), 1000);
    fails!(throws_ok!(fail(Ouroboros), "absent"), "not followed past 1000 causes; it may loop");
    // anyhow would never finish writing this form.
    fails!(throws_ok!(fail(Ouroboros), "every cause"), "it may loop");
    fails!(throws_ok!(fail(Ouroboros), Status), "not followed past 1000 causes; it may loop");
}

#[test]
fn a_deep_chain_is_matched_further_than_it_is_shown() {
    let deep = || fail((0..200).fold(Config::Empty, |inner, _| Config::Included(Box::new(inner))));
    throws_ok!(deep(), "the file is empty");
    fails!(lives_ok!(deep()), "caused by: … and 168 more");
}

#[test]
fn a_regex_that_is_too_big() {
    fails!(
        throws_ok!(fail("a"), regex("((a{1000}){1000}){1000}")),
        "cannot be compiled",
        "size limit"
    );
}

#[test]
fn a_check_that_passes_formats_little_of_its_value() {
    struct Row<'a>(&'a Cell<usize>);
    impl fmt::Debug for Row<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.set(self.0.get() + 1);
            f.write_str("a row of a table")
        }
    }
    let formatted = Cell::new(0);
    let rows = || Vec::from_iter((0..100_000).map(|_| Row(&formatted)));
    lives_and!(rows(), |rows| rows.len() > 1);
    assert!(formatted.get() < 1000, "{formatted:?}");
    fails!(lives_and!(rows(), |rows| rows.is_empty()), "value: [a row of", "is not formatted");
}

#[test]
fn an_exception_with_100_000_causes_can_be_printed() {
    let deep = (0..100_000).fold(Config::Empty, |inner, _| Config::Included(Box::new(inner)));
    let exception = dies_ok!(fail(deep));
    let printed = format!("{exception:?}");
    assert!(printed.contains("debug: Included(Included(") && printed.contains("is not formatted"));
    // The error's own destructor would overflow the stack.
    std::mem::forget(exception);
}

#[test]
fn a_trace_is_found_among_short_lines() {
    let lines = "ab\n".repeat(100_000);
    let message = format!("{lines}thread 'main' panicked at src/parser.rs:1:2:\n{lines}end");
    throws_ok!(fail(&message), "ab\nend");
    fails!(throws_ok!(fail(&message), "parser"), "only a trace");
}
