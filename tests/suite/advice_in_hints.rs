//! The advice of each hint, followed to the letter.

use std::panic::panic_any;
use std::{io, thread};

use anyhow::Context;
use test_exception::{dies_ok, exits_ok, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{
    boom, fail, load, parse, sloppy, Config, ConfigError, Status, BAD, GOOD,
};

/// The first assertion fails with the hint. The second passes, and fails on the other input.
macro_rules! follow {
    ($input:ident = $good:expr, $bad:expr; $before:expr, $hint:expr => $after:expr $(,)?) => {{
        let $input = $good;
        let report = report(|| $before);
        let hint = report.lines().find_map(|line| line.strip_prefix("     hint: "));
        assert!(hint.is_some_and(|hint| hint.contains($hint)), "in:\n{report}");
        let $input = $good;
        let _ = $after;
        let $input = $bad;
        fails!($after, "failed");
    }};
}

/// For a hint that spells the new expectation out.
macro_rules! copy {
    ($input:ident = $good:expr, $bad:expr; $code:expr, [$($before:tt)+] => $($after:tt)+) => {{
        let bare = |text: &str| text.replace(char::is_whitespace, "");
        let $input = $good;
        let report = report(|| throws_ok!($code, $($before)+));
        assert!(bare(&report).contains(&bare(concat!("`", stringify!($($after)+), "`"))), "{report}");
        follow!($input = $good, $bad; throws_ok!($code, $($before)+), "" => throws_ok!($code, $($after)+));
    }};
}

#[test]
fn text() {
    follow!(e = "Bad", "good"; throws_ok!(fail(e), "bad"), "case" => throws_ok!(fail(e), "Bad"));
    follow!(e = "line 7", "line x"; throws_ok!(fail(e), r"line \d"), "write `regex(..)` around it"
        => throws_ok!(fail(e), regex(r"line \d")));
    follow!(e = "f(x)", "f(y)"; throws_ok!(fail(e), regex("f(x)")), "drop the `regex(..)`"
        => throws_ok!(fail(e), "f(x)"));
    follow!(e = "f(x)", "f(y)"; throws_ok!(fail(e), regex("f(x)")), "escape the pattern"
        => throws_ok!(fail(e), regex(r"f\(x\)")));
    follow!(e = "bad thing", "good"; throws_ok!(fail(e), eq("bad")), "without `eq`"
        => throws_ok!(fail(e), "bad"));
    copy!(e = "bad thing", "good"; fail(e), [Err("bad")] => err("bad"));
}

#[test]
fn text_that_is_a_name() {
    struct Codes;
    impl Codes {
        const BAD: &'static str = "bad";
    }
    copy!(e = Config::Range(1), Config::Empty; fail(e), ["Range"] => Config::Range(..));
    copy!(e = Config::Empty, Config::Range(1); fail(e), ["Empty"] => Config::Empty);
    copy!(e = Config::Missing { key: "id".into() }, Config::Empty; fail(e), ["Missing"]
        => Config::Missing { .. });
    copy!(e = load(BAD), parse(BAD); e, ["ConfigError"] => ConfigError);
    copy!(e = "a bad thing".to_owned(), String::new(); fail(e), [Codes::BAD] => &Codes::BAD);
    copy!(n = 1_u32, 1_i8; panic_any(n), ["1"] => type u32);
}

#[test]
fn an_err_or_a_panic() {
    copy!(text = BAD, GOOD; sloppy(text), ["expected value"] => panic(..));
    copy!(text = BAD, GOOD; thread::spawn(move || sloppy(text)).join()?, ["expected"] => panic(..));
    copy!(row = None::<Result<u8, Status>>, Some(fail(Status(1))); row?, [err(..)] => None);
    follow!(code = boom, || 1; throws_ok!(code, err("boom")), "`err(..)` asks for an `Err`"
        => throws_ok!(code, panic("boom")));
    follow!(e = "bad", "good"; throws_ok!(fail(e), panic("bad")), "`panic(..)` asks for a panic"
        => throws_ok!(fail(e), err("bad")));
    follow!(code = boom, || 1; exits_ok!(code, abort), "`throws_ok!`" => throws_ok!(code, "boom"));
}

#[test]
fn a_value_that_is_no_death() {
    follow!(n = 255_u8, 1_u8; dies_ok!(n.checked_add(1)), "add `?`" => dies_ok!(n.checked_add(1)?));
    follow!(text = BAD, GOOD; throws_ok!(Some(parse(text)), "expected"), "add `?`"
        => throws_ok!(Some(parse(text))?, "expected"));
    follow!(text = BAD, GOOD; dies_ok!(io::Result::Ok(parse(text))), "add `?`"
        => dies_ok!(io::Result::Ok(parse(text))?));
    follow!(text = BAD, ""; dies_ok!(text.trim().is_empty()), "`assert!`" => assert!(!text.trim().is_empty(), "{text} failed"));
}

#[test]
fn a_scoped_thread() {
    follow!(work = boom, || 1;
        throws_ok!(thread::scope(|scope| drop(scope.spawn(work))), "boom"),
        "`thread::scope(|scope| scope.spawn(work).join())`"
        => throws_ok!(thread::scope(|scope| scope.spawn(work).join()), "boom"));
}

#[test]
fn a_context() {
    fn within<C: std::fmt::Display + Send + Sync + 'static>(context: C) -> anyhow::Result<u8> {
        fail(io::Error::other("disk full")).context(context)
    }
    copy!(c = Status(1), Config::Empty; within(c), [Status] => |e| e.is::<Status>());
    copy!(c = Status(1), Status(2); within(c), [Status(1)]
        => |e| e.downcast_ref::<Status>().is_some_and(|e| matches!(e, Status(1))));
    copy!(c = Status(1), Status(2); within(c), [Err(Status(1))]
        => |e| e.downcast_ref::<Status>().is_some_and(|e| matches!(Err::<(), _>(e), Err(Status(1)))));
    copy!(c = Status(1), Status(2); within(c), [eq(Status(1))]
        => |e| e.downcast_ref::<Status>() == Some(&Status(1)));
    copy!(c = Status(1), Status(2); within(c), [|s: &Status| s.0 == 1]
        => |e| e.downcast_ref::<Status>().is_some_and(|s: &Status| s.0 == 1));

    copy!(c = Status(1), Config::Empty; fail(eyre::eyre!("disk full").wrap_err(c)), [Status]
        => |e| e.is::<Status>());
    let stacked = |n: u16| fail(error_stack::Report::new(Status(n)).change_context(Config::Empty));
    copy!(n = 1, 2; stacked(n), [Status(1)]
        => |e| e.downcast_ref::<Status>().is_some_and(|e| matches!(e, Status(1))));
}

