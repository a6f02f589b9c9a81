//! `eq(..)` takes what `assert_eq!(result, Err(..))` took.

use std::{fs, io};

use anyhow::Context;
use test_exception::throws_ok;
use test_exception_tests::assert_fails::report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config, Status};

fn missing(key: &str) -> Result<u8, Config> {
    fail(Config::Missing { key: key.into() })
}

#[test]
fn a_kind_in_a_variable() {
    for (path, kind) in
        [("no/such/file", io::ErrorKind::NotFound), ("\0", io::ErrorKind::InvalidInput)]
    {
        throws_ok!(fs::read(path), eq(kind));
        throws_ok!(fs::read(path), eq(&kind));
        throws_ok!(fs::read(path).context("reading"), eq(kind));
    }
    let kind = io::ErrorKind::TimedOut;
    fails!(throws_ok!(fs::read("no/such/file"), eq(kind)), "equal to TimedOut", "NotFound");
}

#[test]
fn eq_of_an_err() {
    throws_ok!(missing("id"), eq(Err(Config::Missing { key: "id".into() })));
    throws_ok!(fail(String::from("bad")), eq(Err("bad".into())));
    throws_ok!(fail("bad"), eq(Err("bad")));
    throws_ok!(fail(()), eq(Err(())));
    fails!(throws_ok!(missing("id"), eq(Err(Config::Empty))), "equal to Empty");
}

#[test]
fn a_result_in_a_variable() {
    let want: Result<u8, Config> = Err(Config::Empty);
    throws_ok!(fail(Config::Empty), eq(want));
    fails!(throws_ok!(missing("id"), eq(want)), "equal to Empty");
    for (key, want) in &[("id", missing("id")), ("name", missing("name"))] {
        throws_ok!(missing(key), eq(want));
    }
    let want: Result<u8, Config> = Ok(1);
    fails!(throws_ok!(missing("id"), eq(want)), "this is an `Ok`");
}

#[test]
fn causes_count_where_the_error_has_another_type() {
    let saving = || missing("id").context("saving");
    throws_ok!(saving(), eq(Config::Missing { key: "id".into() }));
    fails!(throws_ok!(saving(), eq(Config::Empty)), "equal to Empty", "the key id is missing");
    fails!(throws_ok!(saving(), eq(Status(1))), "has the type `Status`");

    let nested = || fail(Config::Included(Box::new(Config::Empty)));
    fails!(throws_ok!(nested(), eq(Config::Empty)), "debug: Included(Empty)");
}

#[test]
fn values_that_print_alike_and_are_not_equal() {
    #[derive(Debug, PartialEq)]
    struct Range(f64);

    let alike = "differs: the two print alike, and are not equal";
    throws_ok!(fail(Range(1.0)), eq(Range(1.0)));
    fails!(throws_ok!(fail(Range(f64::NAN)), eq(Range(f64::NAN))), alike);
    fails!(throws_ok!(fail(Range(f64::NAN)), |e| *e == Range(f64::NAN)), alike);
    let unlike = report(|| throws_ok!(fail(Range(1.0)), eq(Range(f64::NAN))));
    assert!(!unlike.contains("alike"), "{unlike}");
}
