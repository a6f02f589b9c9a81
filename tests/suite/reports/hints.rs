//! Each near miss gets its one hint, and a plain miss gets none.

use std::num::ParseIntError;
use std::{io, process, thread};

use anyhow::Context;
use test_exception::{dies_ok, exits_ok, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fixtures::{
    boom, fail, load, parse, sloppy, Config, Opaque, Status, BAD,
};

/// Checks all the hints of an assertion that must fail.
macro_rules! hints {
    ($assertion:expr $(, $hint:expr)? $(,)?) => {{
        let report = report(|| $assertion);
        let hints: Vec<&str> = report.lines().filter_map(|line| line.strip_prefix("     hint: ")).collect();
        let expected: &[&str] = &[$($hint)?];
        assert_eq!(hints, expected, "in:\n{report}");
    }};
}

#[test]
fn letter_case() {
    let hint = "it matches if letter case is ignored";
    hints!(throws_ok!(load(BAD), "Expected Value"), hint);
    hints!(throws_ok!(fail("ÜBEL"), regex("^übel")), hint);
    hints!(throws_ok!(boom(), eq("BOOM")), hint);
}

#[test]
fn text_and_regex_confused() {
    hints!(
        throws_ok!(parse(BAD), r"line \d+"),
        "it matches as a regex; write `regex(..)` around it"
    );
    hints!(
        throws_ok!(fail("in f(x)"), regex("f(x)")),
        "it matches as plain text; drop the `regex(..)`, or escape the pattern"
    );
}

#[test]
fn text_only_in_the_debug_form() {
    hints!(
        throws_ok!("x".parse::<u8>(), "InvalidDigit"),
        "it matches only the `Debug` form, which is not searched: ParseIntError { kind: InvalidDigit }"
    );
}

#[test]
fn no_pattern_is_made_up_from_a_debug_form() {
    let hint = "it matches only the `Debug` form, which is not searched: Empty; \
                expect the variant as a pattern, or the type";
    hints!(throws_ok!(fail(Config::Empty), "Empty"), hint);
    hints!(throws_ok!(fail(&Config::Empty), "Empty"), hint);
    hints!(throws_ok!(fail(Box::new(Config::Empty)), "Empty"), hint);
    hints!(throws_ok!(fail(std::sync::Arc::new(Config::Empty)), "Empty"), hint);
    hints!(throws_ok!(fail(anyhow::Error::new(Config::Empty)), "Empty"), hint);
    hints!(
        throws_ok!(fail(String::from("a\"b")), r#""a"#),
        r#"it matches only the `Debug` form, which is not searched: "a\"b""#
    );
}

#[test]
fn eq_that_is_too_strict() {
    hints!(
        throws_ok!(parse(BAD), eq("expected value")),
        "it matches a part of the text; without `eq`, a part is enough"
    );
    let hint = "a cause is equal, but `eq` looks only at the error itself";
    hints!(
        throws_ok!(fail(Status(1)).context("outer"), eq("status 1")),
        &format!("{hint}; plain text looks at both")
    );
}

#[test]
fn the_wrong_way_of_dying() {
    hints!(
        throws_ok!(sloppy(BAD), "expected value"),
        "the code's type promises an `Err`, but it panicked; if the panic is intended, expect `panic(..)`"
    );
    hints!(
        throws_ok!(boom(), err("boom")),
        "the panic would match, but `err(..)` asks for an `Err`"
    );
    hints!(throws_ok!(boom(), err(..)), "the code panicked, but `err(..)` asks for an `Err`");
    let inside = "the code panicked, but `Err(..)` asks for an `Err`";
    hints!(throws_ok!(fail(Status(boom().into())), eq(Err(Status(1)))), inside);
    hints!(throws_ok!(fail(Status(boom().into())), Err(Status(1))), inside);
    hints!(
        throws_ok!(fail(1), panic(..)),
        "the code gave an `Err`, but `panic(..)` asks for a panic"
    );
    hints!(throws_ok!(boom(), err("bang")), "the code panicked, but `err(..)` asks for an `Err`");
    hints!(
        throws_ok!(fail("a"), panic("a")),
        "the error would match, but `panic(..)` asks for a panic"
    );
    hints!(
        throws_ok!(fail("a"), panic("b")),
        "the code gave an `Err`, but `panic(..)` asks for a panic"
    );
}

#[test]
fn values_that_look_like_deaths() {
    let none = "a returned `None` is a value; add `?` to the code to count it as a death";
    hints!(dies_ok!(None::<u8>), none);
    hints!(throws_ok!(None::<Opaque>, None), none);
    hints!(throws_ok!("abc".find('?'), err(..)), none);
    hints!(dies_ok!(false), "a returned `false` is a value; check it with `assert!`");
    hints!(
        dies_ok!(Ok(fail(1))),
        "only the outermost `Result` counts; add `?` to the code to reach the inner one"
    );
}

/// Each of these should have given an `Err`, and would pass with one more `?`.
#[test]
fn no_advice_accepts_a_value_in_place_of_an_err() {
    let (next, verify) = (|| Ok::<Option<u8>, Status>(None), || Ok::<bool, Status>(false));
    hints!(throws_ok!(next(), err(..)));
    hints!(throws_ok!(next()?, err(..)));
    hints!(dies_ok!({
        let row = next()?;
        row.or(None)
    }));
    hints!(dies_ok!(verify()));
    hints!(dies_ok!(verify()?));
    hints!(dies_ok!(next().transpose()));
    hints!(dies_ok!(io::Result::Ok(Some(fail(Status(1))))));
}

#[test]
fn hidden_types() {
    #[derive(Debug, thiserror::Error)]
    enum App {
        #[error(transparent)]
        Io(#[from] io::Error),
    }
    hints!(
        throws_ok!(std::fs::read("no/such/file").map_err(App::from), io::Error),
        "no error, cause or payload has the type `io::Error`; if `#[error(transparent)]` or a \
         missing `source` hides it, expect the variant that holds it"
    );
    let context = "no error, cause or payload has the type `Status`; if it was given to `anyhow` or \
                   `eyre` as context, which is not a cause, call the error's `downcast_ref` in a predicate";
    hints!(throws_ok!(parse(BAD).context(Status(1)), Status), context);
    hints!(
        throws_ok!(fail(eyre::Report::new(Config::Empty).wrap_err(Status(1))), Status(1)),
        context
    );
    hints!(
        throws_ok!(parse(BAD).context("outer"), |text: &str| text == "outer"),
        "no error, cause or payload has the type `str`"
    );
    hints!(
        throws_ok!(load(BAD), ParseIntError),
        "no error, cause or payload has the type `ParseIntError`"
    );
}

#[test]
fn two_types_of_one_name() {
    mod other {
        pub struct Status;
    }
    hints!(
        throws_ok!(fail(Status(1)), other::Status),
        "`suite::reports::hints::two_types_of_one_name::other::Status` and \
         `test_exception_tests::fixtures::Status` are different types"
    );
}

#[test]
fn an_unwrap_is_the_one_hint_for_an_absent_type() {
    let unwrapped =
        "`unwrap` keeps only the error's `Debug` form; drop the `unwrap` to match the error itself";
    hints!(throws_ok!("x".parse::<u8>().unwrap(), ParseIntError), unwrapped);
    hints!(throws_ok!(sloppy(".unwrap()").is_ok(), "trailing comma"));
    hints!(throws_ok!(sloppy(BAD).unwrap(), "trailing comma"));
    hints!(
        throws_ok!(boom(), ParseIntError),
        "no error, cause or payload has the type `ParseIntError`"
    );
}

#[test]
fn a_child_process_gives_one_hint() {
    hints!(
        exits_ok!(thread::scope(|scope| drop(scope.spawn(boom))), abort),
        "the process did not end; `throws_ok!` is for a death that can be caught"
    );
}

#[test]
fn two_streams_give_one_hint() {
    hints!(
        exits_ok!(
            {
                println!("Usage");
                eprintln!("Usage");
                process::exit(2)
            },
            code(2),
            stdout("usage"),
            stderr("usage")
        ),
        "it matches if letter case is ignored"
    );
}

#[test]
fn a_plain_miss_has_no_hint() {
    hints!(throws_ok!(parse(BAD), "trailing comma"));
    hints!(throws_ok!(parse(BAD), "x*"));
    hints!(throws_ok!(parse(BAD), regex("^trailing")));
    hints!(throws_ok!(fail(Status(1)), Status(2)));
    hints!(dies_ok!(Some(Opaque)));
    hints!(throws_ok!(sloppy(BAD).is_ok(), "trailing comma"));
}
