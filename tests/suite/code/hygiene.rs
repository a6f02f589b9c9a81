//! The macros among the user's own names, macros and test frameworks.

use std::error::Error;
use std::process::exit;
use std::thread::spawn;

use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, number, parse, Config, Status, BAD, GOOD};

/// Declares each name as a 1, and reads them all wherever the user's tokens go in an expansion.
macro_rules! beside_the_expansions {
    ($($name:ident)*) => {
        const GUARDED: &[&str] = &[$(stringify!($name)),*];

        #[test]
        fn variables_named_like_the_expansions() {
            $(let $name = 1_u16;)*
            let (all, one) = (GUARDED.len() as u16, || fail(Status(1)));
            let rows = vec![1; GUARDED.len() + 1];
            lives_and!(number("1"), |n| u16::from(n * number("1")?) * all == 0 $(+ $name)*, "{}", 0 $(+ $name)*);
            throws_ok!({ assert_eq!(0 $(+ $name)*, all); fail(Status(0 $(+ $name)*))? }, eq(Status(0 $(+ $name)*)));
            throws_ok!(one, Status(n) if Some(n) == Some(1 $(* $name)*) && all.pow(0) * n == 1 $(* $name)*);
            throws_ok!(fail((0_usize,)), (at,) if rows[$(usize::from($name) *)* 0..][at] == 1);
            throws_ok!(one, Status && &(1 $(* $name)*).to_string() && |e| e.0 == 1 $(* $name)*);
            throws_ok!(one, |e| e.0 * all == 0 $(+ $name)*);
            dies_ok!({ spawn(move || assert!(all > 0)).join().unwrap(); assert_eq!(0 $(+ $name)*, all); one() });
            exits_ok!(exit(i32::from(0 $(+ $name)*)), code(i32::from(0 $(+ $name)*)));
            subtest!("names", tests = usize::from(2 $(* $name)*), {
                loop {
                    lives_ok!(assert_eq!(0 $(+ $name)*, all), "{}", 0 $(+ $name)*);
                    assert_eq!(0 $(+ $name)*, all, "{}", 0 $(+ $name)*);
                    if all > 0 { break; }
                }
            });
            fails!(lives_ok!(one, "{}", 0 $(+ $name)*), &format!("failed: {all}\n"));
        }
    };
}

beside_the_expansions! {
    __caught __child __description __error __exception __found __items __left __name __other
    __report __result __right __role __shown __subtest __tries __turns __use __value __verdict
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
        "the set-up died"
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
        throws_ok!(number(words.first()?)?, "not a number");
        subtest!("forbidden", {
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
