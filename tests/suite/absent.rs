//! Text that must not be in a death: `!text` and `!regex(..)`.

use std::panic::panic_any;

use anyhow::anyhow;
use regex::Regex;
use test_exception::{subtest, throws_ok};
use test_exception_tests::fixtures::{boom, fail, number, sloppy};
use test_exception_tests::{fails, reports};

fn login(detail: &str) -> anyhow::Result<()> {
    Err(anyhow!("{detail}").context("access denied"))
}

#[test]
fn in_no_message_and_no_cause() {
    let password = String::from("hunter2");
    throws_ok!(login("wrong password"), "denied" && !password);
    reports!(
        throws_ok!(login("hunter2 is wrong"), "denied" && !password),
        r#"
throws_ok! failed
     code: login("hunter2 is wrong")
expecting: `"denied" && !password`
   missed: part 2, an error not containing "hunter2"
    found: Err(anyhow::Error): access denied
caused by: hunter2 is wrong
    match: in cause 1: hunter2 is wrong"#
    );
    fails!(throws_ok!(login("no"), !"denied"), "match: in the message");
    fails!(throws_ok!(login("no"), !"denied: no"), "match: in the `{:#}` form: access denied: no");
}

#[test]
fn a_regex() {
    let (digits, pattern) = (Regex::new(r"\d{4}").unwrap(), r"\d{4}");
    let check = |detail: &str| {
        subtest!("no PIN", tests = 3, {
            throws_ok!(login(detail), !regex(r"\d{4}"));
            throws_ok!(login(detail), err(!(regex(pattern))));
            throws_ok!(login(detail), !digits && !format!("PIN {}", 1234));
        })
    };
    check("wrong PIN");
    fails!(check("PIN 1234"), "3 of 3 tests failed", r"an error not matching the regex `\d{4}`");
}

#[test]
fn the_code_must_still_die_in_the_right_way() {
    throws_ok!(boom(), !"bang");
    throws_ok!(panic_any(7_u8), panic(!"Box"));
    fails!(throws_ok!(number("1"), !"bang"), "normal exit with 1");
    fails!(throws_ok!(sloppy("["), !"bang"), "promises an `Err`");
    fails!(throws_ok!(number(""), panic(!"bang")), "asks for a panic");
    fails!(
        throws_ok!(
            {
                assert!(number("").is_ok());
                boom()
            },
            !"bang"
        ),
        "precondition"
    );
}

#[test]
fn a_trace_and_an_invalid_text_do_not_count() {
    throws_ok!(fail("thread 'main' panicked at src/secret.rs:1:2:\nboom"), !"secret");
    let (empty, broken) = (String::new(), String::from("("));
    fails!(throws_ok!(boom(), !empty), "empty text is in every message");
    fails!(throws_ok!(boom(), !regex(broken)), "cannot be compiled");
}

#[test]
fn through_a_macro() {
    macro_rules! keeps {
        ($secret:expr, $also:expr) => {
            throws_ok!(login("ab"), !$secret && $also)
        };
    }
    keeps!("a".to_owned() + "z", !"x");
    fails!(keeps!("a".to_owned() + "b", !"x"), "missed: part 1");
    fails!(keeps!("x", !regex("b$")), "missed: part 2");
}
