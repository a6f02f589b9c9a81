//! Assertions that might pass for the wrong reason, and must not.

use std::fmt;
use std::panic::panic_any;

use regex::Regex;
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, number, parse, sloppy, Status, BAD};

#[test]
fn expectations_built_at_run_time_that_match_anything() {
    let empty = String::new();
    fails!(throws_ok!(boom(), empty), "use `dies_ok!`");
    fails!(throws_ok!(1, empty), "use `dies_ok!`");
    for pattern in ["", "a*", "x|", "^", "$", ".*", "(boom)?", "^b*", "^a*", "(?s)^.*$", "(?m)^.*$"]
    {
        fails!(throws_ok!(boom(), regex(pattern)), "matches every message; use `dies_ok!`");
        fails!(throws_ok!(boom(), Regex::new(pattern).unwrap()), "matches every message");
    }
    let unclosed = "(";
    fails!(throws_ok!(fail("("), regex(unclosed)), "unclosed group");
    fails!(throws_ok!(fail("a"), eq(Regex::new("a").unwrap())), "without `eq`");
}

#[test]
fn expectations_that_match_the_empty_message_are_fine() {
    throws_ok!(fail(""), regex("^$"));
    throws_ok!(fail(""), eq(""));
    for pattern in ["^$", "^a*$", "^[^é]*$", "^.*$", "^$|x", r"\B|x", "(?m)^$"] {
        throws_ok!(fail(""), regex(pattern));
    }
    throws_ok!(fail("short"), regex(r"(?s)^.{0,200}$"));
    throws_ok!(fail("valid"), regex(r"^[^\x{FFFD}]*$"));
    fails!(throws_ok!(fail("x".repeat(201)), regex(r"(?s)^.{0,200}$")), "found: Err");
    fails!(throws_ok!(fail("\u{fffd}"), regex(r"^[^\x{FFFD}]*$")), "found: Err");
    fails!(throws_ok!(1, regex("^$")), "normal exit");
    fails!(throws_ok!((), eq("")), "normal exit");
}

#[test]
fn a_bare_name_is_the_users_variable() {
    for (err, panic, regex, eq) in [("trailing", "EOF", "control", "key"); 2] {
        throws_ok!(parse("[1,]"), err);
        throws_ok!(parse("{"), panic);
        fails!(throws_ok!(parse(BAD), err), "containing \"trailing\"");
        fails!(throws_ok!(boom(), panic), "containing \"EOF\"");
        fails!(throws_ok!(parse(BAD), regex), "containing \"control\"");
        fails!(throws_ok!(parse(BAD), eq), "containing \"key\"");
    }
}

#[test]
fn closures_and_functions_are_called() {
    let row = (boom,);
    fails!(lives_ok!(|| boom()), "boom");
    fails!(lives_ok!((|| boom())), "boom");
    fails!(lives_ok!(boom), "boom");
    fails!(lives_ok!(&boom), "boom");
    fails!(lives_ok!(row.0), "boom");
    fails!(lives_and!(|| false), "false");
}

#[test]
fn a_false_check_fails() {
    fails!(lives_and!(number("42")? == 41), "found: false");
    fails!(lives_and!(number("42"), |v| v == 41), "found: false");
    fails!(lives_and!(assert_eq!(number("x")?, 1)), "died: Err(WordError");
}

#[test]
fn a_stray_unwrap_is_not_the_promised_error() {
    fails!(throws_ok!(sloppy(BAD), "expected value"), "expect `panic(..)`");
    fails!(throws_ok!(sloppy(BAD)?, "expected value"), "expect `panic(..)`");
    fails!(throws_ok!(|| sloppy(BAD), regex("expected")), "expect `panic(..)`");
    throws_ok!(sloppy(BAD), panic("expected value"));
    dies_ok!(sloppy(BAD));
}

#[test]
fn deaths_without_a_message_are_deaths() {
    dies_ok!(fail(""));
    dies_ok!(fail(()));
    dies_ok!(panic_any(0));
    fails!(lives_ok!(fail("")), "Err(&str) with an empty message");
    fails!(lives_ok!(fail(())), "Err(()): ()");
    fails!(lives_ok!(panic_any(0)), "panic with the payload 0");
    fails!(throws_ok!(panic_any(0), "Any"), "the payload has no message");
    fails!(throws_ok!(panic_any(0), eq("")), "the payload has no message");
}

