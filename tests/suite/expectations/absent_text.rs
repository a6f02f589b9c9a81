//! Text that must not be in a death: `!text` and `!regex(..)`.

use std::panic::panic_any;

use anyhow::anyhow;
use regex::Regex;
use test_exception::{subtest, throws_ok};
use test_exception_tests::fixtures::{boom, fail, number, sloppy, Opaque, Status};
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
    match: in cause 1: hunter2 is wrong
     hint: printing the error may show this; to check its message alone, write a predicate, as in `|e| !e.to_string().contains(text)`"#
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
        "the set-up died"
    );
}

#[test]
fn a_trace_is_searched_too() {
    let crash = "thread 'main' panicked at src/db.rs:10:5:\nboom";
    let traced =
        format!("lost\n\nStack backtrace:\n{}", std::backtrace::Backtrace::force_capture());
    throws_ok!(fail(crash), !"secret");
    fails!(throws_ok!(fail(crash), !regex(r"\.rs:\d+")), "match: in a trace in the message");
    fails!(throws_ok!(fail(&traced), !"Stack backtrace"), "match: in a trace in the message");
    fails!(throws_ok!(login(crash), !"db.rs"), "match: in a trace in cause 1: thread");
    fails!(throws_ok!(fail(crash), !"boom"), "match: in the message");
    let coloured = crash.replace("db.rs", "\u{1b}[35mdb.rs\u{1b}[0m");
    fails!(throws_ok!(fail(coloured), !"src/db.rs"), "match: in a trace");
}

proptest::proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn whatever_a_message_or_a_cause_contains_is_found(
        pieces in proptest::collection::vec(proptest::sample::select(PIECES), 1..6),
        (start, length) in (0..200_usize, 1..30_usize),
    ) {
        let message = pieces.concat();
        let text = String::from_iter(message.chars().skip(start % message.chars().count()).take(length));
        // The names of a function and a thread are not searched.
        let (names, end) = (["app::load", "'main' "], start % message.len() + length);
        let mut named = names.iter().flat_map(|name| message.match_indices(name));
        if !named.any(|(at, name)| at < end && start % message.len() < at + name.len()) {
            fails!(throws_ok!(fail(&message), !text), "match: in ");
            fails!(throws_ok!(login(&message), !text), "match: in ");
        }
    }
}

const PIECES: &[&str] = &[
    "disk full",
    "\n",
    "\u{1b}[31m",
    "thread 'main' panicked at src/db.rs:10:5:\n",
    "\n\nStack backtrace:\n   0: app::load\n             at ./src/app.rs:1:2",
    "\n\nLocation:\n    src/main.rs:7:9",
    r#"Location { file: "src/config.rs", line: 7, column: 9 }"#,
];

#[test]
fn a_death_without_a_message_fails() {
    fn no_leak<T, E>(result: Result<T, E>) {
        throws_ok!(result, !"hunter2");
    }
    fn no_leak_with_a_bound<T, E: std::fmt::Display>(result: Result<T, E>) {
        throws_ok!(result, !"hunter2");
    }
    let problem = "problem: there is no message to search";
    fails!(no_leak(fail("bad password hunter2")), problem, "needs that as a bound");
    no_leak_with_a_bound(fail("bad password"));
    fails!(no_leak_with_a_bound(fail("bad password hunter2")), "match: in the message");
    fails!(throws_ok!(fail(Opaque), Opaque && !"hunter2"), problem);
    fails!(throws_ok!(std::thread::spawn(|| panic_any(7)).join(), !"7"), problem);

    fails!(throws_ok!(panic_any(Status(404)), !"404"), problem, "in a predicate");
    throws_ok!(panic_any(Status(500)), panic(|e: &Status| !e.to_string().contains("404")));
    fails!(
        throws_ok!(panic_any(Status(404)), panic(|e: &Status| !e.to_string().contains("404"))),
        "satisfies"
    );
}

#[test]
fn an_invalid_text_fails() {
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
