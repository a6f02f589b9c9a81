//! No part of an error's own words is lost, however much they look like a trace.

use std::backtrace::Backtrace;
use std::fmt::Debug;
use std::panic::{catch_unwind, AssertUnwindSafe};

use proptest::prelude::*;
use proptest::sample::{select, Index};
use proptest::test_runner::TestRunner;
use test_exception::{lives_ok, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::fails;
use test_exception_tests::fixtures::fail;

use super::traces::{record_spans, under_each_setting};
use crate::seeded;

const COLOURED: &str = "unknown rule \u{1b}[1mtabs\u{1b}[0m";

/// Messages that come close to a trace, and are none.
const LOOKALIKES: &[&str] = &[
    "cannot read src/config.rs:10:5",
    "bad token\n    at src/config.rs:10:5",
    "Caused by:\n    0: App::new\n    1: Config::read",
    "import cycle:\n   0: app::models\n   1: app::views",
    "addresses:\n   0: 0x10 - fe80::1\n   1: 0x20 - fe80::2",
    "   0: parse error\n      at input.rs:3",
    "script failed\n   0: fib\n             at script.lua:3:1\n   1: main",
    "wasm backtrace:\n    0:  0x1a - guest::run\n                    at /src/lib.rs:3:5",
    "TypeError: x\n    at run (app.js:1:2)\n    at app.js:3:4",
    "Traceback (most recent call last):\n  File \"a.py\", line 1, in <module>",
    "Location { file: \"app.toml\", line: 3, column: 1 }",
    "bad token\nLocation: src/config.rs:10\n       at: src/config.rs:11",
    "lost\nbacktrace: not recorded",
    "bad token\nLocation:\n    src/gen.rs:3:1",
    "=== BACKTRACE ===\n   0: guest_main\n   1: start",
    "the thread 'a' has overflowed its stack quota",
    "Stack backtrace:\nnone was taken",
    "unsupported backtrace format",
    "disabled backtrace support",
    "mode: <disabled>, retry",
    "colour: on, backtrace: <disabled>, retry",
    "Backtrace []",
    "the thread 'pool' is gone",
    "thread 'vm' panicked at init.lua:3",
    "totals\n━━━━━━\n\nnone",
    "changes:\n -at src/a.rs:1",
    r#"C:\new\table "quoted\n""#,
    COLOURED,
];

/// Messages of one or more lookalikes, each paired with one of its parts.
fn message_and_part() -> impl Strategy<Value = (String, String)> {
    let message = prop::collection::vec(select(LOOKALIKES), 1..4).prop_map(|all| all.join(";\n"));
    (message, any::<Index>(), 1..30_usize).prop_map(|(message, start, length)| {
        let start = start.index(message.chars().count());
        let part = message.chars().skip(start).take(length).collect();
        (message, part)
    })
}

fn passes<T>(assertion: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(assertion)).is_ok()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_part_of_an_ordinary_message_is_lost(
        (message, part) in message_and_part(),
        trace in select(&["", "\n\nStack backtrace:\n   0: noise::a", "\n\nLocation:\n    a.rs:1:2"]),
    ) {
        let text = format!("{message}{trace}");
        prop_assert!(passes(|| throws_ok!(fail(&text), part)));
        prop_assert!(passes(|| throws_ok!(fail(&text), regex(regex::escape(&part)))));
        prop_assert!(passes(|| throws_ok!(fail(&text), eq(&message))));
        prop_assert!(passes(|| throws_ok!(fail(&text), eq(&text))));
    }
}

/// Every expectation here has one right verdict, so it is the same under each setting.
#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn real_crates_give_the_same_verdict_under_each_setting() {
    under_each_setting(|| {
        let _subscriber = record_spans();
        let _span = tracing::info_span!("load", path = "missing.toml").entered();
        let in_traces = ["own_words", "missing.toml", "RUST_BACKTRACE", "rustc", "frames", "====="];
        let cases = (message_and_part(), select(in_traces.to_vec()));
        let outcome = TestRunner::new(seeded(12)).run(&cases, |((message, part), in_trace)| {
            // These crates indent or colour each line of a message, so look within one line.
            let line = part.lines().max_by_key(|line| line.len()).unwrap_or("").trim();
            let uncoloured = line.split('\u{1b}').next().filter(|_| !message.contains(COLOURED));
            let errors: [Box<dyn Debug>; 3] = [
                Box::new(anyhow::anyhow!("{message}").context("A::b").context("C::d")),
                Box::new(eyre::eyre!("{message}").wrap_err("A::b").wrap_err("C::d")),
                Box::new(error_stack::Report::new(std::io::Error::other(message.clone()))),
            ];
            for error in errors {
                let text = format!("{error:?}");
                if let Some(words) = uncoloured.filter(|words| !words.is_empty()) {
                    prop_assert!(passes(|| throws_ok!(fail(&text), words)), "{}", text);
                }
                prop_assert!(!passes(|| throws_ok!(fail(&text), in_trace)), "{}", text);
            }
            Ok(())
        });
        outcome.unwrap();
    });
}

#[test]
fn no_lookalike_is_cut_short() {
    fails!(
        throws_ok!(fail("import cycle:\n   0: app::models\n   1: app::views"), eq("import cycle:")),
        "differs"
    );
    throws_ok!(fail("backtrace: Mode::Off"), "Mode::Off");
    throws_ok!(fail("check! failed\nat: src/gen.rs:3:1"), "gen.rs");
    fails!(throws_ok!(fail("mode: <disabled>, retry"), eq("mode: , retry")), "differs");
}

