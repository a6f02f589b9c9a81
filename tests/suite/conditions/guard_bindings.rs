//! A pattern and its guard read as they do in `matches!`.

use std::io;
use std::sync::mpsc::{sync_channel, TrySendError};

use nom::character::complete::digit1;
use nom::error::ErrorKind::{Alpha, Digit};
use test_exception::throws_ok;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config, Status};

/// Checks that a pattern compiles in both macros, and that they agree with `$fits`.
macro_rules! agree {
    ($fits:literal: $code:expr, $($pattern:tt)+) => {
        assert_eq!(matches!($code.unwrap_err(), $($pattern)+), $fits);
        if $fits {
            throws_ok!($code, $($pattern)+);
        } else {
            fails!(throws_ok!($code, $($pattern)+), "that fits");
        }
    };
}

fn missing() -> Result<u8, Config> {
    fail(Config::Missing { key: "id".into() })
}

fn digits(text: &str) -> nom::IResult<&str, &str> {
    digit1(text)
}

#[derive(Debug)]
enum Field {
    Flag(bool),
    Span(usize, usize),
    Name(&'static str),
    Boxed(Box<Config>),
    Kind(io::ErrorKind),
    List(Vec<u8>),
    Maybe(Option<u8>),
}

#[test]
fn a_binding_compares_as_its_value() {
    let (wanted, other) = (String::from("id"), "name");
    agree!(true: missing(), Config::Missing { key } if key == wanted);
    agree!(true: missing(), Config::Missing { key } if wanted == key);
    agree!(true: missing(), Config::Missing { key } if key == "id");
    agree!(false: missing(), Config::Missing { key } if key == other);
    agree!(true: missing(), Config::Missing { ref key } if *key == wanted);
    agree!(true: missing(), Config::Missing { key } if &key[..] == "id" && key != other);
    agree!(true: fail(Status(503)), Status(n) if n >= 500 && n % 2 == 1);
    agree!(false: fail(Status(404)), Status(n) if n + 1 == 404);
    agree!(true: fail(Field::Span(1, 4)), Field::Span(from, to) if from < to && to - from == 3);
    agree!(true: fail(Field::Name("id")), Field::Name(name) if name == wanted);
    agree!(true: fail(Field::List(vec![1])), Field::List(all) if all == [1] && all == vec![1]);
    agree!(true: fail(Field::Maybe(Some(1))), Field::Maybe(n) if n == Some(1));
    agree!(true: fail(Field::Boxed(Box::new(Config::Empty))), Field::Boxed(e) if *e == Config::Empty);
    let kind = io::ErrorKind::NotFound;
    agree!(true: fail(Field::Kind(kind)), Field::Kind(found) if found == kind);
}

#[test]
fn a_binding_is_tested_cast_and_passed_as_its_value() {
    let is_server = |code: u16| code >= 500;
    fn is_id(key: &str) -> bool {
        key == "id"
    }
    agree!(true: fail(Field::Flag(true)), Field::Flag(on) if on);
    agree!(false: fail(Field::Flag(true)), Field::Flag(on) if !on);
    agree!(true: fail(Status(7)), Status(n) if n as usize == 7);
    agree!(true: fail(Status(503)), Status(n) if is_server(n));
    agree!(false: fail(Status(404)), Status(n) if (500..600).contains(&n));
    agree!(true: missing(), Config::Missing { key } if is_id(&key));
    agree!(true: fail(Field::Name("id")), Field::Name(name) if is_id(name));
    agree!(true: fail(Status(7)), Status(n) if matches!(n, 1..=9));
    let nested = || fail(Field::Boxed(Box::new(Config::Range(1))));
    agree!(true: nested(), Field::Boxed(inner) if matches!(*inner, Config::Range(1)));
    agree!(false: nested(), Field::Boxed(inner) if matches!(*inner, Config::Empty));
    throws_ok!(fail(Field::Name("id")), Field::Name(name) if matches!(*name, "id" | "key"));
    agree!(true: fail((-7_i8, &7_i8)), (low, high) if -low == *high);
}

#[test]
#[allow(clippy::op_ref, unused_parens)]
fn a_binding_behind_a_star_an_ampersand_or_parentheses() {
    let (first, ids) = (&7, std::collections::HashMap::from([(String::from("id"), 1)]));
    agree!(true: fail(Status(7)), Status(n) if (n) == 7);
    agree!(true: fail(Status(7)), Status(n) if &n == first);
    agree!(false: fail(Status(8)), Status(n) if first == &n);
    agree!(true: missing(), Config::Missing { key } if ids[&key] == 1);
    throws_ok!(fail(Field::Span(1, 4)), Field::Span(from, to) if *from < to && from < *to);
    throws_ok!(fail(Field::Span(1, 4)), Field::Span(from, to) if &from < to && from < &to);
}

#[test]
#[allow(clippy::redundant_pattern_matching)]
fn what_is_no_binding_stays_as_it_is_written() {
    let is_empty = |config: Config| config == Config::Empty;
    agree!(true: fail(Status(7)), Status(n) if n == 7 && is_empty(Config::Empty));
    let wanted = &Box::new(7);
    agree!(true: fail(Status(7)), Status(n) if matches!(*wanted, ref one if Box::as_ref(one) == &7) && n == 7);
    agree!(true: fail(Field::Flag(false)), Field::Flag(on) if matches!(!on, true));
    throws_ok!(fail(Status(7)), Status(n) if matches!(*n + 1, 8));
}

#[test]
fn a_binding_is_built_into_other_values() {
    let wanted = Some(7);
    agree!(true: fail(Status(7)), Status(n) if Some(n) == wanted);
    agree!(true: fail(Field::Span(1, 4)), Field::Span(from, to) if (from, to) == (1, 4));
    agree!(false: fail(Field::Span(1, 4)), Field::Span(from, to) if (4, Some(1)) == (from, Some(to)));
    agree!(true: fail(Field::Span(1, 4)), Field::Span(from, to) if &"abcde"[from..to] == "bcd");
    agree!(true: fail(Field::Span(1, 4)), Field::Span(from, _) if [5, 6][from] == 6);
    agree!(false: fail(Field::Span(0, 4)), Field::Span(from, _) if [5, 6][from] == 6);
    let names = std::collections::BTreeMap::from([(1, "one")]);
    agree!(true: fail(Field::Span(1, 4)), Field::Span(from, _) if names[&from] == "one");
    throws_ok!(fail(Field::Span(1, 4)), Field::Span(from, _) if names[from] == "one");
}

#[test]
fn a_binding_is_still_a_reference() {
    let wanted = String::from("id");
    throws_ok!(missing(), Config::Missing { key } if *key == wanted);
    throws_ok!(missing(), Config::Missing { key } if key == &wanted);
    throws_ok!(fail(Status(7)), Status(n) if *n == 7 && n == &7 && (1..9).contains(n));
    throws_ok!(fail(Status(7)), Status(n) if Some(n) == [7].first() && (n, 1) == (&7, 1));
    throws_ok!(fail((1, 5, 3)), (from, to, at) if (from..to).contains(&at));
    agree!(true: fail((1_u8, 5_u8, 3_u8)), (from, to, at) if (from..=to).contains(&at));
    agree!(false: fail((1_u8, 3_u8, 3_u8)), (from, to, at) if (from..to).contains(&at));
    agree!(true: fail(("a", "b")), (from, at) if (from..).contains(&at));
    fails!(throws_ok!(missing(), Config::Missing { key } if key != &wanted), "that fits");
}

#[test]
fn a_generic_error_gets_its_parameters_from_the_code() {
    agree!(true: digits("x"), nom::Err::Error(e) if e.code == Digit);
    agree!(false: digits("x"), nom::Err::Error(e) if e.code == Alpha);
    agree!(false: digits("x"), nom::Err::Failure(e) if e.input == "x");
    let line = String::from("x");
    throws_ok!(digits(&line), Err(nom::Err::Error(e)) if e.input == line);
    throws_ok!(digits(&line), nom::Err::Error(nom::error::Error { code: Digit, .. }));

    let (sender, _receiver) = sync_channel(0);
    agree!(true: sender.try_send(vec![1, 2, 3]), TrySendError::Full(job) if job.len() == 3);
    agree!(false: sender.try_send(vec![1]), TrySendError::Full(job) if job.len() == 3);

    let (sender, _receiver) = sync_channel(0);
    agree!(true: sender.try_send((1, 2, 3)), TrySendError::Full((1, ..)));
    agree!(false: sender.try_send((2, 2, 3)), TrySendError::Full((1, ..)));
}

#[test]
fn tuples_and_arrays() {
    let refused = || fail((404_u16, String::from("no such user")));
    agree!(true: refused(), (404, text) if text.contains("user"));
    agree!(false: refused(), (500, text) if text.contains("user"));
    agree!(true: refused(), (404, ..));
    throws_ok!(std::panic::panic_any((404_u16, true)), panic((404_u16, true)));
    agree!(true: fail([1, 2]), [1, 2]);
    agree!(false: fail([1, 2]), [2, ..]);
    agree!(true: fail([1_u8, 2]), [first, _] if first == 1);
}

#[test]
fn the_other_operand_stays_as_it_is_written() {
    #[repr(C, packed)]
    struct Header {
        kind: u8,
        len: u16,
        words: [u16; 1],
    }
    let (header, bytes) = (Header { kind: 1, len: 7, words: [7] }, || fail((Some(&b"ab"[..]), 0)));
    throws_ok!(bytes(), (found, _) if *found == Some(b"ab") && *found != Some(&[]));
    agree!(true: bytes(), (found, _) if found == Some(b"ab"));
    agree!(false: bytes(), (found, _) if found == Some(b"ac"));
    throws_ok!(fail(Status(7)), Status(n) if *n == header.len && header.words[0] == *n);
    agree!(true: fail(Status(7)), Status(n) if n == header.len && n > u16::from(header.kind));
    agree!(true: missing(), Config::Missing { key } if key == "ID".to_lowercase().as_str());
    throws_ok!(fail((Box::<[u8]>::from([1]), 0)), (all, _) if *all == Box::new([1]));

    let evaluations = std::cell::Cell::new(0);
    throws_ok!(fail(Status(0)), Status(n) if n == evaluations.replace(evaluations.get() + 1));
    assert_eq!(evaluations.get(), 1);
    let words = || [Box::<str>::from("id")].into_iter();
    agree!(true: missing(), Config::Missing { key } if words().any(|w| key == w.into_string()));
}

#[test]
fn a_generic_reference_gets_the_value() {
    let rows = [(7_u16, 'a')];
    agree!(true: fail(Status(7)), Status(k) if rows.binary_search_by_key(&k, |r| r.0).is_ok());
    agree!(false: fail(Status(8)), Status(k) if rows.binary_search_by_key(&k, |r| r.0).is_ok());
    throws_ok!(fail(Status(7)), Status(k) if rows.binary_search_by(|r| r.0.cmp(k)).is_ok());
}

#[test]
fn a_binding_leaves_a_move_closure() {
    let texts = ["a-id-b"];
    throws_ok!(missing(), Config::Missing { key } if texts.iter().flat_map(move |x| x.split(key)).count() == 2);
}

#[test]
fn a_name_is_shadowed_only_in_its_scope() {
    let many = || fail((1_u8, vec![2_u8]));
    agree!(true: many(), (n, all) if n == 1 && all.iter().all(|n| *n > 0) && n < 2);
    agree!(false: many(), (n, all) if n == 2 && all.iter().all(|n| *n > 0));
    agree!(true: many(), (n, all) if { let one = n == 1; let n = all.len(); one && n == 1 } && n == 1);
    agree!(true: many(), (n, all) if if let [n, _] = all[..] { n == 9 } else { n == 1 });
    agree!(true: many(), (n, all) if match all.len() { n if n > 1 => n == 9, _ => n == 1 });
    agree!(true: many(), (n, all) if { for n in 0..all.len() { assert!(n == 0) } n == 1 });
}

#[test]
fn a_binding_is_used_in_a_format_string_a_range_or_a_struct() {
    throws_ok!(fail(Status(7)), Status(n) if format!("{n}") == "7");
    throws_ok!(fail(Status(7)), Status(r#type) if format!("{type}") == "7");
    throws_ok!(fail(Status(7)), Status(n) if format!("{n:02}") == "07");
    throws_ok!(fail(Field::Span(2, 0)), Field::Span(n, _) if format!("{:n$}", 1) == " 1");
    throws_ok!(fail(Status(7)), Status(end) if matches!(..end, std::ops::RangeTo { end: 7 }));
    throws_ok!(fail(Status(7)), Status(end) if std::ops::RangeTo { end }.end == &7);
}
