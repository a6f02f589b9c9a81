//! Every form of expectation, matching and missing.

use std::error::Error;
use std::io::{self, ErrorKind};
use std::num::{IntErrorKind, ParseIntError};
use std::panic::panic_any;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use anyhow::Context;
use regex::Regex;
use test_exception::{dies_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, load, parse, Config, Opaque, Status, BAD};

fn missing() -> Result<u8, Config> {
    Err(Config::Missing { key: "id".to_owned() })
}

#[test]
fn text() {
    const TEXT: &str = "expected value";
    let owned = TEXT.to_owned();
    throws_ok!(parse(BAD), TEXT);
    throws_ok!(parse(BAD), owned);
    throws_ok!(parse(BAD), &owned[..8]);
    throws_ok!(parse(BAD), format!("line {}", 1));
    throws_ok!(parse(BAD), String::from("value"));
    throws_ok!(load(BAD), "expected value");
    throws_ok!(fail("in f(x) [a+b] {} here"), "f(x) [a+b] {}");
    fails!(throws_ok!(fail("fx ab"), "f(x) [a+b]"), "found: Err(&str): fx ab");
    fails!(throws_ok!(parse("{"), owned), "containing \"expected value\"");
}

#[test]
fn text_at_either_end_of_a_message_of_any_length() {
    for length in [0, 1, 124, 125, 126, 127, 128, 129] {
        let filler = "a".repeat(length);
        throws_ok!(fail(format!("aéb{filler}")), "aéb");
        throws_ok!(fail(format!("{filler}aéb")), "aéb");
        fails!(throws_ok!(fail(format!("{filler}aé")), "aéb"), "containing");
    }
}

#[test]
fn both_kinds_of_panic_text() {
    let n = std::hint::black_box(7);
    throws_ok!(panic!("a"), eq("a"));
    throws_ok!(panic!("{n}"), eq("7"));
}

#[test]
fn any_script_and_several_lines() {
    for message in ["déjà vu", "e\u{301}", "解析に失敗", "👩‍👩‍👧 🦀"] {
        throws_ok!(fail(format!("<{message}>")), message);
        fails!(throws_ok!(fail(message), "other"), message);
    }
    throws_ok!(fail("one\r\ntwo\nthree"), "\r\ntwo\nth");
    fails!(throws_ok!(fail("one\r\ntwo"), "other"), "one\\r\n           two");
}

#[test]
fn regexes() {
    static COLUMN: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"column \d").unwrap());
    let compiled = Regex::new("^expected").unwrap();
    let pattern = String::from(r"line \d");
    throws_ok!(load(BAD), regex(r"^expected \w+"));
    throws_ok!(parse(BAD), regex(pattern));
    throws_ok!(parse(BAD), regex(&compiled));
    throws_ok!(parse(BAD), compiled);
    throws_ok!(parse(BAD), &compiled);
    throws_ok!(parse(BAD), COLUMN);
    throws_ok!(parse(BAD), Regex::new("value").unwrap());
    fails!(throws_ok!(parse("{"), compiled), "matching the regex `^expected`");
    fails!(throws_ok!(parse("{"), regex("^expected")), "matching the regex `^expected`");
    fails!(throws_ok!(fail("line x"), regex(pattern)), r"matching the regex `line \d`");
}

#[test]
fn equal_text() {
    let whole = String::from("status 404");
    throws_ok!(fail(Status(404)), eq("status 404"));
    throws_ok!(fail(Status(404)), eq(whole));
    throws_ok!(fail(Status(404)), eq(&whole));
    throws_ok!(fail(Status(404)), eq(whole.as_str()));
    throws_ok!(fail(whole.clone()), Err("status 404"));
    fails!(throws_ok!(fail(Status(4040)), eq(whole)), "status 4040");
    fails!(throws_ok!(load(BAD), eq("expected value at line 1 column 1")), "could not load");
}