#[test]
fn a_hidden_cause() {
    #[derive(Debug, thiserror::Error)]
    #[error(transparent)]
    struct App(Status);

    follow!(n = 1, 2; throws_ok!(fail(App(Status(n))), Status(1)), "expect the variant that holds it"
        => throws_ok!(fail(App(Status(n))), App(Status(1))));
    let nested = |inner: Config| fail(Config::Included(Box::new(inner)));
    follow!(e = Config::Empty, Config::Range(1); throws_ok!(nested(e)?, eq(Config::Empty)), "a pattern"
        => throws_ok!(nested(e), Config::Empty));
}

#[test]
fn the_kind_of_an_error() {
    use clap::error::ErrorKind;
    use std::num::IntErrorKind;

    copy!(text = "", "x"; text.parse::<u8>(), [IntErrorKind::Empty]
        => |e| matches!(e.kind(), IntErrorKind::Empty));
    copy!(text = "", "x"; text.parse::<u8>(), [Err(IntErrorKind::Empty)]
        => |e| matches!(Err::<(), _>(e.kind()), Err(IntErrorKind::Empty)));
    copy!(text = "", "x"; text.parse::<u8>(), [eq(IntErrorKind::Empty)]
        => |e| e.kind().eq(&IntErrorKind::Empty));

    let refuse = |kind: ErrorKind| fail(clap::Error::new(kind));
    copy!(kind = ErrorKind::Io, ErrorKind::Format; refuse(kind), [ErrorKind::Io]
        => |e| matches!(e.kind(), ErrorKind::Io));
    copy!(kind = ErrorKind::Io, ErrorKind::Format; refuse(kind), [eq(ErrorKind::Io)]
        => |e| e.kind().eq(&ErrorKind::Io));
}

#[test]
fn a_default_type_parameter() {
    #[derive(Debug)]
    struct Full<T = ()>(T);

    fails!(throws_ok!(fail(Full(1_u8)), Full), "`Full<()>`");
    copy!(e = Full(1_u8), Full(1_i8); fail(e), [Full] => Full<u8>);
}

#[test]
fn an_unwrap_in_the_code() {
    follow!(e = Config::Empty, Config::Range(1); throws_ok!(fail(e).unwrap(), "file is empty"),
        "drop the `unwrap`" => throws_ok!(fail(e), "file is empty"));
    follow!(e = Config::Empty, Config::Range(1); throws_ok!(fail(e).expect("a: b"), "file is empty"),
        "drop the `expect`" => throws_ok!(fail(e), "file is empty"));
    fails!(throws_ok!(fail(Config::Empty).unwrap(), Config::Empty), "drop the `unwrap`");
}

#[test]
fn a_last_newline() {
    fails!(throws_ok!(fail("main\n"), regex("^main$")), r"found: Err(&str): main\n");
    follow!(e = "main\n", "main\nx\n"; throws_ok!(fail(e), regex("^main$")), r"write `\n$`"
        => throws_ok!(fail(e), regex(r"^main\n$")));
}

#[test]
fn a_panic_in_drop() {
    struct Bomb(bool);
    impl Drop for Bomb {
        fn drop(&mut self) {
            assert!(!self.0, "bang");
        }
    }
    follow!(armed = true, false; throws_ok!(vec![Bomb(armed)].into_iter(), panic(..)),
        "write `drop(..)` around the code. The panic was: bang"
        => throws_ok!(drop(vec![Bomb(armed)].into_iter()), panic(..)));
}
