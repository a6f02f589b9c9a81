//! The advice of each compile error, followed to the letter. A test has the name of its case under
//! `tests/ui`, and shows that the new line passes, and fails where the refused one was meant to.

use std::collections::{BTreeSet, HashSet};
use std::panic::panic_any;
use std::path::Path;
use std::{fs, io};

use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{
    boom, fail, load, number, parse, Config, ConfigError, Opaque, Status, BAD, GOOD,
};

/// Each line must pass with the first value for its variable, and fail with the second.
macro_rules! follow {
    ($($name:ident { $($variable:ident = $good:expr, $bad:expr => $line:expr;)+ })+) => {
        const FOLLOWED: &[&str] = &[$(stringify!($name)),+];
        $(#[test]
        fn $name() {$(
            let $variable = $good;
            let _ = $line;
            let $variable = $bad;
            fails!($line, "failed");
        )+})+
    };
}

fn missing(key: &str) -> Result<u8, Config> {
    fail(Config::Missing { key: key.into() })
}

fn raise(text: &str) -> u8 {
    panic!("{text}")
}

async fn fetch(text: &str) -> serde_json::Result<serde_json::Value> {
    parse(text)
}

fn own_error<T: std::str::FromStr>(text: &str) {
    throws_ok!(text.parse::<T>(), type T::Err);
}

