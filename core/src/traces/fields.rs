//! The `Debug` forms of std's `Backtrace` and `Location`, which appear as fields of an error.

use std::ops::Range;

use super::after_number;

/// What a `Backtrace` shows in place of its frames when `RUST_BACKTRACE` is off.
const DISABLED: &str = "<disabled>";

pub(super) fn find(text: &str) -> Vec<Range<usize>> {
    let mut traces = Vec::new();
    // Each form is found by its bracket, since a search for one character is fast in a debug build.
    for (bracket, name, after_contents) in [
        ('[', "Backtrace ", after_frames as fn(&str) -> Option<&str>),
        ('{', "Location ", after_location),
    ] {
        for (at, _) in text.match_indices(bracket).filter(|&(at, _)| text[..at].ends_with(name)) {
            let rest = after_contents(&text[at + 1..]);
            traces.extend(rest.map(|rest| at - name.len()..text.len() - rest.len()));
        }
    }
    // The word alone proves nothing, so it must be the field `backtrace` inside a struct's braces.
    let (mut opened, mut closed, mut counted) = (0, 0, 0);
    for (at, _) in text.match_indices('<') {
        if text[..at].ends_with(" backtrace: ") && text[at..].starts_with(DISABLED) {
            opened += text[counted..at].matches('{').count();
            closed += text[counted..at].matches('}').count();
            counted = at;
            traces.extend((opened > closed).then_some(at..at + DISABLED.len()));
        }
    }
    traces
}

/// Reads `{ fn: "name", file: "path", line: 7 }, ..]`, with at least one frame.
fn after_frames(mut rest: &str) -> Option<&str> {
    loop {
        let frame = after_word(rest, "{ fn:")?;
        rest = after_word(frame, "<unknown>").or_else(|| after_string(frame))?;
        if let Some(file) = after_word(rest, ", file:") {
            rest = after_string(file)?;
        }
        rest = after_numbers(rest)?;
        rest = rest.strip_prefix(',').unwrap_or(rest);
        if let Some(rest) = after_word(rest, "]") {
            return Some(rest);
        }
    }
}

/// Reads `file: "path.rs", line: 7, column: 9 }`. A parser's own `Location` names another file.
fn after_location(fields: &str) -> Option<&str> {
    let rest = after_string(after_word(fields, "file:")?)?;
    let is_rust_file = fields[..fields.len() - rest.len()].ends_with(".rs\"");
    after_numbers(rest).filter(|_| is_rust_file)
}

/// Reads any fields like `, line: 7`, and the closing brace.
fn after_numbers(mut rest: &str) -> Option<&str> {
    while let Some(field) = after_word(rest, ",") {
        let value = ["line:", "column:", "col:"].iter().find_map(|name| after_word(field, name));
        rest = value.map_or(Some(field), |value| after_number(value.trim_start()))?;
    }
    after_word(rest, "}")
}

fn after_string(text: &str) -> Option<&str> {
    Some(after_word(text, "\"")?.split_once('"')?.1)
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.trim_start().strip_prefix(word)
}
