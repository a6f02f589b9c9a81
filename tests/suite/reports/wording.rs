//! Whole reports, so that their wording is reviewed.

use std::cmp::Ordering;

use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::fixtures::{boom, fail, load, number, parse, Config, Status, BAD};
use test_exception_tests::{fails, reports};

#[test]
fn the_wrong_error() {
    reports!(
        throws_ok!(load("[1,]"), "Trailing comma", "a trailing comma is refused"),
        r#"
throws_ok! failed: a trailing comma is refused
     code: load("[1,]")
expecting: an error containing "Trailing comma"
    found: Err(ConfigError): could not load the settings
caused by: trailing comma at line 1 column 4
     hint: it matches if letter case is ignored"#
    );
}

#[test]
fn the_wrong_variant() {
    reports!(
        throws_ok!(fail(Config::Range(9)), Config::Missing { key } if key == "id"),
        r#"
throws_ok! failed
     code: fail(Config::Range(9))
expecting: an error that fits `Config::Missing { key } if key == "id"`
    found: Err(Config): the value 9 is out of range
    debug: Range(9)"#
    );
}

#[test]
fn the_wrong_panic() {
    reports!(
        throws_ok!(boom(), regex("^bang")),
        "
throws_ok! failed
     code: boom()
expecting: an error or a panic matching the regex `^bang`
    found: panic: boom
       at: fixtures.rs"
    );
}

#[test]
fn a_normal_exit() {
    reports!(
        dies_ok!(parse("[1]")),
        r#"
dies_ok! failed
     code: parse("[1]")
expecting: an error or a panic
    found: normal exit with Array [Number(1)]"#
    );
    reports!(
        throws_ok!(drop(parse(BAD)), panic(Status)),
        "
throws_ok! failed
     code: drop(parse(BAD))
expecting: a panic of type Status
    found: normal exit with ()"
    );
}

#[test]
fn a_death_at_a_question_mark() {
    reports!(
        lives_ok!(load(BAD)?["id"].is_null()),
        r#"
lives_ok! failed
     code: load(BAD)?["id"].is_null()
     died: Err(ConfigError): could not load the settings
       at: wording.rs
caused by: expected value at line 1 column 1"#
    );
}

#[test]
fn failed_checks() {
    reports!(
        lives_and!(assert_eq!(number("42")?, 41), "the answer"),
        r#"
lives_and! failed: the answer
     code: assert_eq!(number("42")?, 41)
    found: the check failed: assertion `left == right` failed
             left: 42
            right: 41
       at: wording.rs"#
    );
    reports!(
        lives_and!(number("42")? < 41),
        r#"
lives_and! failed
     code: number("42")? < 41
expecting: true
    found: false
     left: 42
    right: 41"#
    );
    reports!(
        lives_and!(parse("[]"), |document| document.is_object()),
        r#"
lives_and! failed
     code: parse("[]")
expecting: true
    found: false
    check: |document| document.is_object()
    value: Array []"#
    );
}

#[test]
fn a_failed_set_up() {
    let ready = false;
    reports!(
        dies_ok!({
            assert!(ready);
            boom()
        }),
        "
dies_ok! failed
     code: { assert!(ready); boom() }
expecting: an error or a panic
    found: panic: assertion failed: ready
       at: wording.rs
  problem: the set-up died before the last step, at wording.rs
     hint: if this death was meant, end the code there"
    );
}

#[test]
fn a_predicate_that_panics() {
    reports!(
        throws_ok!(fail(1), |n| *n == boom()),
        "
throws_ok! failed
     code: fail(1)
expecting: an error that satisfies `|n| *n == boom()`
    found: Err(u8): 1
  problem: the expectation panicked: boom
       at: fixtures.rs"
    );
}

