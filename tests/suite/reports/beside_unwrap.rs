//! A report shows whatever `unwrap` would have shown of an error, and no more than once.

use std::backtrace::Backtrace;
use std::panic::resume_unwind;
use std::{io, thread};

use anyhow::Context;
use test_exception::{lives_and, lives_ok, throws_ok};
use test_exception_tests::assert_fails::{raw_report, report};
use test_exception_tests::child::in_child_with;
use test_exception_tests::fixtures::{boom, fail, load, parse, Config, Status, BAD};
use test_exception_tests::{fails, reports};

#[derive(Debug, thiserror::Error)]
enum Db {
    #[error("query failed")]
    Query { table: &'static str, code: u16 },
}

const FIELDS: &str = "\n    debug: Query { table: \"users\", code: 42 }";

fn query() -> Result<u8, Db> {
    Err(Db::Query { table: "users", code: 42 })
}

#[test]
fn the_fields_of_an_unexpected_error() {
    reports!(
        lives_ok!(query()),
        format!("\nlives_ok! failed\n     code: query()\n     died: Err(Db): query failed{FIELDS}")
    );
    fails!(lives_ok!(query()? + 1), FIELDS);
    fails!(lives_ok!(Some(query())), FIELDS);
    fails!(lives_and!(query()? == 1), FIELDS);
    fails!(lives_and!(query(), |rows| rows == 1), FIELDS);
    fails!(throws_ok!(query(), "timeout"), FIELDS);
    fails!(throws_ok!(query(), panic(..)), FIELDS);
    fails!(throws_ok!(fail(query()?), err(..)), FIELDS, "the set-up died");
    fails!(lives_ok!(query().context("loading")), FIELDS);
    fails!(lives_ok!(query().map_err(Box::<dyn std::error::Error>::from)), FIELDS);
    fails!(lives_ok!(fail(io::Error::new(io::ErrorKind::TimedOut, "slow"))), "kind: TimedOut");
    fails!(lives_ok!(fail(Config::Missing { key: String::new() })), "debug: Missing { key: \"\" }");
}

#[test]
fn a_debug_form_that_adds_nothing_is_left_out() {
    for report in [
        report(|| lives_ok!(parse(BAD))),
        report(|| lives_ok!(load(BAD))),
        report(|| lives_ok!("x".parse::<u8>())),
        report(|| lives_ok!(fail(Status(7)))),
        report(|| lives_ok!(fail(Config::Empty))),
        report(|| lives_ok!(fail(Config::Missing { key: "id".to_owned() }))),
        report(|| lives_ok!(fail("a \"b\"\nc"))),
        report(|| lives_ok!(fail([1, 2]))),
        report(|| lives_ok!(parse(BAD).context("a").context("b"))),
        report(|| drop(lives_ok!(Some(parse(BAD).context("a").context("b"))))),
        report(|| drop(throws_ok!(parse(BAD), "trailing comma"))),
    ] {
        assert!(!report.contains("debug: "), "{report}");
    }
}

#[inline(never)]
fn made_here<E>(make: fn() -> E) -> Result<u8, E> {
    std::hint::black_box(Err(make()))
}

#[derive(Debug, snafu::Snafu)]
#[snafu(display("bad id"))]
struct Snag {
    id: u8,
    backtrace: Backtrace,
}

/// A release build inlines some frames, and has no lines.
#[test]
fn the_errors_own_frames() {
    in_child_with(&[], "1", || {
        let earlier = made_here(|| anyhow::anyhow!("full"));
        for report in [
            raw_report(|| lives_ok!(made_here(|| anyhow::anyhow!("full")))),
            raw_report(|| lives_ok!(made_here(|| SnagSnafu { id: 7 }.build()))),
            raw_report(|| lives_ok!(earlier)),
            raw_report(|| throws_ok!(made_here(|| anyhow::anyhow!("full")), "empty")),
            raw_report(|| throws_ok!(made_here(|| anyhow::anyhow!("full")), Status)),
        ] {
            let (before, frames) = report.split_once("\nbacktrace: ").expect(&report);
            assert!(frames.contains("made_here") && !frames.contains("test::run_test"), "{report}");
            assert!(!before.contains("Stack backtrace") && !before.contains("fn: "), "{report}");
        }
    })
    .succeeded();
}

#[test]
fn an_error_without_frames_shows_none() {
    in_child_with(&[], "0", || {
        let disabled = Snag { id: 7, backtrace: Backtrace::disabled() };
        let report = raw_report(|| lives_ok!(fail(disabled)));
        assert!(report.ends_with("debug: Snag { id: 7, backtrace: .. }"), "{report}");
        let report = raw_report(|| lives_ok!(fail(anyhow::anyhow!("full"))));
        assert!(report.ends_with("died: Err(anyhow::Error): full"), "{report}");
    })
    .succeeded();
}

#[test]
fn the_location_that_eyre_keeps() {
    fails!(lives_ok!(fail(eyre::eyre!("full"))), "Location:", "beside_unwrap.rs");
}

#[test]
fn an_ok_without_a_value() {
    fails!(throws_ok!(Ok::<(), Db>(()), err(..)), "found: normal exit with Ok(())");
    fails!(throws_ok!((), panic(..)), "found: normal exit with ()");
}

#[test]
fn a_panic_without_a_location_says_why() {
    let on_a_worker = || resume_unwind(thread::spawn(boom).join().unwrap_err());
    fails!(lives_ok!(on_a_worker()), "at: no location, since the panic came from another thread");
    assert!(!report(|| lives_ok!(boom())).contains("no location"));
}
