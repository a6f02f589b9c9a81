//! An error's own words: its text without the traces, places and snippets that libraries add.
//!
//! Function names, file names and quoted source would match an expectation by accident, and only
//! under some settings of `RUST_BACKTRACE`.
//!
//! No library promises its layout, so all that this crate knows of layouts is in this module, and
//! `tests/tests/suite/traces.rs` holds it against the real crates. If a layout changes, that trace
//! can match again. Each step reads the text a fixed number of times.

mod fields;
mod lines;
mod quoted;

use std::borrow::Cow;
use std::ops::Range;

/// How many layers of `Debug` quoting are looked through.
const MAX_QUOTING: usize = 4;

/// `text` itself, if it holds no trace. Otherwise the library's colours go too.
pub(crate) fn own_words(text: &str) -> Cow<'_, str> {
    if is_plain(text.as_bytes()) {
        return Cow::Borrowed(text);
    }
    without_traces(text, MAX_QUOTING).map_or(Cow::Borrowed(text), Cow::Owned)
}

/// A trace has lines, escaped lines, brackets, a thread's name or the word "backtrace".
fn is_plain(mut text: &[u8]) -> bool {
    while let [first, rest @ ..] = text {
        match first {
            b'\n' | b'\\' | b'[' | b'{' | b'<' | b'\'' => return false,
            b'k' if rest.starts_with(b"trace") => return false,
            _ => text = rest,
        }
    }
    true
}

fn without_traces(text: &str, layers: usize) -> Option<String> {
    let plain = without(text, colours(text));
    let text = plain.as_deref().unwrap_or(text);
    let mut words = without(text, lines::traces(text));
    if layers > 0 {
        let rest = words.as_deref().unwrap_or(text);
        words = quoted::rewrite(rest, &|inner| without_traces(inner, layers - 1)).or(words);
    }
    let rest = words.as_deref().unwrap_or(text);
    without(rest, fields::traces(rest)).or(words)
}

/// `None` if there is nothing to cut. The cuts are in the order of their starts.
fn without(text: &str, cuts: Vec<Range<usize>>) -> Option<String> {
    cuts.first()?;
    let (mut kept, mut done) = (String::new(), 0);
    for cut in cuts {
        kept.push_str(&text[done..cut.start.max(done)]);
        done = cut.end.max(done);
    }
    Some(kept + &text[done..])
}

fn colours(text: &str) -> Vec<Range<usize>> {
    let colour = |(at, _): (usize, &str)| {
        let codes = text[at + 1..].strip_prefix('[')?;
        let after = codes.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        Some(at..text.len() - after.strip_prefix('m')?.len())
    };
    text.match_indices('\u{1b}').filter_map(colour).collect()
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// What follows the digits with which `text` starts.
fn after_number(text: &str) -> Option<&str> {
    text.starts_with(is_digit).then(|| text.trim_start_matches(is_digit))
}

/// The text of the panic that tokio's `JoinError` quotes, if `message` shows one.
pub(crate) fn task_panic(message: &str) -> Option<String> {
    let (at, _) = message.match_indices('"').find(|&(at, _)| {
        let before = &message[..at];
        let before_id = before.strip_suffix("), ").map(|id| id.trim_end_matches(is_digit));
        before.ends_with(" panicked with message ")
            || before_id.is_some_and(|before| before.ends_with("JoinError::Panic(Id("))
    })?;
    quoted::pieces(&message[at + 1..]).next().map(quoted::unescape)
}

/// Whether an error is tokio's `JoinError` for a task that panicked, and was not cancelled.
pub(crate) fn is_task_panic(type_name: &str, message: &str) -> bool {
    let after_id = message.strip_prefix("task ").and_then(after_number);
    type_name.ends_with("::JoinError") && after_id.is_some_and(|rest| rest.starts_with(" panicked"))
}