#[test]
fn first_differences() {
    reports!(
        throws_ok!(fail("größe 12"), eq("größe 13")),
        r#"
throws_ok! failed
     code: fail("größe 12")
expecting: an error whose whole text is "größe 13"
    found: Err(&str): größe 12
  differs: at character 8, after "größe 1"
           expected "3"
              found "2""#
    );
    let message = "one\ntwo \nthree";
    reports!(
        throws_ok!(fail(message), eq("one\ntwo\nthree")),
        r#"
throws_ok! failed
     code: fail(message)
expecting: an error whose whole text is "one
           two
           three"
    found: Err(&str): one
           two 
           three
  differs: at line 2, column 4, after "two"
           expected "\n"
              found " \n""#
    );
    fails!(throws_ok!(fail("é"), eq("è")), "at character 1\n");
    fails!(throws_ok!(fail("ab"), eq("abc")), "found the end of the text");
    let long = "x".repeat(100);
    fails!(throws_ok!(fail(&long), eq(format!("{long}y"))), "at character 101, after …\"xxx");
}

#[test]
fn terminal_escapes_are_shown_escaped() {
    let message = "\u{1b}[2Jgone\r\u{7}\u{9b}\u{202e}";
    reports!(
        lives_ok!(fail(message), "{message}"),
        r"
lives_ok! failed: \u{1b}[2Jgone\r\u{7}\u{9b}\u{202e}
     code: fail(message)
     died: Err(&str): \u{1b}[2Jgone\r\u{7}\u{9b}\u{202e}"
    );
}

#[test]
fn the_code_is_quoted_as_written() {
    macro_rules! quoted {
        ($source:literal, $($code:tt)+) => {
            fails!(dies_ok!($($code)+), concat!("code: ", $source, "\n"))
        };
    }
    let (items, n) = ([1_i8], 1);
    quoted!("-items[0] * 2 - -n", -items[0] * 2 - -n);
    quoted!("&items[..1]", &items[..1]);
    quoted!("!items.is_empty() || n >> 1 < n", !items.is_empty() || n >> 1 < n);
    quoted!("Vec::<Vec<u8>>::new()", Vec::<Vec<u8>>::new());
    quoted!("move || vec![n]", move || vec![n]);
    quoted!("items.first()?.signum() as u8", items.first()?.signum() as u8);
    quoted!("if n == 1 { 2 } else { 3 }", if n == 1 { 2 } else { 3 });
    quoted!("0..=n", 0..=n);
    quoted!("Ordering::Less < n.cmp(&1) && n > 3", Ordering::Less < n.cmp(&1) && n > 3);
    quoted!("n as u8 > 1 || Some(n) < None", n as u8 > 1 || Some(n) < None);
    quoted!("n as i16 + 1 < 2", n as i16 + 1 < 2);
    quoted!("&n as *const i8", &n as *const i8);
    quoted!("None as Option<Vec<u8>>", None as Option<Vec<u8>>);
    quoted!("<i8 as From<bool>>::from(true) < n", <i8 as From<bool>>::from(true) < n);
    quoted!("|| -> Option<u8> { None }", || -> Option<u8> { None });
    quoted!("n << 1 & !n ^ *items.first()?", n << 1 & !n ^ *items.first()?);
    quoted!("matches!(n, 1) as u8 - 1", matches!(n, 1) as u8 - 1);
    quoted!("!(n + 1) as u8 / 2", !(n + 1) as u8 / 2);
    quoted!("n != 1 && !items.is_empty()", n != 1 && !items.is_empty());
    quoted!("n | 1 | !n", n | 1 | !n);
    quoted!("[n].map::<_, Vec<i8>>(|n| vec![n])", [n].map::<_, Vec<i8>>(|n| vec![n]));
    fails!(throws_ok!(fail(1), |e: &Vec<u8>| e.len() < 2), "`|e: &Vec<u8>| e.len() < 2`");

    macro_rules! forwarding {
        ($type:ty) => {
            quoted!("None::<&'static str>", None::<&'static $type>)
        };
    }
    forwarding!(str);
}

#[test]
fn a_forwarded_expression_is_quoted_with_the_parentheses_that_it_needs() {
    macro_rules! quoted {
        ($dollar:tt $name:ident, $source:literal, $forwarded:expr, $($code:tt)+) => {{
            macro_rules! forward {
                ($dollar $name:expr) => {
                    dies_ok!($($code)+)
                };
            }
            fails!(forward!($forwarded), concat!("code: ", $source, "\n"));
        }};
    }
    let (n, items) = (2_i8, [1_i8]);
    quoted!($e, "(n + 1) * (n + 1) == 3", n + 1, $e * $e == 3);
    quoted!($e, "n + 1 - (n + 1) < n + 1", n + 1, $e - $e < $e);
    quoted!($e, "n * 2 + n * 2", n * 2, $e + $e);
    quoted!($e, "-(n + 1) as i16 + (n + 1) as i16", n + 1, -$e as i16 + $e as i16);
    quoted!($e, "(-n).abs() - -n", -n, $e.abs() - $e);
    quoted!($e, "(&items)[0]", &items, $e[0]);
    quoted!($e, "(n < 1) == (n > 3)", n < 1, $e == (n > 3));
    quoted!($e, "(|| n)()", || n, $e());
    quoted!($e, "(0..n).len()", 0..n, $e.len());
    quoted!($e, "*&mut (n + 1)", n + 1, *&mut $e);
    quoted!($e, "items.first()?.abs()", items.first(), $e?.abs());
    quoted!($e, "[n + 1, n.max((n + 1) * 2)]", n + 1, [$e, n.max($e * 2)]);
    quoted!($e, "{ let m = n + 1; m / (n + 1) }", n + 1, { let m = $e; m / $e });
    quoted!($e, "assert!((n + 1) * 2 == 6)", n + 1, assert!($e * 2 == 6));
}

#[test]
fn a_long_block_is_quoted_on_one_line() {
    fails!(
        dies_ok!({
            let the_first_number = number("1")?;
            let the_second_number = number("2")?;
            the_first_number + the_second_number
        }),
        r#"code: { let the_first_number = number("1")?; let the_second_number = number("2")?; "#
    );
}

#[test]
fn a_string_of_several_lines_is_quoted_as_written() {
    reports!(
        dies_ok!(
            {
                "one
    two "
                    .len()
            },
            "described"
        ),
        r#"
dies_ok! failed: described
     code: { "one
               two ".len() }
expecting: an error or a panic
    found: normal exit with 12"#
    );
}

#[test]
fn a_question_mark_is_located_on_its_own_line() {
    let line = line!() + 4;
    let report = raw_report(|| {
        lives_ok!({
            number("1")?;
            number("x")?;
        })
    });
    assert!(report.contains(&format!("at: {}:{line}:24", file!())), "{report}");
}

#[test]
fn a_failed_check_is_told_from_a_death() {
    let failed = "found: the check failed: ";
    fails!(lives_and!(assert!(number("42")? < 24, "too large")), failed, "too large");
    fails!(lives_and!(number("42"), |n| std::assert_eq!(n, 24)), failed, "left: 42");
    fails!(
        lives_and!({
            assert_eq!(number("1")?, 1);
            assert_eq!(number("2")?, 1)
        }),
        failed
    );
    fails!(lives_and!(number("42"), |n| n == boom()), failed, "boom");
    fails!(lives_and!(assert_eq!(boom(), 24)), "died: panic: boom");
    fails!(lives_and!(assert_eq!(number("x").unwrap(), 24)), "died: panic: called");
    fails!(lives_and!(assert_eq!(number("x")?, 24)), "died: Err(WordError)");
    fails!(
        lives_and!({
            let n = lives_ok!(number("x"));
            assert_eq!(n, 24)
        }),
        "died: panic"
    );
}

#[rustfmt::skip]
#[test]
fn eval_expects_nothing() {
    let open = false;
    let report = raw_report(|| eval!({ assert!(open, "closed"); boom() }));
    assert!(report.contains("died: panic: closed") && report.contains("the set-up died"), "{report}");
    assert!(!report.contains("expecting"), "{report}");
}