struct Broken;

impl fmt::Display for Broken {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        panic!("boom in Display")
    }
}

impl fmt::Debug for Broken {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        panic!("boom in Debug")
    }
}

impl std::error::Error for Broken {}

#[test]
fn a_panic_outside_the_code_is_not_the_death() {
    #[derive(Debug, thiserror::Error)]
    #[error("outer")]
    struct Outer(#[source] Broken);

    let display = "the error's `Display` or `Debug` panicked: boom in Display";
    fails!(throws_ok!(fail(Broken), "boom"), display);
    fails!(throws_ok!(fail(Broken)?, panic("boom")), display);
    fails!(dies_ok!(fail(Broken)), display);
    fails!(eval!(fail(Broken)), display);
    fails!(lives_ok!(fail(Broken)), "died: Err(Broken)", "boom in Display");
    fails!(throws_ok!(fail(Outer(Broken)), "boom"), "a cause's `Display` or `source` panicked");
    fails!(dies_ok!(Broken), "normal exit with <its `Debug` panicked: boom in Debug>");
    fails!(throws_ok!(fail(1), |n| *n == boom()), "the expectation panicked: boom");
    fails!(throws_ok!(fail(Status(1)), Status(_) if boom() > 0), "the expectation panicked: boom");
}

#[test]
fn a_panic_in_dropping_the_value_is_not_the_death() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            boom();
        }
    }
    fails!(dies_ok!(Bomb), "normal exit");
    dies_ok!(drop(Bomb));
}

#[test]
fn places_and_backtraces_are_not_matched() {
    fails!(throws_ok!(boom(), "fixtures.rs"), "found: panic: boom");
    for trace in ["\n\nStack backtrace:\n   0: app::parse", "\n\nLocation:\n    src/parse.rs:1:2"] {
        throws_ok!(panic!("no input{trace}"), eq("no input"));
        fails!(throws_ok!(panic!("no input{trace}"), "parse"), "no input");
    }
    fails!(throws_ok!(fail(eyre::eyre!("no input")).unwrap(), "false_passes"), "no input");
    fails!(throws_ok!(fail(anyhow::anyhow!("no input")).unwrap(), "false_passes"), "no input");
    throws_ok!(fail("lost\n\nLocation:\n    Berlin"), "Berlin");
}

#[test]
fn forwarded_expressions_keep_their_precedence() {
    macro_rules! doubled {
        ($sum:expr, $expected:expr) => {
            lives_and!($sum * 2 == $expected);
            lives_and!(assert_eq!($sum * 2, $expected));
            lives_and!(assert_eq!($sum * number("2")?, $expected));
            throws_ok!(fail($expected), eq($sum * 2));
            throws_ok!(fail($sum * 2), |n| *n == $sum * 2 && *n == $expected);
        };
    }
    doubled!(1 + 2, 6);
    fails!(
        {
            doubled!(1 + 2, 5);
        },
        "left: 6"
    );
}

#[rustfmt::skip]
#[test]
fn forwarded_expressions_keep_their_precedence_in_guards_items_and_types() {
    macro_rules! doubled {
        ($sum:expr, $object:ty, $word:expr) => {
            test_exception::subtest!("doubled", tests = 6 + $sum * 2, {
                lives_and!(matches!(number($word)?, n if n == $sum * 2), "twice {}", $sum * 2);
                lives_and!({ const TWICE: u8 = $sum * 2; number($word)? == TWICE });
                lives_and!({ fn twice() -> u8 { $sum * 2 } number($word)? == twice() });
                lives_and!(usize::from(number($word)?) == size_of::<[u8; $sum * 2]>());
                throws_ok!(fail((Box::new(number($word)?),)), (n,) if matches!(*n, k if k == $sum * 2));
                lives_and!({ let shown: &$object = &number($word)?; shown.to_string() == "4" });
                skip!("the plan counts these", $sum * 2);
            })
        };
    }
    doubled!(1 + 1, dyn fmt::Display + Send, "4");
    fails!(doubled!(1 + 1, dyn fmt::Display + Send, "3"), "6 of 10 tests failed", "failed: twice 4\n");
}
