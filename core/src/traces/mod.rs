//! Finding the backtraces and source locations that libraries add to an error's text.
//!
//! A function or file name in a trace would match an expectation by accident, and only under some
//! settings of `RUST_BACKTRACE`. Text counts as a trace only on proof: a library's own heading, or
//! a layout that is plainly Rust's. When in doubt, it is the error's own words.
//!
//! No library promises its layout, so all that decides a verdict is in this module, and the suite
//! checks it against the real crates. If a layout changes, that trace can match again.
//! Every search here takes linear time.

pub(crate) mod debug_form;
mod escapes;
mod fields;
mod frames;
mod lines;
mod notes;
pub(crate) mod task;

use std::borrow::Cow;
use std::ops::Range;

use escapes::{backslash_escapes, colour_codes, decode, source_ranges, Escape};
pub(crate) use frames::THREAD_ENTRY;

/// How many layers of `Debug` quoting are looked through.
pub(crate) const MAX_QUOTING: usize = 4;

/// The byte ranges of what one layer of a text holds.
#[derive(Default)]
struct Found {
    /// The lists of frames.
    frames: Vec<Range<usize>>,
    /// Every other trace, such as a location.
    notes: Vec<Range<usize>>,
    /// The names of functions and threads in any of those.
    names: Vec<Range<usize>>,
}

/// Picks some of the ranges.
type Pick = fn(Found) -> Vec<Range<usize>>;

/// The byte ranges of the traces in `text`, in order and without overlaps.
pub(crate) fn find(text: &str) -> Vec<Range<usize>> {
    let mut traces = find_picked(text, |found| [found.frames, found.notes].concat());
    // A library that colours its traces has coloured the error's words too. The digits of those
    // codes must not match either.
    if traces.iter().any(|trace| colour_codes(&text[trace.clone()]).next().is_some()) {
        traces.extend(colour_codes(text).map(|code| code.range));
    }
    merge(traces)
}

/// Like `find`, for the lists of frames alone.
pub(crate) fn find_frames(text: &str) -> Vec<Range<usize>> {
    find_picked(text, |found| found.frames)
}

fn find_picked(text: &str, pick: Pick) -> Vec<Range<usize>> {
    if is_plain(text) {
        return Vec::new();
    }
    source_ranges(find_in_layers(&without_colours(text), pick, MAX_QUOTING), colour_codes(text))
}

/// Whether `text` cannot hold a trace, which is true of most messages. Those then skip the searches,
/// which would take most of the run time of a passing assertion.
///
/// A trace is a fixed remark, or else it has a line break, an escape, a bracket, a quoted thread
/// name, or a branch of error-stack's tree, which is `|` or is not ASCII.
fn is_plain(text: &str) -> bool {
    // In a debug build, an iterator would make three calls for each byte.
    let mut rest = text.as_bytes();
    while let [byte, later @ ..] = rest {
        if matches!(*byte, b'\n' | b'\\' | b'[' | b'{' | b'\'' | b'|' | 0x80..) {
            return false;
        }
        rest = later;
    }
    notes::after_remark(text).is_none()
}

pub(crate) fn without_colours(text: &str) -> Cow<'_, str> {
    decode(text, colour_codes(text))
}

/// Like `without_colours`, but a code that `Debug` has escaped belongs to a value, and stays.
pub(crate) fn without_terminal_colours(text: &str) -> Cow<'_, str> {
    decode(text, colour_codes(text).filter(|code| text[code.range.start..].starts_with('\u{1b}')))
}

/// `text` without the names of the functions and threads in its traces.
pub(crate) fn without_names(text: &str) -> Cow<'_, str> {
    remove(text, &find_picked(text, |found| found.names))
}

/// `text` without its traces.
pub(crate) fn own_words(text: &str) -> Cow<'_, str> {
    remove(text, &find(text))
}

/// `text` without the given ranges, which are in order and do not overlap.
pub(crate) fn remove<'a>(text: &'a str, ranges: &[Range<usize>]) -> Cow<'a, str> {
    decode(text, ranges.iter().map(|range| Escape { range: range.clone(), meaning: None }))
}

/// `Debug` puts a string's whole trace on one line, with `\n` in it. So this looks at `text` as it
/// is, and again with each layer of escapes undone.
fn find_in_layers(text: &str, pick: Pick, layers: usize) -> Vec<Range<usize>> {
    let mut found = Found::default();
    frames::find(text, &mut found);
    notes::find(text, &mut found);
    fields::find(text, &mut found);
    let mut traces = pick(found);
    if let (Cow::Owned(unescaped), 1..) = (decode(text, backslash_escapes(text)), layers) {
        let inner = find_in_layers(&unescaped, pick, layers - 1);
        traces.extend(source_ranges(inner, backslash_escapes(text)));
    }
    merge(traces)
}

/// Sorts the ranges, and joins those that touch or overlap.
fn merge(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

// Each `after_` function in this module reads one thing from the start of a text. It returns what
// follows that thing, or `None` if the text starts with something else.

fn after_number(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

/// Reads `path:line` or `path:line:column`, and returns the path too.
fn split_location(text: &str) -> Option<(&str, &str)> {
    let (colon, rest) =
        text.match_indices(':').find_map(|(at, _)| Some((at, after_number(&text[at + 1..])?)))?;
    Some((&text[..colon], rest.strip_prefix(':').and_then(after_number).unwrap_or(rest)))
}

/// Reads a location in a Rust file. One in any other file is likely to be the error's own.
fn after_rust_location(text: &str) -> Option<&str> {
    split_location(text).filter(|(path, _)| path.ends_with(".rs")).map(|(_, rest)| rest)
}
