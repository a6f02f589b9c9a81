//! Traces that are a field of an error's `Debug` or `Display` form: std's `Backtrace` and
//! `Location`, which snafu uses too.

use std::ops::Range;

use super::after_number;

pub(super) fn traces(text: &str) -> Vec<Range<usize>> {
    let mut cuts = Vec::new();
    // A search for one character is fast in a debug build too, so each shape is found by one.
    let mut find = |anchor: char, before: &str, after: fn(&str) -> Option<&str>| {
        for (at, _) in text.match_indices(anchor).filter(|&(at, _)| text[..at].ends_with(before)) {
            if let Some(rest) = after(&text[at + 1..]) {
                cuts.push(at - before.len()..text.len() - rest.len());
            }
        }
    };
    find('[', "Backtrace ", after_frames);
    find('{', "Location ", after_location);
    find('>', "<disabled", ends_field);
    find('>', "<unsupported", ends_field);
    find('k', "disabled bac", |rest| rest.strip_prefix("trace"));
    find('k', "unsupported bac", |rest| rest.strip_prefix("trace"));
    cuts.sort_by_key(|cut| cut.start);
    cuts
}

/// Reads `{ fn: "name", file: "path", line: 7 }, ..]`.
fn after_frames(mut rest: &str) -> Option<&str> {
    while let Some(frame) = after_word(rest, "{ fn:") {
        rest = after_word(frame, "<unknown>").or_else(|| after_string(frame))?;
        if let Some(file) = after_word(rest, ", file:") {
            rest = after_string(file)?;
        }
        rest = after_numbers(rest)?;
        rest = rest.strip_prefix(',').unwrap_or(rest);
    }
    after_word(rest, "]")
}

/// Reads `file: "path.rs", line: 7, column: 9 }`. A parser's own `Location` names another file.
fn after_location(fields: &str) -> Option<&str> {
    let rest = after_string(after_word(fields, "file:")?)?;
    fields[..fields.len() - rest.len()].ends_with(".rs\"").then(|| after_numbers(rest))?
}

/// Reads any fields like `, line: 7`, and the closing brace.
fn after_numbers(mut rest: &str) -> Option<&str> {
    while let Some(field) = after_word(rest, ",") {
        let value = ["line:", "column:", "col:"].iter().find_map(|name| after_word(field, name));
        rest = value.map_or(Some(field), |value| after_number(value.trim_start()))?;
    }
    after_word(rest, "}")
}

fn ends_field(rest: &str) -> Option<&str> {
    (rest.starts_with([',', ')', ']']) || rest.starts_with(" }")).then_some(rest)
}

fn after_string(text: &str) -> Option<&str> {
    Some(after_word(text, "\"")?.split_once('"')?.1)
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.trim_start().strip_prefix(word)
}
