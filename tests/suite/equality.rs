//! `eq(..)` takes what `assert_eq!(result, Err(..))` took.

use std::{fs, io};

use anyhow::Context;
use test_exception::throws_ok;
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
