//! Several expectations of one death, joined by `&&`.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::future::{ready, Future};
use std::{io, panic::panic_any};

use test_exception::{subtest, throws_ok, Exception, Expected};
use test_exception_tests::assert_fails::report;
use test_exception_tests::executor::block_on;
use test_exception_tests::fixtures::{
    boom, fail, load, number, sloppy, Config, ConfigError, Status, WordError,
};
use test_exception_tests::{fails, reports};

fn included() -> Result<u8, Config> {
    fail(Config::Included(Box::new(Config::Range(7))))
}

#[test]
fn the_report_names_the_part_that_missed() {
    throws_ok!(load("[1,]"), ConfigError(_) && "trailing comma");
    reports!(
        throws_ok!(load("[1,]"), ConfigError(_) && "Trailing comma", "a comma is refused"),
        r#"
throws_ok! failed: a comma is refused
     code: load("[1,]")
expecting: `ConfigError(_) && "Trailing comma"`
   missed: part 2, an error containing "Trailing comma"
    found: Err(ConfigError): could not load the settings
caused by: trailing comma at line 1 column 4
     hint: it matches if letter case is ignored"#
    );
}

#[test]
fn no_part_is_blamed_if_the_code_lives_or_its_set_up_fails() {
    reports!(
        throws_ok!(number("1"), err(WordError && "blank")),
        r#"
throws_ok! failed
     code: number("1")
expecting: `err(WordError && "blank")`
    found: normal exit with 1"#
    );
    let set_up = report(|| {
        throws_ok!(
            {
                assert!(number("").is_ok());
                boom()
            },
            "assert" && "ion"
        )
    });
    assert!(set_up.contains("the set-up died") && !set_up.contains("missed"), "{set_up}");
}

/// Checks each pair of forms, of which each holds or not, against what the two say alone.
#[test]
fn each_part_holds_exactly_when_it_would_alone() {
    macro_rules! pairs {
        ($forms:tt, last: $last:tt) => { pairs!(each $forms, $forms); pairs!(each $forms, $last); };
        (each [$($first:tt)*], $seconds:tt) => { $(pairs!(first $first, $seconds);)* };
        (first $first:tt, [$($second:tt)*]) => { $(pairs!(both $first $second);)* };
        (both ($first:literal $($one:tt)+) ($second:literal $($other:tt)+)) => {
            let both = || { throws_ok!(included(), $($one)+ && $($other)+); };
            match ($first, $second) {
                (true, true) => both(),
                (true, false) => fails!(both(), "missed: part 2"),
                (false, _) => fails!(both(), "missed: part 1"),
            }
        };
    }
    let text = String::from("included");
    pairs! {
        [(true "out of range") (false "empty") (true text) (true regex(r"\d")) (false eq("7"))
         (true Config::Included(_)) (false Config::Empty | Config::Range(8)) (true err(..)) (false panic(..))],
        last: [(true Config) (false Status) (true Config::Included(e) if **e != Config::Empty && **e == Config::Range(7))
               (false |e| *e == Config::Empty) (true |e: &Config| *e != Config::Range(7))]
    }
}

#[test]
fn the_code_runs_once() {
    let runs = Cell::new(0);
    throws_ok!(fail(Status(runs.replace(runs.get() + 1))), "status" && Status(0) && "0");
    assert_eq!(runs.get(), 1);
}

#[test]
fn the_exception_has_the_type_of_the_typed_part() {
    type Cause = Exception<ConfigError, Expected<serde_json::Error, ConfigError>>;
    let first: Cause = throws_ok!(load("[1,]"), serde_json::Error && "comma" && "settings");
    let middle: Cause =
        throws_ok!(load("[1,]"), "comma" && serde_json::Error && |e| e.0.is_syntax());
    let last: Cause = throws_ok!(load("[1,]"), "comma" && serde_json::Error);
    assert_eq!([first.column(), middle.column(), last.column()], [4; 3]);
    let own: Exception<ConfigError> = throws_ok!(load("[1,]"), "comma" && ConfigError(_));
    assert!(own.0.is_syntax());
    assert_eq!(*throws_ok!(panic_any(7_u32), type u32 && eq(7_u32)), 7);
    throws_ok!(load("[1,]"), ConfigError && |_: &serde_json::Error| true);
}

#[test]
fn a_type_with_a_comma_and_an_error_that_borrows() {
    let map = || fail(BTreeMap::from([(1_u8, 2_u8)]));
    assert_eq!(throws_ok!(map(), BTreeMap < u8, u8 > &&"1: 2", "described").len(), 1);
    fails!(
        throws_ok!(map(), "1: 2" && BTreeMap<u8, i8>, "described"),
        "`\"1: 2\" && BTreeMap<u8, i8>`"
    );
    throws_ok!(map(), type BTreeMap<u8, u8> && |map: &BTreeMap<u8, u8>| map[&1] == 2 && map.len() == 1);
    let word = String::from("x");
    throws_ok!(number(&word), "invalid digit" && WordError::NotANumber { word: "x", .. });
}