#[test]
fn equal_values() {
    #[derive(PartialEq)]
    struct Quiet(u8);
    let expected = Status(404);
    throws_ok!(fail(Status(404)), eq(expected));
    throws_ok!(fail(Status(404)), eq(&expected));
    throws_ok!(fail(Box::new(Status(404))), eq(expected));
    throws_ok!(fail(anyhow::Error::new(Status(404))), eq(expected));
    throws_ok!(fail(7_u64), eq(7));
    throws_ok!(fail(vec![1, 2]), eq([1, 2]));
    throws_ok!(fail(Quiet(1)), eq(Quiet(1)));
    throws_ok!(panic_any(Status(404)), eq(expected));
    fails!(throws_ok!(fail(Status(500)), eq(expected)), "equal to Status(404)");
    fails!(throws_ok!(fail(Quiet(1)), eq(Quiet(2))), "equal to `eq(Quiet(2))`");
    fails!(throws_ok!(missing(), eq(expected)), "has the type `Status`");
}

#[test]
fn types() {
    assert_eq!(throws_ok!(load(BAD), serde_json::Error).line(), 1);
    assert_eq!(throws_ok!("".parse::<u8>(), ParseIntError).kind(), &IntErrorKind::Empty);
    assert_eq!(throws_ok!(panic_any(Status(7)), Status).0, 7);
    assert_eq!(throws_ok!(fail(Arc::new(Status(7))), Status).0, 7);
    assert_eq!(*throws_ok!(panic_any(7_u32), type u32), 7);
    assert_eq!(*throws_ok!(boom(), type &str), "boom");
    assert_eq!(throws_ok!(fail(vec![1_u8]), Vec<u8>).len(), 1);
    throws_ok!(fail(Opaque), Opaque);
    throws_ok!(panic_any(Opaque), Opaque);
    throws_ok!(fail(Box::<dyn Error>::from("x")), Box<dyn Error>);
    fails!(throws_ok!(load(BAD), ParseIntError), "of type ParseIntError");
    fails!(throws_ok!(panic_any(7_i32), type u32), "the payload 7, of type i32");
}

#[test]
fn a_generic_error_type_need_not_be_static() {
    fn refuses<T: FromStr>(text: &str) {
        throws_ok!(text.parse::<T>(), type T::Err);
        throws_ok!(text.parse::<T>(), <T as FromStr>::Err);
    }
    refuses::<u8>("x");
    fails!(refuses::<u8>("1"), "of type ParseIntError");
}

#[test]
fn patterns() {
    use Config::Empty;
    macro_rules! client_error {
        () => {
            400..=499
        };
    }
    let wanted = 404;
    throws_ok!(missing(), Config::Missing { key } if key == "id");
    throws_ok!(missing(), Err(Config::Missing { .. }));
    throws_ok!(missing(), Config::Empty | Config::Missing { .. }, "described");
    throws_ok!(fail(Empty), Err(Empty) | Err(Config::Range(_)));
    throws_ok!(fail(Status(404)), Status(404));
    throws_ok!(fail(Status(404)), Status(400..=499));
    throws_ok!(fail(Status(404)), Status(client_error!()));
    throws_ok!(fail(Status(404)), Status(n) if *n == wanted);
    throws_ok!(fail(Status(404)), Status(n) if n >= 400 && 500 > n);
    throws_ok!(fail((1, "a")), (1, _));
    throws_ok!(fail(7_u8), Err(7));
    throws_ok!(parse("{"), Err(e) if e.is_eof());
    throws_ok!(panic_any(Status(404)), Status(404));
    fails!(throws_ok!(missing(), Config::Missing { key } if key == "name"), "the key id");
    fails!(throws_ok!(missing(), Config::Empty | Config::Range(_)), "the key id");
    fails!(throws_ok!(fail(Status(500)), Status(404)), "debug: Status(500)");
    fails!(throws_ok!(parse(BAD), Err(e) if e.is_eof()), "expected value");
    fails!(throws_ok!(panic_any(Status(404)), Err(Status(404))), "asks for an `Err`");
}