#[test]
fn numbered_causes_that_look_like_frames() {
    under_each_setting(|| {
        let _subscriber = record_spans();
        let missing = || std::io::Error::other("No such file");
        let by_anyhow = anyhow::Error::new(missing()).context("Config::read").context("App::new");
        let by_eyre = eyre::Report::new(missing()).wrap_err("Config::read").wrap_err("App::new");
        for words in ["No such file", "Config::read", "App::new"] {
            throws_ok!(fail(&by_anyhow).unwrap(), words);
            throws_ok!(fail(&by_eyre).unwrap(), words);
        }
    });
}

#[test]
fn backslashes_beside_a_trace() {
    let text = r"no C:\data\a in Location { file: PATH, line: 1, column: 2 }";
    let text = text.replace("PATH", "\"src/a.rs\"") + r"\n\nLocation:\n    src/b.rs:1:2";
    throws_ok!(fail(&text), r"C:\data\a");
    fails!(throws_ok!(fail(&text), r"C:\\data"), "found: Err");
}

#[test]
fn colours_match_with_and_without_their_codes() {
    under_each_setting(|| {
        for expected in [COLOURED, "unknown rule tabs"] {
            throws_ok!(fail(COLOURED), expected);
            throws_ok!(fail(COLOURED), eq(expected));
            throws_ok!(fail(COLOURED).unwrap(), expected);
            throws_ok!(fail(anyhow::anyhow!(COLOURED)).unwrap(), expected);
        }
        throws_ok!(fail(anyhow::anyhow!(COLOURED)).unwrap(), "\u{1b}[1m");
    });
    fails!(throws_ok!(fail("unknown rule tabs"), COLOURED), "found: Err");
    fails!(throws_ok!(fail(COLOURED), "\u{1b}[31mtabs"), "found: Err");
    fails!(throws_ok!(fail(COLOURED), regex(r"^[^\x1b]*$")), "found: Err");
    fails!(throws_ok!(fail(COLOURED), eq("unknown rule tab")), r#"after "unknown rule tab""#);
}

#[test]
fn input_that_an_error_quotes_is_part_of_its_message() {
    throws_ok!("timeout = 5 seconds".parse::<toml::Table>(), "timeout");
}

/// Checks that `text` ends with `words`, and that they are all of it.
#[track_caller]
fn is_exactly(text: String, words: &str) {
    let at_end = format!("{}$", regex::escape(words));
    throws_ok!(fail(&text), eq(words));
    throws_ok!(fail(&text), regex(&at_end));
    throws_ok!(panic!("{text}\nmore"), eq(format!("{words}\nmore")));
    for other in [&format!("{words}\n"), &words[..words.len() - 1]] {
        fails!(throws_ok!(fail(&text), eq(other)), "differs");
    }
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn each_layout_ends_in_the_same_place_under_each_setting() {
    under_each_setting(|| {
        let full = || std::io::Error::other("disk full");
        is_exactly(format!("{:?}", anyhow::Error::new(full())), "disk full");
        is_exactly(format!("{:?}", eyre::Report::new(full())), "disk full");
        is_exactly(format!("{:?}", error_stack::Report::new(full())), "disk full");
        let caused = "saving\n\nCaused by:\n    disk full";
        is_exactly(format!("{:?}", anyhow::anyhow!("disk full").context("saving")), caused);
        is_exactly(format!("{:?}", eyre::eyre!("disk full").wrap_err("saving")), caused);
        for separator in ["\n", "\n\n", "\n\nStack backtrace:\n"] {
            is_exactly(format!("refused{separator}{}", Backtrace::capture()), "refused\n");
        }
        let report = raw_report(|| lives_ok!(panic!("disk full")));
        is_exactly(
            report,
            "lives_ok! failed\n     code: panic!(\"disk full\")\n     died: panic: disk full",
        );

        throws_ok!(fail(eyre::eyre!("disk full")).unwrap(), regex("full$"));
        let refused = || fail(format!("refused\n{}", Backtrace::capture()));
        throws_ok!(refused(), regex(r"refused\s*$"));
        fails!(throws_ok!(refused(), "disabled"), "found: Err");
        fails!(throws_ok!(refused().unwrap(), "disabled"), "found: panic");
        throws_ok!(refused().unwrap(), regex(r#"refused\\n"$"#));
    });
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn color_eyre_and_fields_end_in_the_same_place_under_each_setting() {
    #[derive(Debug)]
    struct Traced {
        #[allow(dead_code)]
        backtrace: Backtrace,
    }
    under_each_setting(|| {
        let _subscriber = record_spans();
        let _span = tracing::info_span!("load", path = "missing.toml").entered();
        is_exactly(
            format!("{:?}", Traced { backtrace: Backtrace::capture() }),
            "Traced { backtrace:  }",
        );
        is_exactly(format!("{:?}", eyre::eyre!("disk full")), "\n   0: disk full");
        is_exactly(
            format!("{:?}", error_stack::Report::new(std::io::Error::other("disk full"))),
            "disk full",
        );
        is_exactly(
            format!("{:?}", miette::miette!("disk full")),
            "Diagnostic { message: \"disk full\" }\n",
        );
    });
}
