//! The advice of each hint, followed to the letter.

use std::panic::panic_any;
use std::sync::Arc;
use std::{io, thread};

use anyhow::Context;
use test_exception::{dies_ok, exits_ok, lives_ok, throws_ok};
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
fn code_in_a_hint_compiles_for_every_holder_of_the_error() {
    #[derive(Debug, thiserror::Error)]
    #[error("{0}")]
    struct Said(&'static str);

    impl Said {
        const BAD: &'static str = "bad";
    }

    macro_rules! held_as {
        ($e:ident => $($holder:expr),+) => {$(
            copy!($e = Said("so \"bad\""), Said("good"); fail($holder), [Err("\"bad\"")] => err("\"bad\""));
            copy!($e = Said("so bad"), Said("good"); fail($holder), [Said::BAD] => &Said::BAD);
            follow!($e = Said("line 7"), Said("line x"); throws_ok!(fail($holder), r"line \d"), "`regex(..)`"
                => throws_ok!(fail($holder), regex(r"line \d")));
            follow!($e = Said("ok\n"), Said("no\n"); throws_ok!(fail($holder), regex("ok$")), r"`\n$`"
                => throws_ok!(fail($holder), regex(r"ok\n$")));
        )+};
    }
    held_as!(e => e, &e, Box::new(e), Arc::new(e), anyhow::Error::new(e), e.to_string());
    let report = report(|| throws_ok!(fail(Said("so bad")), Err(Said::BAD)));
    assert!(report.ends_with("hint: `Err(Said::BAD)` is read as a pattern, and not as text"));
}

#[test]
fn text_that_is_a_name() {
    follow!(e = Config::Range(1), Config::Empty; throws_ok!(fail(e), "Range"), "as a pattern"
        => throws_ok!(fail(e), Config::Range(..)));
    follow!(e = load(BAD), parse(BAD); throws_ok!(e, "ConfigError"), "or the type"
        => throws_ok!(e, ConfigError));
    copy!(n = 1_u32, 1_i8; panic_any(n), ["1"] => type u32);
}

#[test]
fn an_err_or_a_panic() {
    copy!(text = BAD, GOOD; sloppy(text), ["expected value"] => panic(..));
    copy!(text = BAD, GOOD; Ok::<_, Status>(thread::spawn(move || sloppy(text)).join()?), ["expected"] => panic(..));
    copy!(row = None::<Result<u8, Status>>, Some(fail(Status(1))); Ok::<_, Status>(row?), [err(..)] => None);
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
    follow!(text = BAD, ""; dies_ok!(text.trim().is_empty()), "`assert!`" => assert!(!text.trim().is_empty(), "{text} failed"));
}

#[test]
fn an_inner_result() {
    let in_time = |text: &str| io::Result::Ok(parse(text));
    for wrong in [in_time(GOOD), Err(io::ErrorKind::TimedOut.into())] {
        follow!(work = in_time(BAD), wrong; throws_ok!(work, err(..)), "add `?`" => throws_ok!(work?, err(..)));
    }
    follow!(text = BAD, GOOD; lives_ok!(in_time(text)), "`throws_ok!(code?, ..)`"
        => throws_ok!(in_time(text)?, err(..)));
    follow!(text = BAD, GOOD; lives_ok!(Box::new(parse(text))), "`&*code`"
        => { let boxed = Box::new(parse(text)); throws_ok!(&*boxed, err(..)).line() });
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
    let is_one = |found: Option<&Status>| found == Some(&Status(1));
    follow!(n = 1, 2; throws_ok!(within(Status(n)), Status(1)), "`downcast_ref` in a predicate"
        => throws_ok!(within(Status(n)), |e| is_one(e.downcast_ref())));
    let wrapped = |n: u16| fail(eyre::eyre!("disk full").wrap_err(Status(n)));
    follow!(n = 1, 2; throws_ok!(wrapped(n), Status), "`downcast_ref` in a predicate"
        => throws_ok!(wrapped(n), |e| is_one(e.downcast_ref())));
    let stacked = |n: u16| fail(error_stack::Report::new(Status(n)).change_context(Config::Empty));
    follow!(n = 1, 2; throws_ok!(stacked(n), eq(Status(1))), "`downcast_ref` in a predicate"
        => throws_ok!(stacked(n), |e| is_one(e.downcast_ref())));
}

#[test]
fn a_context_with_no_error_inside_it() {
    use eyre::OptionExt;

    let is_empty = |found: Option<&Config>| found == Some(&Config::Empty);
    macro_rules! made_by {
        ($e:ident => $($code:expr),+) => {$(
            follow!($e = Config::Empty, Config::Range(1); throws_ok!($code, Config), "`downcast_ref` in a predicate"
                => throws_ok!($code, |e| is_empty(e.downcast_ref())));
        )+};
    }
    made_by!(e => None::<u8>.context(e), None::<u8>.ok_or_eyre(e), fail(anyhow::Error::msg(e)));
    assert!(report(|| throws_ok!(fail(anyhow::anyhow!("text")), Config)).ends_with("type `Config`"));
}

#[test]
fn a_hidden_cause() {
    #[derive(Debug, thiserror::Error)]
    #[error(transparent)]
    struct App(Status);

    follow!(n = 1, 2; throws_ok!(fail(App(Status(n))), Status(1)), "expect the variant that holds it"
        => throws_ok!(fail(App(Status(n))), App(Status(1))));
    let nested = |inner: Config| fail(Config::Included(Box::new(inner)));
    follow!(e = Config::Empty, Config::Range(1); throws_ok!(nested(e)?, eq(Config::Empty)), "a predicate on `&dyn Error`"
        => throws_ok!(nested(e), |e: &dyn std::error::Error| e.to_string() == "the file is empty"));
}

#[test]
fn the_kind_of_an_error() {
    use clap::error::ErrorKind;
    use std::num::IntErrorKind;

    follow!(text = "", "x"; throws_ok!(text.parse::<u8>(), IntErrorKind::Empty), "`kind()` returns"
        => throws_ok!(text.parse::<u8>(), |e| *e.kind() == IntErrorKind::Empty));
    let refuse = |kind: ErrorKind| fail(clap::Error::new(kind));
    follow!(kind = ErrorKind::Io, ErrorKind::Format; throws_ok!(refuse(kind), eq(ErrorKind::Io)),
        "`kind()` returns" => throws_ok!(refuse(kind), |e| e.kind() == ErrorKind::Io));
}

#[test]
fn a_default_type_parameter() {
    #[derive(Debug)]
    struct Full<T = ()>(T);

    follow!(e = Full(1_u8), Full(1_i8); throws_ok!(fail(e), Full), "default type parameters"
        => throws_ok!(fail(e), Full<u8>));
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
fn a_newline_in_the_message() {
    let (two, other) = ("name is empty\nage is negative", "age is negative\nname is long");
    follow!(e = two, other; throws_ok!(fail(e), regex("name.*age")), "with `(?s)`"
        => throws_ok!(fail(e), regex("(?s)name.*age")));
    follow!(e = two, other; throws_ok!(fail(e), regex("^name is empty$")), "with `(?m)`"
        => throws_ok!(fail(e), regex("(?m)^name is empty$")));
    follow!(e = "a\r\nb", "ax\r\nb"; throws_ok!(fail(e), regex("^a$")), "with `(?mR)`"
        => throws_ok!(fail(e), regex("(?mR)^a$")));
    follow!(e = "x\na\nb", "xa\nb"; throws_ok!(fail(e), regex("^a.b")), "both `(?m)` and `(?s)`"
        => throws_ok!(fail(e), regex("(?m)(?s)^a.b")));
    let caused = |text: &'static str| fail(anyhow::anyhow!(text).context("outer"));
    follow!(e = two, other; throws_ok!(caused(e), regex("name.*age")), "with `(?s)`"
        => throws_ok!(caused(e), regex("(?s)name.*age")));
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

#[test]
fn a_part_beside_a_panic() {
    follow!(text = "[", GOOD; throws_ok!(sloppy(text), panic("EOF") && !"secret"), "move this part inside"
        => throws_ok!(sloppy(text), panic("EOF" && !"secret")));
    follow!(text = "[", BAD; throws_ok!(sloppy(text), !"expected" && panic(..)), "move this part inside"
        => throws_ok!(sloppy(text), panic(!"expected")));
}

#[test]
fn an_error_that_is_a_result() {
    let leaves = |error: Result<u8, Config>| fail(error);
    throws_ok!(leaves(Ok(1)), Err(Ok(1)));
    throws_ok!(leaves(Ok(1)), Err(Ok(n)) if n < 2);
    fails!(throws_ok!(leaves(Ok(2)), Err(Ok(1))), "fits `Err(Ok(1))`");
    follow!(e = Err(Config::Empty), Ok(1); throws_ok!(leaves(e), Err(Err(Config::Empty))), "write `eq(..)`"
        => throws_ok!(leaves(e), eq(Err(Err(Config::Empty)))));
    follow!(e = Err(Config::Range(1)), Ok(1); throws_ok!(leaves(e), Err(Err(Config::Range(_)))), "`matches!`"
        => throws_ok!(leaves(e), |e| matches!(e, Err(Config::Range(_)))));
}

#[test]
fn a_transparent_variant_behind_a_context() {
    #[derive(Debug, thiserror::Error)]
    enum App {
        #[error(transparent)]
        Json(#[from] serde_json::Error),
        #[error(transparent)]
        Config(#[from] Config),
    }
    let start = |text: &str| parse(text).map_err(App::from).context("cannot start");
    follow!(text = BAD, GOOD; throws_ok!(start(text), serde_json::Error), "`#[error(transparent)]`"
        => throws_ok!(start(text), App::Json(_)));
    assert!(!report(|| throws_ok!(start(BAD), serde_json::Error)).contains("downcast_ref"));
    let read = |error: Config| fail(App::from(error)).context("cannot start");
    follow!(e = Config::Empty, Config::Range(1); throws_ok!(read(e), Config::Empty), "`#[error(transparent)]`"
        => throws_ok!(read(e), App::Config(Config::Empty)));
}

#[test]
fn a_parameter_that_only_a_literal_gives() {
    use std::sync::mpsc::TrySendError;

    let send = |n: u8| fail(TrySendError::Full(n)).context("queue");
    follow!(n = 1, 2; throws_ok!(send(n), TrySendError::Full(1)), "write it out"
        => throws_ok!(send(n), TrySendError::<u8>::Full(1)));
    follow!(n = 1, 2; throws_ok!(send(n), eq(TrySendError::Full(1))), "write it out"
        => throws_ok!(send(n), eq(TrySendError::<u8>::Full(1))));
}

#[test]
fn text_that_debug_has_escaped() {
    let missing = |path: &str| fail(format!("cannot open {path:?}"));
    follow!(path = r"C:\data\app.toml", "other"; throws_ok!(missing(path), r"C:\data\app.toml"), "it is there, escaped"
        => throws_ok!(missing(path), r"C:\\data\\app.toml"));
    follow!(path = "a\nb", "ab"; throws_ok!(missing(path), "a\nb"), "it is there, escaped"
        => throws_ok!(missing(path), r"a\nb"));
    fails!(
        throws_ok!(missing(r"C:\data\app.toml"), r#"cannot open "C:\data"#),
        r#"expected "data""#,
        r##"found r#"\data\\app.toml""#"##
    );
}
