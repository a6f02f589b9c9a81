//! What real error crates add to an error's text is never matched, and the error's words are.

use std::backtrace::Backtrace;
use std::fmt::Debug;
use std::panic::{catch_unwind, AssertUnwindSafe};

use color_eyre::Section;
use error_stack::fmt::{Charset, ColorMode};
use error_stack::Report;
use proptest::prelude::*;
use test_exception::{lives_ok, subtest, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::child::in_child_with;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail};

use crate::seeded;

#[derive(Debug, thiserror::Error)]
#[error("disk full")]
struct Disk;

#[derive(Debug, thiserror::Error)]
#[error("cannot save src/own.rs:3")]
struct Saving;

#[derive(Debug)]
#[allow(dead_code)]
struct Traced {
    first: &'static str,
    backtrace: Backtrace,
    last: &'static str,
}

#[derive(Debug, snafu::Snafu)]
struct Snag {
    first: String,
    backtrace: snafu::Backtrace,
    #[snafu(implicit)]
    location: snafu::Location,
    last: String,
}

/// A word from each part of a trace. The last stands only in this file, which a snippet quotes.
const NOISE: &str = "traces|suite|rustc|core::|libc|clone3|RUST_|COLORBT|BACKTRACE|backtrace [(n]|\
                     Stack|Backtrace|Location|hidden|disabled|opaque|fancy|\\x1b|1b\\}|\\d\\d|expect";

pub fn under_each_setting(scenario: fn()) {
    for backtrace in ["0", "1", "full"] {
        in_child_with(&["--nocapture"], backtrace, scenario).succeeded();
    }
}

fn in_a_task(message: String) -> tokio::task::JoinError {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.block_on(runtime.spawn(async move { panic!("{message}") })).unwrap_err()
}

/// Shows the error as `unwrap` does: alone, in a `Vec`, in a string and in a `JoinError`.
fn shows_only<E: Debug>(words: &[&str], error: fn() -> E) {
    let alone = format!("{:?}", error());
    let joined = in_a_task(alone.clone());
    let id = format!("{}", joined.id());
    for text in [
        format!("{:?}", [error(), error()]),
        format!("{alone:?}"),
        format!("{joined}").replacen(&id, "1", 1),
        format!("{:?}", format!("{joined:?}")).replacen(&id, "1", 1),
        alone,
    ] {
        let text = format!("before {text}, after");
        for word in words.iter().chain(&["before", "after"]) {
            throws_ok!(panic!("{text}"), word);
        }
        fails!(throws_ok!(panic!("{text}"), regex(NOISE), "{text}"), "found: panic");
    }
    throws_ok!(fail(error()).unwrap(), words[0]);
    fails!(throws_ok!(fail(error()).unwrap(), "traces"), "found: panic");
}

const BOTH: &[&str] = &["disk full", "cannot save src/own.rs:3"];

#[test]
fn anyhow_and_eyre() {
    under_each_setting(|| {
        shows_only(BOTH, || anyhow::Error::new(Disk).context(Saving).context("outer"));
        shows_only(BOTH, || eyre::Report::new(Disk).wrap_err(Saving));
        let two = || [anyhow::anyhow!("first"), anyhow::anyhow!("second")];
        throws_ok!(panic!("{:?}", two()), eq("[first, second]"));
    });
}

#[test]
fn color_eyre() {
    under_each_setting(|| {
        color_eyre::config::HookBuilder::new().into_hooks().1.install().unwrap();
        let words = ["disk full", "cannot save src/own.rs:3", "Suggestion: free space"];
        shows_only(&words, || {
            // The snippet quotes this line: expect nothing of it.
            eyre::Report::new(Disk).wrap_err(Saving).suggestion("free space")
        });
    });
}

#[test]
fn error_stack() {
    under_each_setting(|| {
        for (charset, colour) in [
            (Charset::Utf8, ColorMode::Emphasis),
            (Charset::Utf8, ColorMode::Color),
            (Charset::Ascii, ColorMode::None),
        ] {
            Report::set_charset(charset);
            Report::set_color_mode(colour);
            shows_only(&["disk full", "cannot save src/own.rs:3", "on drive C"], || {
                Report::new(Disk).attach("on drive C").change_context(Saving).attach_opaque(1)
            });
        }
    });
}

#[test]
fn miette() {
    shows_only(&["disk full"], || miette::miette!("disk full"));
}

