//! The outermost error of a type decides.

use std::error::Error;
use std::io::{self, ErrorKind};

use anyhow::Context;
use test_exception::throws_ok;
use test_exception_tests::assert_fails::report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config};

const DEEPER: &str = "hint: a deeper cause would match";

fn included() -> Result<u8, Config> {
    fail(Config::Included(Box::new(Config::Empty)))
}

#[test]
fn a_pattern_accepts_nothing_that_matches_refuses() {
    #[derive(Debug, thiserror::Error)]
    enum Load {
        #[error("empty")]
        Empty,
        #[error("other")]
        Other(#[source] anyhow::Error),
    }
    let load = || fail(Load::Other(Load::Empty.into()));
    fails!(throws_ok!(load(), Err(Load::Empty)), DEEPER);
    fails!(throws_ok!(load().context("a"), Load::Empty), DEEPER);
    throws_ok!(load(), Err(Load::Other(_)));
    throws_ok!(fail(Load::Empty).context("a").context("b"), Load::Empty);
}

#[test]
fn a_guard_a_predicate_and_eq() {
    #[derive(Debug, thiserror::Error)]
    #[error("status {0}")]
    struct Chained(u16, #[source] Option<Box<Chained>>);

    let gateway = || fail(Chained(500, Some(Box::new(Chained(404, None)))));
    fails!(throws_ok!(gateway(), Chained(n, _) if n != 500), DEEPER, "left: 500");
    fails!(throws_ok!(included(), |e: &Config| !matches!(e, Config::Included(_))), DEEPER);
    fails!(throws_ok!(included(), eq(Config::Empty)), "equal to Empty");
    fails!(throws_ok!(included().context("a"), eq(Config::Empty)), DEEPER);
    throws_ok!(gateway().context("a"), Chained(n, _) if n == 500);
}

#[test]
fn a_kind_is_that_of_the_first_io_error() {
    let wrapped = || fail(io::Error::other(io::Error::from(ErrorKind::NotFound)));
    fails!(throws_ok!(wrapped(), ErrorKind::NotFound), DEEPER);
    fails!(throws_ok!(wrapped().context("a"), eq(ErrorKind::NotFound)), DEEPER);
    throws_ok!(wrapped().context("a"), ErrorKind::Other);
}

#[test]
fn text_and_a_predicate_on_any_error_see_every_cause() {
    let is_empty = |e: &(dyn Error + 'static)| e.to_string() == "the file is empty";
    throws_ok!(included(), "is empty");
    throws_ok!(included().context("a"), |e: &(dyn Error + 'static)| is_empty(e));
    throws_ok!(included().context("a"), |e: &dyn Error| e.source().is_none());
    fails!(
        throws_ok!(fail(Config::Range(1)).context("a"), |e: &dyn Error| is_empty(e)),
        "satisfies"
    );
}

#[test]
fn the_hint_needs_a_deeper_match() {
    let missed = report(|| throws_ok!(included(), Config::Range(_)));
    let panics =
        report(|| throws_ok!(included(), |e: &Config| e.source().unwrap().is::<io::Error>()));
    assert!(!missed.contains("hint") && !panics.contains("hint") && !panics.contains("panicked"));
}

#[test]
fn the_report_shows_the_cause_that_was_tested() {
    let load = || fail(Config::Range(7)).context("a").context("b");
    fails!(throws_ok!(load(), Config::Missing { .. }), "debug: Range(7)");
}