#[test]
fn single_letters_and_upper_case_after_a_type() {
    #[derive(Debug, PartialEq)]
    enum E {
        A,
        B(u8),
    }
    impl E {
        const EOF: E = E::B(0);
        const TEXT: &str = "B(";
    }
    throws_ok!(fail(E::A), E);
    throws_ok!(fail(E::B(1)), E::A | E::B(_));
    throws_ok!(fail(E::B(0)), E::EOF);
    throws_ok!(fail(E::B(0)), &E::TEXT);
    fails!(throws_ok!(fail(E::B(1)), E::EOF), "fits `E::EOF`");
    fails!(throws_ok!(fail(E::B(1)), E::TEXT), "to use it as text, write `&E::TEXT`");
}

#[test]
fn names_that_a_result_or_an_associated_type_has_too() {
    #[derive(Debug)]
    enum Reply {
        Ok(u8),
        Err(u8),
        Error,
    }
    mod m {
        #[derive(Debug)]
        pub struct Error(#[allow(dead_code)] pub u8);
    }
    type E = Reply;
    type R = Config;
    throws_ok!(fail(Reply::Ok(1)), Reply::Ok(1));
    throws_ok!(fail(Reply::Err(1)), Reply::Err(1));
    throws_ok!(fail(Reply::Err(1)), Result::Err(Reply::Err(1)));
    throws_ok!(fail(Reply::Error), Reply::Error);
    throws_ok!(fail(Reply::Error), E::Error);
    throws_ok!(fail(Config::Empty), R::Empty);
    throws_ok!(fail(m::Error(1)), m::Error);
    fails!(throws_ok!(fail(Reply::Ok(1)), Reply::Err(1)), "fits `Reply::Err(1)`");
}

#[test]
fn io_error_kinds() {
    let read = || std::fs::read("no/such/file");
    throws_ok!(read(), io::ErrorKind::NotFound);
    throws_ok!(read(), ErrorKind::PermissionDenied | ErrorKind::NotFound);
    throws_ok!(read().context("reading"), ErrorKind::NotFound);
    throws_ok!(read().map_err(io::Error::other), ErrorKind::Other);
    throws_ok!(read().map_err(Arc::new), ErrorKind::NotFound);
    throws_ok!(read().map_err(|e| e.kind()), ErrorKind::NotFound);
    throws_ok!((read()?, missing()?), ErrorKind::NotFound);
    fails!(throws_ok!(read(), ErrorKind::PermissionDenied), "kind: NotFound");
    fails!(throws_ok!(parse(BAD), ErrorKind::NotFound), "expected value");
}

#[test]
fn predicates() {
    let mut seen = Vec::new();
    throws_ok!(parse("{"), |e| e.is_eof());
    throws_ok!(parse("{"), |e: &_| e.is_eof());
    throws_ok!(load("{"), |e: &serde_json::Error| e.is_eof());
    throws_ok!(load("{"), |e: &dyn Error| e.to_string().starts_with("EOF"));
    throws_ok!(boom(), |text: &str| text.len() == 4);
    throws_ok!(fail(String::from("four")), |text: &str| text.len() == 4);
    throws_ok!(panic_any(7_u8), |&n: &u8| n == 7);
    throws_ok!(fail(1), |&n| {
        seen.push(n);
        true
    });
    assert_eq!(seen, [1]);
    fails!(throws_ok!(parse(BAD), |e| e.is_eof()), "satisfies `|e| e.is_eof()`");
    fails!(throws_ok!(parse(BAD), |_e: &io::Error| true), "has the type `io::Error`");
}

#[test]
fn err_and_panic_choose_how_the_code_dies() {
    throws_ok!(parse(BAD), err(..));
    throws_ok!(parse(BAD), err("expected value"));
    throws_ok!(parse(BAD), err(serde_json::Error)).line();
    throws_ok!(boom(), panic(..));
    throws_ok!(boom(), panic(regex("^bo+m$")));
    throws_ok!(fail(Status(boom().into())), panic("boom"));
    throws_ok!(fail::<Status>(panic_any(Status(1))), panic(Status)).0;
    fails!(throws_ok!(boom(), err(..)), "expecting: an error\n");
    fails!(throws_ok!(parse(BAD), panic(..)), "expecting: a panic\n");
    fails!(throws_ok!(boom(), panic("bang")), "found: panic: boom");
    fails!(throws_ok!(1, panic(..)), "normal exit");
}

#[test]
fn wrappers_are_seen_through() {
    macro_rules! sees_the_status {
        ($($wrapped:expr),+ $(,)?) => {$(
            assert_eq!(throws_ok!(fail($wrapped), Status).0, 404);
            throws_ok!(fail($wrapped), Status(404));
            throws_ok!(fail($wrapped), "status 404");
            let result = fail($wrapped);
            throws_ok!(&result, Status(404));
            fails!(throws_ok!(fail($wrapped), Status(500)), "status 404");
            fails!(test_exception::lives_ok!(&result), "status 404");
        )+};
    }
    sees_the_status!(
        io::Error::other(Status(404)),
        Box::<dyn Error>::from(Status(404)),
        Box::<dyn Error + Send + Sync>::from(io::Error::other(Status(404))),
        anyhow::Error::new(Status(404)).context("outer"),
        anyhow::Error::new(io::Error::other(Status(404))).context("outer"),
        io::Error::other(anyhow::Error::new(Status(404)).context("outer")),
        eyre::Report::new(Status(404)).wrap_err("outer"),
    );
}

#[test]
fn a_payload_in_a_pointer_or_a_bare_kind() {
    throws_ok!(panic_any(Box::new(Status(7))), Status(7));
    throws_ok!(panic_any(Arc::new(Status(7))), Status(7));
    throws_ok!(panic_any(ErrorKind::NotFound), ErrorKind::NotFound);
    fails!(throws_ok!(panic_any(Box::new(Status(7))), Status(8)), "fits `Status(8)`");
    fails!(throws_ok!(panic_any(ErrorKind::Other), ErrorKind::NotFound), "NotFound");
}

#[test]
fn patterns_in_a_script_without_letter_case() {
    #[derive(Debug)]
    enum 错误 {
        太小(u8),
        里面(Option<u8>, u8),
        空,
    }
    use 错误::空;
    let 文本 = |n: u8| format!("太小({n})");

    throws_ok!(fail(错误::太小(1)), 错误::太小(_));
    throws_ok!(fail(错误::太小(1)), 错误::太小(..));
    throws_ok!(fail(错误::太小(1)), 错误::太小(_n @ 1..));
    throws_ok!(fail(错误::太小(1)), 错误::太小(数) if 数 == 1);
    throws_ok!(fail(错误::里面(Some(1), 2)), 错误::里面(Some(_), 2));
    throws_ok!(fail(错误::太小(1)), Err(错误::太小(1)));
    throws_ok!(fail(错误::空), Err(错误::空));
    throws_ok!(fail(错误::空), Err(空));
    fails!(throws_ok!(fail(错误::空), 错误::太小(_)), "fits `错误::太小(_)`");
    fails!(throws_ok!(fail(错误::太小(1)), Err(错误::太小(2))), "found: Err");
    fails!(throws_ok!(fail(错误::太小(1)), Err(空)), "found: Err");
    // What can be a value still is one.
    throws_ok!(fail(错误::太小(1)), 文本(1));
}

#[test]
fn text_may_run_from_the_message_into_its_causes() {
    #[derive(Debug, thiserror::Error)]
    #[error("{0}")]
    struct Layer(&'static str, #[source] std::io::Error);

    let load = |message: &'static str| fail(Layer(message, std::io::Error::other("not found")));
    let printed = format!("{:#}", dies_ok!(load("could not load")));
    assert_eq!(printed, "could not load: not found");
    throws_ok!(load("could not load"), "load: not");
    throws_ok!(load("could not load"), eq(&printed));
    throws_ok!(load("could not load"), regex("^could.*found$"));
    fails!(throws_ok!(load("could not save"), printed), "caused by: not found");
    fails!(throws_ok!(load("could not load"), !"load: not"), "form: could not load: not found");

    let traced = "could not load\nstack backtrace:\n   0: app::load\n   1: app::main\n";
    fails!(throws_ok!(load(traced), "app::main"), "only a trace");
}