follow! {
    abort_argument {
        text = "out of memory", "bang" =>
            exits_ok!({ eprint!("{text}"); std::process::abort() }, abort, stderr("out of memory"));
    }
    absent {
        text = "denied", "secret" => throws_ok!(raise(text), !"secret");
        error = Config::Range(1), Config::Empty => throws_ok!(fail(error), |e| !matches!(e, Config::Empty));
    }
    associated_type { text = "x", "1" => own_error::<u8>(text); }
    async_closure { text = BAD, GOOD => block_on(async { dies_ok!(|| fetch(text).await) }); }
    catch_all {
        text = BAD, GOOD => dies_ok!(parse(text));
        text = BAD, GOOD => throws_ok!(parse(text), err(..));
        want = Status(1), Status(2) => throws_ok!(fail(Status(1)), eq(want));
    }
    check_parameters { text = "null", "1" => lives_and!(parse(text), |value| value.is_null()); }
    closure_parameters { text = BAD, GOOD => dies_ok!(|| parse(text)); }
    computed_pattern {
        name = "id", "x" => throws_ok!(missing(name), eq(Config::Missing { key: "id".into() }));
        name = "id", "x" => throws_ok!(missing(name), eq(Err(Config::Missing { key: "id".into() })));
        name = "id", "x" =>
            throws_ok!(missing(name), Config::Missing { key } if key == "id".to_uppercase().to_lowercase());
    }
    condition { text = "2", "3" => lives_and!(parse(text)? == 2); }
    empty_argument { text = BAD, GOOD => dies_ok!(parse(text), "described"); }
    empty_err_or_panic { code = boom, || 1 => throws_ok!(code, panic(..)); }
    empty_output {
        text = "", "boom" => exits_ok!({ eprint!("{text}"); std::process::exit(1) }, code(1), stderr(eq("")));
    }
    empty_text { text = "", "boom" => throws_ok!(raise(text), eq("")); }
    eval_description { text = BAD, GOOD => assert!(eval!(parse(text)).is_err(), "{text} failed"); }
    exit_negation { status = 1, 0 => exits_ok!(std::process::exit(status), code(1..)); }
    exit_range { status = 1, 0 => exits_ok!(std::process::exit(status), code(1..)); }
    exit_two_statuses { status = 1, 2 => exits_ok!(std::process::exit(status), code(1)); }
    exit_without_status {
        status = 1, 2 => exits_ok!({ eprint!("boom"); std::process::exit(status) }, code(1), stderr("boom"));
    }
    expectation_as_description {
        text = "boom", "bang" => throws_ok!(raise(text), regex("boom"));
        text = "null", "1" => lives_and!(parse(text), |v| v.is_null());
    }
    unused_binding {
        code = 404, 500 => throws_ok!(fail(Status(404)), Status(n) if n == code);
        text = BAD, GOOD => throws_ok!(parse(text).map_err(|_| Status(1)), Status(_));
    }
    nested_err_or_panic { text = "boom", "bang" => throws_ok!(raise(text), panic("boom")); }
    no_code { text = BAD, GOOD => dies_ok!(parse(text)); }
    no_expectation { text = BAD, GOOD => dies_ok!(parse(text)); }
    ok_pattern { text = GOOD, BAD => lives_and!(parse(text), |value| value.is_object()); }
    parts {
        text = BAD, GOOD => throws_ok!(load(text), ConfigError && |_: &serde_json::Error| true);
        code = 2, 1 => throws_ok!(fail(Status(code)), "status" && Status(n) if n > 1);
        text = "blank", "full" => throws_ok!(raise(text), regex("empty|blank"));
        text = "--help", "help" =>
            exits_ok!({ eprint!("{text}"); std::process::exit(2) }, code(2), stderr(regex("usage|--help")));
    }
    pattern_with_arm {
        code = 2, 1 => throws_ok!(fail(Status(code)), err(Status(n)) => assert!(*n > 1, "{n} failed"));
        code = 2, 1 => throws_ok!(fail(Status(code)), "2" && Status(n) => *n);
    }
    predicate_asserts {
        text = "\n?", BAD => throws_ok!(parse(text), |e| e.line() == 2);
        text = "\n?", BAD => { let e = throws_ok!(parse(text), err(..)); assert_eq!(e.line(), 2) };
    }
    predicate_by_value { text = "[", BAD => throws_ok!(parse(text), |e: &serde_json::Error| e.is_eof()); }
    predicate_ignores { text = BAD, GOOD => dies_ok!(parse(text)); }
    predicate_parameters { text = "[", BAD => throws_ok!(parse(text), |e| e.is_eof()); }
    primitive_type { payload = 1_u32, 1_i64 => throws_ok!(panic_any(payload), type u32); }
    regex_invalid { text = "(", ")" => throws_ok!(raise(text), regex(r"\(")); }
    regex_matches_anything { text = BAD, GOOD => dies_ok!(parse(text)); }
    several_texts { text = "bad (id)", "bad id" => throws_ok!(raise(text), regex(r"bad \(id\)|gone")); }
    skip_outside { count = 1, 2 => subtest!("name", tests = count, { skip!("reason") }); }
    skip_usage { count = 2, 1 => subtest!("name", tests = 2, { skip!("reason", count) }); }
    subtest_return {
        text = BAD, GOOD => subtest!("name", {
            let is_bad = if text.is_empty() { return } else { text == BAD };
            assert!(is_bad);
        });
    }
    subtest_usage { text = BAD, GOOD => subtest!("name", { assert_eq!(text, BAD) }); }
    untyped_panic { said = "", "boom" => throws_ok!(raise(said), panic(|text: &str| text.is_empty())); }

    borrowing_question_mark {
        word = String::from("x"), String::from("1") => dies_ok!(number(&word).map(|n| n + 1)).to_string();
    }
    caseless_binding { 码 = 404, 500 => throws_ok!(fail(Status(404)), Status(n) if n == 码); }
    check_type { answer = 42, 7 => lives_and!(answer == 42); }
    eq_without_partial_eq {
        text = BAD, GOOD => throws_ok!(parse(text).map_err(|_| Opaque), Opaque { .. });
        path = "no/such/file", "\0" => throws_ok!(fs::read(path), |e| e.kind() == io::ErrorKind::NotFound);
    }
    exit_code_type { want = 2_u8, 3_u8 => exits_ok!(std::process::exit(2), code(i32::from(want))); }
    future {
        text = GOOD, BAD => block_on(async { lives_ok!(fetch(text).await) });
        code = boom, || 1 => block_on(async { dies_ok!(async { code() }.await) });
    }
    negated_bool { text = BAD, "" => lives_and!(!text.trim().is_empty()); }
    predicate_without_error { said = "boom", "bang" => throws_ok!(raise(said), |text: &str| text == "boom"); }
    question_mark_type { code = boom, || 1 => dies_ok!(code()); }
    text_after_a_guard { token = "hunter2", "status" => throws_ok!(fail(Status(1)), !token && Status(n) if n == 1); }
    type_error { text = BAD, "[" => throws_ok!(parse(text), "expected value"); }
    type_unknown {
        text = "1", "x" => eval!(text.parse::<u32>()).expect("it failed");
        step = 1, 0 => lives_ok!((0..2).step_by(step).collect::<HashSet<_>>());
        code = fail(Status(1)), Ok(1) => {
            let absent = |result: Result<u8, Status>| { dies_ok!(result); };
            absent(code)
        };
    }
    uncallable_reference { code = &mut || 1, &mut boom => lives_ok!(code()); }
    uncalled_async_or_unsafe {
        text = GOOD, BAD => { let work = async || parse(text); block_on(async { lives_ok!(work().await) }) };
    }
    uncalled_function { text = GOOD, BAD => lives_ok!(parse(text)); }
    uncalled_item { text = GOOD, BAD => lives_ok!([parse][0](text)); }
    type_in_a_pattern { text = BAD, GOOD => throws_ok!(parse(text), err(serde_json::Error)); }
    unknown_name_in_pattern { error = Config::Empty, Config::Range(1) => throws_ok!(fail(error), Err(Config::Empty)); }
    unused_eval { text = GOOD, BAD => lives_ok!(parse(text)); }
    value_as_description { error = Config::Empty, Config::Range(1) => throws_ok!(fail(error), Config::Empty); }
    value_as_expectation {
        err = Status(1), Status(2) => throws_ok!(fail(Status(1)), eq(err));
        want = |e: &Status| e.0 == 1, |e: &Status| e.0 == 2 => throws_ok!(fail(Status(1)), |e| want(e));
        kind = io::ErrorKind::NotFound, io::ErrorKind::Other => throws_ok!(fs::read("no/such/file"), eq(kind));
    }
    value_as_text {
        path = Path::new("a/b"), Path::new("c") => throws_ok!(raise("no a/b"), path.display().to_string());
        path = Path::new("c"), Path::new("a/b") => throws_ok!(raise("no a/b"), !path.display().to_string());
        text = "one line", "two\nlines" => throws_ok!(raise(text), !'\n'.to_string());
        pin = 1234, 7 => throws_ok!(raise("PIN 7"), !pin.to_string());
    }
    variant_as_type { error = Config::Empty, Config::Range(1) => throws_ok!(fail(error), Config::Empty); }
}

#[test]
fn every_compile_error_is_followed() {
    let ui = Path::new(env!("CARGO_MANIFEST_DIR")).join("ui");
    let files = ["ours", "compiler"].iter().flat_map(|kind| fs::read_dir(ui.join(kind)).unwrap());
    let cases: BTreeSet<String> = files
        .map(|file| file.unwrap().path().file_stem().unwrap().to_string_lossy().into())
        .collect();
    assert_eq!(cases, FOLLOWED.iter().map(|&name| name.to_owned()).collect());
}
