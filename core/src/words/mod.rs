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
    without_traces(text, MAX_QUOTING).map_or(Cow::Borrowed(text), Cow::Owned)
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
