//! What Porting says of an exception, each row beside the plain error that `unwrap_err()` gives.

use std::error::Error;
use std::io;

use test_exception::{dies_ok, throws_ok, Exception};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, load, Config, ConfigError, Status, BAD};

/// Does the same with both. The results must differ, unless the exception is read in the given way.
macro_rules! differs {
    ($code:expr, |$e:ident| $ported:expr => $instead:expr) => {{
        let $e = $code.unwrap_err();
        let plain = format!("{:?}", $ported);
        let $e = throws_ok!($code, err(..));
        assert_ne!(format!("{:?}", $ported), plain);
        let $e = throws_ok!($code, err(..));
        assert_eq!(format!("{:?}", $instead), plain);
    }};
}

fn in_context() -> anyhow::Result<u8> {
    Err(anyhow::anyhow!("status 1").context(Status(1)))
}

#[test]
fn formatting() {
    differs!(load(BAD), |e| format!("{e:?}") => format!("{:?}", *e));
    differs!(load(BAD), |e| format!("{e:#?}") => format!("{:#?}", *e));
    differs!(load(BAD), |e| format!("{e:#}") => format!("{:#}", *e));
    differs!(in_context(), |e| format!("{e:#}") => format!("{:#}", *e));
    differs!(fail(1.2345), |e| format!("{e:.2}") => format!("{:.2}", *e));
    assert_eq!(dies_ok!(load(BAD)).to_string(), load(BAD).unwrap_err().to_string());
}

#[test]
fn methods_of_the_same_name() {
    let read = || "a = ".parse::<toml::Table>();
    differs!(read(), |e| e.message() => (*e).message());
    differs!(in_context(), |e| format!("{:?}", e.backtrace()).len() > 4 => (*e).backtrace().to_string().len() > 4);
    let wrapped = || load(BAD).map_err(io::Error::other);
    differs!(wrapped(), |e| e.source().map(|e| e.to_string()) => (*e).source().map(|e| e.to_string()));
}

#[test]
fn downcasts() {
    let boxed = || load(BAD).map_err(Box::<dyn Error>::from);
    differs!(boxed(), |e| e.downcast_ref::<serde_json::Error>() => (*e).downcast_ref::<serde_json::Error>());
    differs!(in_context(), |e| e.downcast_ref::<Status>() => (*e).downcast_ref::<Status>());
    assert!(dies_ok!(in_context()).is::<Status>());
}

#[test]
fn passing_it_on() {
    let is_own = |error: &(dyn Error + 'static)| error.is::<ConfigError>();
    differs!(load(BAD), |e| is_own(&e) => is_own(&*e));
    differs!(load(BAD), |e| is_own(&*Box::<dyn Error>::from(e)) => is_own(&e.into_error().unwrap()));
}

#[test]
fn comparing_matching_and_iterating() {
    let e = throws_ok!(fail(Config::Empty), err(..));
    assert_eq!(*e, Config::Empty);
    assert!(matches!(*e, Config::Empty));
    let e = throws_ok!(fail(vec![1, 2]), err(..));
    let mut sum = 0;
    for n in &*e {
        sum += n;
    }
    assert_eq!(sum, 3);
}

#[test]
fn only_an_expected_type_makes_it_read_as_a_cause() {
    let nested = || fail(std::io::Error::other(Config::Empty));
    assert!(throws_ok!(nested(), Config::Empty).raw_os_error().is_none());
    assert!(throws_ok!(nested(), |e: &Config| *e == Config::Empty).raw_os_error().is_none());
    assert_eq!(throws_ok!(load(BAD), serde_json::Error).line(), 1);
}

#[test]
fn a_closure_that_takes_an_exception() {
    let named = |e: &Exception<Status>| e.message().len();
    let by_path = |e: &Exception<_>| Exception::message(e).len();
    let e = dies_ok!(fail(Status(1)));
    assert_eq!((named(&e), by_path(&e)), (8, 8));
}

#[test]
fn a_match_on_the_kind_or_on_a_field() {
    use std::num::IntErrorKind::{Empty, InvalidDigit};

    throws_ok!("".parse::<u8>(), |e| matches!(*e.kind(), Empty | InvalidDigit));
    fails!(
        throws_ok!("256".parse::<u8>(), |e| matches!(*e.kind(), Empty | InvalidDigit)),
        "PosOverflow"
    );
    let missing = |end: &str| Config::Missing { key: "a.".repeat(40) + end };
    fails!(throws_ok!(fail(missing("x")), eq(missing("y"))), "differs: at .key");
}