#[test]
fn a_backtrace_in_a_field() {
    under_each_setting(|| {
        let traced = || Traced { first: BOTH[0], backtrace: Backtrace::capture(), last: BOTH[1] };
        shows_only(BOTH, traced);
        shows_only(BOTH, || SnagSnafu { first: BOTH[0], last: BOTH[1] }.build());
        let snag = SnagSnafu { first: "disk full", last: "cannot save" }.build();
        for text in [
            format!("{:#?}", traced()),
            format!("{snag:#?}"),
            format!("disk full: {} cannot save", Backtrace::force_capture()),
            format!("disk full\n{}\ncannot save", Backtrace::force_capture()),
        ] {
            throws_ok!(fail(&text), regex("(?s)disk full.*cannot save"));
            fails!(throws_ok!(fail(&text), regex(NOISE), "{text}"), "found: Err");
        }
    });
}

#[test]
fn this_crates_own_reports() {
    under_each_setting(|| {
        let report = raw_report(|| {
            subtest!("rows", {
                lives_ok!(boom());
                lives_ok!(fail("the last row"));
            })
        });
        throws_ok!(fail(&report), regex("(?s)panic: boom.*the last row"));
        fails!(throws_ok!(fail(&report), regex(r"\.rs|::|clone3"), "{report}"), "found: Err");
    });
}

#[test]
fn span_traces() {
    under_each_setting(|| {
        let _subscriber = record_spans();
        let _span = tracing::info_span!("load", path = "missing.toml").entered();
        for text in [
            format!("{:?}", eyre::eyre!("disk full")),
            format!("{:?}", Report::new(Disk)),
            format!("disk full\n{}", tracing_error::SpanTrace::capture()),
        ] {
            throws_ok!(panic!("{text}"), "disk full");
            fails!(throws_ok!(panic!("{text}"), "missing.toml"), "it matches only a trace");
        }
    });
}

/// Installs color-eyre, and makes it and error-stack record spans while the value is kept.
pub fn record_spans() -> impl Sized {
    use tracing_subscriber::prelude::*;
    color_eyre::config::HookBuilder::new().into_hooks().1.install().unwrap();
    tracing_subscriber::registry().with(tracing_error::ErrorLayer::default()).set_default()
}

#[test]
fn lines_that_end_in_crlf() {
    let frames = Backtrace::force_capture();
    for heading in ["\n\nStack backtrace:\n", "\n"] {
        let text = format!("disk full{heading}{frames}").replace('\n', "\r\n");
        throws_ok!(fail(&text), eq("disk full\r\n"));
        fails!(throws_ok!(fail(&text), regex(NOISE), "{text}"), "found: Err");
    }
}

#[test]
fn a_match_may_reach_into_a_trace_on_purpose() {
    let text = "child failed: thread 'worker' (7) panicked at src/job.rs:3:9:\nno input";
    throws_ok!(fail(text), "thread 'worker'");
    throws_ok!(fail(text), "panicked at src/job.rs");
    throws_ok!(fail(text), regex(r"thread '\w+'.* panicked at .*\.rs:\d+"));
    throws_ok!(fail(text), eq(text));
    fails!(throws_ok!(fail(text), "worker"), "it matches only a trace");
    fails!(throws_ok!(fail(text), regex(".*job.*")), "it matches only a trace");
}

#[test]
fn causes_after_one_that_holds_a_trace() {
    let child = "child failed\nstack backtrace:\n   0: noise::a\n   1: noise::b\n   2: noise::c";
    let error = anyhow::anyhow!("disk_full").context(child).context("outer");
    let text = format!("{error:?}");
    throws_ok!(panic!("{text}"), "disk_full");
    fails!(throws_ok!(panic!("{text}"), "noise"), "it matches only a trace");
}

