//! Very long messages, endless chains and oversized regexes.

use std::error::Error;
use std::fmt;

use test_exception::{dies_ok, lives_ok, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config, Status};

const CUT: &str = "… [cut at 16384 bytes]";

fn huge() -> String {
    "x".repeat(100_000_000) + " the end"
}

#[test]
fn a_100_mb_message_is_matched_whole() {
    let message = huge();
    throws_ok!(fail(&message), "x the end");
    throws_ok!(panic!("{message}"), eq(message));
}

#[test]
fn a_100_mb_message_is_searched_whole_by_a_regex() {
    throws_ok!(fail(huge()), regex("x the [a-z]+$"));
}

#[test]
fn a_100_mb_message_or_value_is_cut_in_the_report() {
    let message = huge();
    for report in
        [report(|| throws_ok!(fail(&message), "absent")), report(|| dies_ok!(message.as_bytes()))]
    {
        assert!(report.len() < 17_000 && report.ends_with(CUT), "{} bytes", report.len());
    }
}

#[test]
fn cutting_never_splits_a_character() {
    for padding in ["", "a", "ab", "abc"] {
        let message = format!("{padding}{}", "🦀".repeat(5000));
        fails!(lives_ok!(fail(&message)), &format!("🦀{CUT}"));
        fails!(dies_ok!(message.as_str()), &format!("🦀{CUT}"));
    }
    let just_fits = "x".repeat(16384 - "Err(&String): ".len());
    assert!(report(|| lives_ok!(fail(&just_fits))).ends_with(&just_fits));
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
    throws_ok!(deep(), Config::Empty);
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
