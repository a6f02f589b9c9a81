//! The macros among the user's own names, macros and test frameworks.

use std::error::Error;

use test_exception::{eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, number, parse, Config, Status, BAD, GOOD};

#[test]
fn variables_named_like_the_expansions() {
    let (__value, __error, __caught, __found, __wanted, __failure) = (1, 2, 3, 4, 5, 6);
    lives_and!(number("1"), |n| n + number("1")? == __value + 1 && __error == 2, "{__failure}");
    throws_ok!(fail(Status(__caught)), Status(n) if *n + 6 == __found + __wanted);
    fails!(lives_ok!(fail(__value), "{__failure}"), "failed: 6");
}

#[allow(dead_code, non_snake_case, unused_macros)]
mod shadowed {
    use test_exception_tests::fixtures::{number, WordError};

    mod std {}
    mod core {}
    struct Result;
    struct Option;
    struct Box;
    fn Ok() {}
    fn Err() {}
    fn Some() {}
    macro_rules! panic {
        () => {};
    }
    macro_rules! format_args {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }

    #[test]
    fn prelude_names() {
        test_exception::throws_ok!(number("")?, WordError::Blank, "row {}", 1);
        test_exception::lives_and!(number("1"), |n| n == number("1")?, "row {}", 2);
    }
}

mod without_prelude {
    #![no_implicit_prelude]

    use ::test_exception::throws_ok;
    use ::test_exception_tests::fixtures::{number, WordError};

    #[test]
    fn one_import() {
        throws_ok!(number("")?, eq(WordError::Blank), "row {}", 1);
        throws_ok!(number("x"), regex("^x"));
    }
}

#[test]
fn forwarded_fragments() {
    macro_rules! forwarding {
        ($($name:ident $kind:ident),*) => {$(
            macro_rules! $name {
                ($code:expr, $want:$kind) => {
                    throws_ok!($code, $want)
                };
            }
        )*};
    }
    forwarding!(by_expr expr, by_type ty, by_pattern pat);
    let text = "value";

    by_expr!(parse(BAD), "expected value");
    by_expr!(parse(BAD)?, text);
    by_expr!(|| parse(BAD), regex("^expected"));
    by_expr!(parse(BAD), err(|e| e.is_syntax()));
    by_expr!(fail(Config::Empty), Config::Empty);
    by_expr!(fail(Status(1)), eq(Status(1)));
    by_type!(parse(BAD), serde_json::Error).line();
    by_type!(fail(1_u32), u32);
    by_type!(fail("a"), &str);
    by_type!(fail(vec![1_u8]), Vec<u8>);
    by_pattern!(fail(Config::Range(1)), Config::Empty | Config::Range(_));
    by_pattern!(fail(Status(1)), Err(Status(1)));
    fails!(by_expr!(parse("{"), text), r#"code: parse("{")"#);
    fails!(by_type!(parse(BAD), Status), "of type Status");
    fails!(by_pattern!(fail(Status(1)), Status(2)), "fits `Status(2)`");
    fails!(
        by_expr!(
            {
                assert!(parse(text).is_ok());
                panic!("text")
            },
            "text"
        ),
        "precondition"
    );
}

#[test]
fn a_pattern_from_a_macro_is_quoted_as_it_would_be_written() {
    macro_rules! variant {
        ($name:ident $($fields:tt)?) => { throws_ok!(fail(Status(1)), Err(Config::$name $($fields)?)) };
    }
    macro_rules! fixed {
        ($type:ty) => {
            throws_ok!(Err::<$type, _>(Some(&-1)), Err(Option::Some(&(2..=3))))
        };
    }
    fails!(variant!(Empty), "fits `Err(Config::Empty)`");
    fails!(variant!(Range(1 | 2)), "fits `Err(Config::Range(1 | 2))`");
    fails!(variant!(Missing { .. }), "fits `Err(Config::Missing { .. })`");
    let report = test_exception_tests::assert_fails::report(|| fixed!(Vec<u8>));
    assert!(report.contains("code: Err::<Vec<u8>, _>(Some(&-1))"), "{report}");
    assert!(report.contains("fits `Err(Option::Some(&(2..=3)))`"), "{report}");
}

#[test]
fn a_forwarded_description() {
    macro_rules! described {
        ($description:expr) => {
            lives_ok!(parse(BAD), $description)
        };
    }
    let row = 3;
    fails!(described!("row {row}"), "failed: row 3");
}

#[test]
fn in_a_test_that_returns_a_result() -> Result<(), Box<dyn Error>> {
    throws_ok!(parse(BAD), regex::Regex::new("value")?);
    assert!(eval!(parse(GOOD))?.is_object());
    Ok(())
}

#[rstest::rstest]
#[case("[1,]", "trailing comma")]
#[case("{", "EOF")]
fn under_rstest(#[case] text: &str, #[case] why: &str) {
    throws_ok!(parse(text), why);
    fails!(throws_ok!(parse(GOOD), why), "normal exit");
}

mod forbidden_lints {
    #![forbid(arithmetic_overflow, unconditional_panic)]

    use super::*;

    #[test]
    fn code_without_arithmetic() {
        let words = ["x", "1"];
        throws_ok!(number("x"), "not a number");
        throws_ok!(number(words.first()?)?.to_string().parse::<u8>(), "not a number");
        test_exception::subtest!("forbidden", {
            for word in ["1", "2"] {
                lives_and!(number(word), |n| assert!(n > 0 && !word.is_empty()));
            }
        });
        fails!(lives_ok!(number("x")), "died: Err(WordError)");
    }
}

#[test]
fn a_macro_may_hide_arithmetic_that_must_fail() {
    macro_rules! by_zero {
        () => {
            1 / 0
        };
    }
    throws_ok!(by_zero!(), "divide by zero");
}