/// Traces in which every name is `noise`. Each may be followed by words on its last line.
const TRACES: [&str; 9] = [
    "\n\nStack backtrace:\n   0: noise::a\n             at ./noise.rs:1:2\n   1: _noise",
    "\n\nStack backtrace:\n   0: <noise::A<B, C> as noise::D>::e\n             at /no ise/noise.rs:7:9",
    "\nstack backtrace:\n   0:     0x55aa - noise::a::h01\n   1:     0x55ab - <fn() -> noise>::b",
    "\n\nLocation:\n    src/noise.rs:1:2",
    "\n\nLocation:\n   \u{1b}[35mnoise.rs\u{1b}[0m:\u{1b}[35m10\u{1b}[0m",
    "\n\n  ━━ BACKTRACE ━━\n     ⋮ 5 frames hidden ⋮\n   6: noise\n      at noise.rs:9\n         \
     8 │ \"noise\"\n         9 > noise()\n\nRun with RUST_BACKTRACE=full to include source snippets.",
    "\n├╴at src/noise.rs:13:44\n╰╴backtrace (1)\n\n━━━━\n\nbacktrace no. 1\n   0: noise::a",
    " Backtrace [{ fn: \"noise::<[u8]>::a\", file: \"noise.rs\", line: 1 }, { fn: \"noise\" }]",
    " Location { file: \"noise.rs\", line: 19, column: 32 }",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_word_is_lost_and_no_trace_is_matched(
        parts in prop::collection::vec(
            (
                "(, |\n|\n\n)(at |0: |   1: |\"|\\(|src/)?[a-mé]{1,6}(\\.rs|\\.rs:1:2|::b|\\\\|\\]|:)?",
                prop::option::of(prop::sample::select(&TRACES[..])),
            ),
            1..6,
        ),
        quoting in 0..3_usize,
    ) {
        let quote = |text: String| (0..quoting).fold(text, |text, _| format!("{text:?}"));
        let mut text = String::new();
        for (index, (words, trace)) in parts.iter().enumerate() {
            // Right after a frame, a numbered line would be the next frame.
            let lead = if words.starts_with("\n ") { ", then" } else { "" };
            text += &format!("{lead}{words} #{index}{}", trace.unwrap_or(""));
        }
        let text = quote(text);
        let passes = |expected: &str| {
            catch_unwind(AssertUnwindSafe(|| throws_ok!(fail(&text), expected))).is_ok()
        };
        for (index, (words, _)) in parts.iter().enumerate() {
            let words = quote(format!("<{} #{index}>", words.trim_start_matches('\n')));
            let words = &words[words.find('<').unwrap() + 1..words.rfind('>').unwrap()];
            prop_assert!(passes(words), "{:?} is lost in {:?}", words, text);
        }
        for noise in ["noise", "ise", "acktrace", "Location", "hidden", "snippets", "35m"] {
            prop_assert!(!passes(noise), "{:?} is matched in {:?}", noise, text);
        }
    }
}

#[test]
fn a_backtrace_in_the_alternate_form() {
    /// Hands its formatter on, so that `{:#}` reaches the trace.
    struct Traced(Backtrace);

    impl std::fmt::Display for Traced {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("disk full\n").and_then(|()| std::fmt::Display::fmt(&self.0, f))
        }
    }

    let save = || fail(Traced(Backtrace::force_capture()));
    throws_ok!(save(), eq("disk full\n"));
    fails!(throws_ok!(save(), "alternate_form"), "found: Err(Traced): disk full");
}

#[test]
fn frames_whose_names_have_no_path() {
    let frames = "{closure#0}\n             at ./src/config.rs:7:9\n   1: config::load";
    for text in [format!("disk full:    0: {frames}"), format!("disk full\nbacktrace: {frames}")] {
        throws_ok!(fail(&text), "disk full");
        fails!(throws_ok!(fail(&text), regex("config|closure")), "it matches only a trace");
    }
}

#[test]
fn a_trace_of_one_line_is_found_in_a_text_of_one_line() {
    for (text, word) in [
        ("  Warning: SpanTrace capture is Unsupported.", "capture"),
        ("\u{1b}[33mWarning: SpanTrace capture is Unsupported.", "capture"),
        ("thread 'main' panicked at src/config.rs:7:9:", "config"),
        ("|-at src/config.rs:7:9", "config"),
        ("├╴at src/config.rs:7:9", "config"),
        (r#"Location { file: "src/config.rs", line: 7, column: 9 }"#, "config"),
        (r"disk full\n\nStack backtrace:\n   0: config::load", "config"),
    ] {
        fails!(throws_ok!(fail(text), word), "it matches only a trace");
    }
}

/// The text is that of rootcause 0.13, which needs a newer Rust than the oldest that is supported.
#[test]
fn the_locations_in_the_tree_of_rootcause() {
    let tree = "\n ● outer\n ├ tests/timeout.rs:11\n │\n ├─ ● broken\n │  ╰ tests/timeout.rs:9\n \
                ╰─ ● torn\n    ├ tests/timeout.rs:10\n    ╰ see src/own.rs:3 too\n";
    fails!(throws_ok!(fail(tree), "timeout"), "matches only a trace");
    fails!(throws_ok!(fail(tree).unwrap(), "timeout"), "matches only a trace");
    throws_ok!(fail(tree), "outer" && "broken" && "torn" && "src/own.rs:3");
}