#[test]
fn inside_err_and_panic() {
    throws_ok!(fail(io::Error::other("disk full")), err(io::ErrorKind::Other && "full"));
    throws_ok!(sloppy("["), panic("unwrap" && "EOF"));
    fails!(throws_ok!(sloppy("["), "unwrap" && "EOF"), "promises an `Err`");
    fails!(
        throws_ok!(sloppy("["), panic("unwrap") && "EOF"),
        "missed: part 2",
        "promises an `Err`"
    );
    fails!(throws_ok!(boom(), err("bo" && "om")), "asks for an `Err`");
    fails!(throws_ok!(boom(), panic("bo" && "ng")), r#"missed: part 2, a panic containing "ng""#);
}

#[test]
fn in_a_subtest_a_future_and_a_macro() {
    fn run(future: impl Future + Send) {
        block_on(future);
    }
    macro_rules! refused {
        ($first:expr, $second:pat, $kind:ty) => {
            throws_ok!(included(), $first && $second && $kind)
        };
    }
    let check = |text: &str| {
        run(async {
            subtest!("parts", tests = 3, {
                throws_ok!(ready(included()).await?, Config::Included(_) && text);
                ready(()).await;
                throws_ok!(included(), "7" && ready(text).await);
                throws_ok!(included(), (Config && text) && ("7"));
            })
        });
    };
    check("range");
    fails!(check("empty"), "3 of 3 tests failed", "missed: part 2");
    refused!("7" && "range", Config::Empty | Config::Included(_), Config);
    refused!(|e: &Config| *e != Config::Empty, Config::Included(_), Config);
    fails!(refused!("7" && "range", Config::Empty, Config), "missed: part 3");
}

#[test]
fn an_ampersand_that_joins_nothing_keeps_its_meaning() {
    let (text, yes) = ("status", number("1").is_ok());
    throws_ok!(fail(Status(1)), &&text);
    throws_ok!(fail(Status(1)), &&text && &&&text);
    throws_ok!(fail(Status(1)), if yes && text.len() > 1 { "status 1" } else { "other" });
    throws_ok!(
        fail(Status(1)),
        match yes && text.is_empty() {
            true => "other",
            false => text,
        } && "1"
    );
    throws_ok!(fail(&&7_u8), type &&u8);
    throws_ok!(fail(true), eq(yes && !text.is_empty()));
    fails!(
        throws_ok!(fail(Status(1)), if yes && text.is_empty() { text } else { "other" }),
        "containing \"other\""
    );
}

#[test]
fn a_part_that_is_no_rust_expression() {
    #[derive(Debug)]
    struct Wrapped<A, B = ()>(A, B);

    let check = |n: u16| {
        throws_ok!(fail(Status(n)), err(Status(n) if n == 1) && "status");
        throws_ok!(fail(Status(n)), (Status(n) if n == 1) && "status");
        throws_ok!(fail(Status(n)), (Status(n) if n == 1));
    };
    check(1);
    fails!(check(2), "missed: part 1");
    assert_eq!(*throws_ok!(panic_any(7_u32), panic(type u32) && panic(eq(7_u32))), 7);
    throws_ok!(fail(Wrapped(1_u8, ())), err(Wrapped<u8>) && "Wrapped");
    fails!(throws_ok!(fail(Wrapped(1_u8, ())), err(Wrapped<u8>) && "Bare"), "missed: part 2");

    let pair = || fail(Wrapped(1_u8, 2_u8));
    throws_ok!(pair(), Wrapped<u8, u8> && err(Wrapped(n, _) if n == 1), "described");
    throws_ok!(pair(), Wrapped<u8, u8> && Wrapped(a, b) if a < b, "described");
    fails!(throws_ok!(pair(), Wrapped<u8, u8> && Wrapped(a, b) if a > b), "missed: part 2");
}

#[test]
fn a_thousand_parts() {
    macro_rules! doubled {
        ([] $last:literal $($parts:tt)*) => { throws_ok!(fail(Status(1)), $($parts)* $last) };
        ([$_:tt $($more:tt)*] $last:literal $($parts:tt)*) => { doubled!([$($more)*] $last $($parts)* $($parts)*) };
    }
    fails!(doubled!([1 2 3 4 5 6 7 8 9 10] "2" "status" &&), "missed: part 1025");
}
