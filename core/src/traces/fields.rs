//! The `Debug` forms of std's `Backtrace` and `Location`, which appear as fields of an error.

use std::ops::Range;

use super::{after_number, Found};

/// What a `Backtrace` shows in place of its frames when `RUST_BACKTRACE` is off.
const DISABLED: &str = "<disabled>";

/// What stands before the name of a frame's function.
const NAME: &str = "{ fn: \"";

pub(super) fn find(text: &str, found: &mut Found) {
    found.notes.extend(values(text, "Location ", '{', after_location));
    for frames in values(text, "Backtrace ", '[', after_frames) {
        let names = text[frames.clone()].match_indices(NAME).filter_map(|(at, _)| {
            let start = frames.start + at + NAME.len();
            Some(start..start + text[start..].find('"')?)
        });
        found.names.extend(names);
        found.frames.push(frames);
    }
    // The word alone proves nothing, so it must be the field `backtrace` inside a struct's braces.
    let (mut opened, mut closed, mut counted) = (0, 0, 0);
    for (at, _) in text.match_indices('<') {
        if text[..at].ends_with(" backtrace: ") && text[at..].starts_with(DISABLED) {
            opened += text[counted..at].matches('{').count();
            closed += text[counted..at].matches('}').count();
            counted = at;
            found.frames.extend((opened > closed).then_some(at..at + DISABLED.len()));
        }
    }
}

/// Each value that is `name`, `bracket`, and what `after_contents` reads. It is found by its bracket, since
/// a search for one character is fast in a debug build.
fn values<'a>(
    text: &'a str,
    name: &'a str,
    bracket: char,
    after_contents: fn(&str) -> Option<&str>,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let brackets = text.match_indices(bracket).filter(move |&(at, _)| text[..at].ends_with(name));
    brackets.filter_map(move |(at, _)| {
        Some(at - name.len()..text.len() - after_contents(&text[at + 1..])?.len())
    })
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
