//! `pattern => arm`.

#![deny(unused)]

use std::cell::Cell;
use std::io::{self, ErrorKind};
use std::panic::panic_any;

use anyhow::Context;
use test_exception::{lives_ok, subtest, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::child::in_child;
use test_exception_tests::fixtures::{fail, number, parse, Config, Status, WordError, BAD};
use test_exception_tests::{fails, reports};
use tokio::task::yield_now;

fn missing(key: &str) -> Result<u8, Config> {
    fail(Config::Missing { key: key.to_owned() })
}

#[test]
fn the_assertion_gives_the_value_of_the_arm() {
    let key = throws_ok!(missing("id"), Config::Missing { key } => key.clone(), "row {}", 1);
    assert_eq!(key, "id");
    assert_eq!(throws_ok!(missing("id"), Err(Config::Missing { key }) => key), "id");
    assert_eq!(throws_ok!(fail((1, 2)), (one, two) if one == 1 => *two), 2);
    assert_eq!(
        throws_ok!(missing("id"), Config && "id" && Config::Missing { key } => key.len()),
        2
    );
    assert_eq!(throws_ok!(parse(BAD), Err(e) => e.column()), 1);
    assert_eq!(throws_ok!(parse(BAD), e => e.line()), 1);
    assert_eq!(throws_ok!(fail(Config::Empty), Config::Empty => 7), 7);
    assert_eq!(throws_ok!(fail(Config::Empty), Config => 7), 7);
    assert_eq!(throws_ok!(fail("bad"), Err("bad") => 7), 7);
    assert_eq!(throws_ok!("a".find('=')?, None => 7), 7);

    let text = String::from("x");
    let word: &str = throws_ok!(number(&text), WordError::NotANumber { word, .. } => word);
    assert_eq!(word, "x");
}

#[test]
fn the_bindings_are_in_the_error_that_matched() {
    assert_eq!(throws_ok!(fail(Status(7)).context("a").context("b"), Status(n) => *n), 7);
    assert_eq!(throws_ok!(panic_any(Status(7)), Status(n) => *n), 7);
    assert_eq!(throws_ok!(panic_any(Status(7)), panic(Status(n) if n > 1) => *n), 7);
    assert_eq!(throws_ok!((fail(Status(7))?, number("1")?), Status(n) => *n), 7);
    let denied = || fail(io::Error::from(ErrorKind::TimedOut)).context("a");
    let kind = throws_ok!(denied(), kind @ (ErrorKind::Other | ErrorKind::TimedOut) => *kind);
    assert_eq!(kind, ErrorKind::TimedOut);
}

#[test]
fn a_guard_runs_and_chooses_as_in_a_match() {
    for pair in [(9, 1), (1, 9), (8, 9)] {
        let (plain_runs, runs) = (Cell::new(0), Cell::new(0));
        let is_large = |runs: &Cell<u8>, n: &u8| runs.replace(runs.get() + 1) < 9 && *n > 5;
        let plain = match &pair {
            (n, _) | (_, n) if is_large(&plain_runs, n) => *n,
            _ => unreachable!(),
        };
        let ours = throws_ok!(fail(pair), (n, _) | (_, n) if is_large(&runs, n) || *n == 0 => *n);
        assert_eq!((ours, runs), (plain, plain_runs));
    }
}

#[test]
fn it_runs_only_after_a_match() {
    reports!(
        throws_ok!(fail(Status(7)), Status(n) if n > 7 => panic!("{n}"), "too low"),
        "
throws_ok! failed: too low
     code: fail(Status(7))
expecting: an error that fits `Status(n) if n > 7`
    found: Err(Status): status 7
    debug: Status(7)
     left: 7
    right: 7"
    );
    fails!(throws_ok!(number("1"), WordError::Blank => panic!("the arm")), "normal exit with 1");
}

#[test]
fn it_is_plain_rust() {
    fn port(key: &str) -> Result<u16, std::num::ParseIntError> {
        let mut log = Vec::new();
        for turn in 0.. {
            throws_ok!({ log.push(turn); missing(key) }, Config::Missing { key } => {
                log.clear();
                match key.parse()? {
                    0 if turn == 0 => continue,
                    0 => break,
                    port => return Ok(port),
                }
            });
        }
        Ok(1)
    }
    assert_eq!((port("80"), port("0"), port("x").is_err()), (Ok(80), Ok(1), true));

    let plain = raw_report(|| assert_eq!(7, 8));
    assert_eq!(raw_report(|| throws_ok!(fail(Status(7)), Status(n) => assert_eq!(*n, 8))), plain);
    let nested = |key: &str| {
        lives_ok!(throws_ok!(missing(key), Config::Missing { key } => key.parse::<u8>()?))
    };
    assert_eq!(nested("1"), 1);
    fails!(nested("x"), "died: Err(ParseIntError)");
}

#[tokio::test(flavor = "multi_thread")]
async fn it_awaits_in_a_spawned_task() {
    let task = tokio::spawn(async {
        subtest!("awaits", {
            throws_ok!(missing("id"), Config::Missing { key } if key == "id" => yield_now().await, "{}", 1);
        });
        throws_ok!(async { missing("id") }.await, Config::Missing { key } if !key.is_empty() => {
            yield_now().await;
            key.len()
        }, "row {}", 1)
    });
    assert_eq!(task.await.unwrap(), 2);
}

#[test]
fn in_a_subtest_it_is_part_of_the_block() {
    let check = |keys: [&str; 3]| {
        subtest!("rows", tests = 6, {
            for key in keys {
                throws_ok!(missing(key), Config::Missing { key } if !key.is_empty() => {
                    if key == "stop" {
                        return;
                    }
                    assert_eq!(key.parse::<u8>()?, 1);
                });
            }
        })
    };
    check(["1", "1", "1"]);
    fails!(check(["", "2", "1"]), "2 of 5 tests failed\n", "left: 2");
    fails!(check(["1", "stop", "2"]), "found: 3 tests, none failed");
    fails!(check(["x", "1", "1"]), "1 of 2 tests failed, and the block ended early");

    subtest!("for its value", tests = 2, {
        let n = throws_ok!(fail(Status(7)), Status(n) => number("1")? + *n as u8);
        assert_eq!(n, 8);
    });
}

#[test]
fn the_tap_does_not_quote_it() {
    let output = in_child(|| subtest!("arm", { throws_ok!(fail(Status(7)), Status(n) => *n) }));
    assert!(output.succeeded().stdout.contains("ok 1 - throws_ok!(fail(Status(7)), Status(n))\n"));
}
