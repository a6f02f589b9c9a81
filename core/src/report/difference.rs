//! Where two texts or two values first differ, and how far an expected part of a text matches.

use crate::catch::rendered::floor_boundary;

/// How many characters are quoted on each side of the difference.
const CONTEXT: usize = 40;

/// A shorter start or end of an expected text is likely to be in a message by chance.
const MIN_ANCHOR: usize = 4;

/// This many matching characters are a good part of an expected text, even if they are under half.
const PLENTY: usize = 20;

pub(super) fn first_difference(expected: &str, found: &str) -> String {
    let at = common_length(expected, found);
    let common = &expected[..at];
    let before = common.rsplit('\n').next().unwrap_or(common);
    let column = before.chars().count() + 1;
    let mut place = if expected.contains('\n') || found.contains('\n') {
        format!("at line {}, column {column}", common.matches('\n').count() + 1)
    } else {
        format!("at character {column}")
    };
    if !before.is_empty() {
        place += &format!(", after {}", ending(before));
    }
    both(&place, excerpt(&expected[at..]), excerpt(&found[at..]))
}

/// The longest start and the longest end of an expected text that a message contains.
pub(super) struct PartialMatch<'a> {
    expected: &'a str,
    message: &'a str,
    start: &'a str,
    end: &'a str,
}

impl<'a> PartialMatch<'a> {
    /// The match in the message that has most of `expected`, if that is a good part but not all.
    pub(super) fn best(expected: &'a str, messages: &'a [String]) -> Option<PartialMatch<'a>> {
        let cuts: Vec<usize> = expected.char_indices().map(|(at, _)| at).collect();
        let in_message = |message: &'a String| {
            // If a message contains a start or an end, it contains every shorter one too.
            let starts = cuts.partition_point(|&at| message.contains(&expected[..at]));
            let later = &cuts[starts - 1..];
            let end = later.get(later.partition_point(|&at| !message.contains(&expected[at..])));
            let end = end.map_or("", |&at| &expected[at..]);
            PartialMatch { expected, message, start: &expected[..later[0]], end }
        };
        let matched = |part: &PartialMatch<'_>| part.start.chars().chain(part.end.chars()).count();
        let incomplete = messages.iter().filter(|message| !message.contains(expected));
        let best = incomplete.map(in_message).rev().max_by_key(matched)?;
        (matched(&best) > cuts.len() / 2 || matched(&best) >= PLENTY).then_some(best)
    }

    /// What stands after the start that matches.
    pub(super) fn after_start(&self) -> Option<String> {
        let length = self.start.chars().count();
        let (_, rest) = self.message.split_once(self.start).filter(|_| length >= MIN_ANCHOR)?;
        let place = format!("at character {}, after {}", length + 1, ending(self.start));
        Some(both(&place, excerpt(&self.expected[self.start.len()..]), excerpt(rest)))
    }

    /// What stands before the end that matches.
    pub(super) fn before_end(&self) -> Option<String> {
        let length = self.end.chars().count();
        let (found, _) = self.message.split_once(self.end).filter(|_| length >= MIN_ANCHOR)?;
        let expected = self.expected.strip_suffix(self.end)?;
        Some(both(&format!("before {}", excerpt(self.end)), ending(expected), ending(found)))
    }
}

fn both(place: &str, expected: String, found: String) -> String {
    format!("{place}\nexpected {expected}\n   found {found}")
}

/// The last characters of `text`.
fn ending(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT - 1) {
        Some((start, _)) if start > 0 => format!("…{}", quoted(&text[start..])),
        _ if text.is_empty() => "the start of the text".to_owned(),
        _ => quoted(text),
    }
}

/// The start of `rest`, up to the end of its line.
fn excerpt(rest: &str) -> String {
    let Some(line) = rest.split_inclusive('\n').next() else {
        return "the end of the text".to_owned();
    };
    match line.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", quoted(&line[..end])),
        None => quoted(line),
    }
}

/// `text` as a string literal. One with a backslash is raw, so that the backslash is not doubled.
fn quoted(text: &str) -> String {
    if !text.contains('\\') || text.contains(char::is_control) {
        return format!("{text:?}");
    }
    let fence = if text.contains('"') { "#" } else { "" };
    format!("r{fence}\"{text}\"{fence}")
}

fn common_length(first: &str, second: &str) -> usize {
    let bytes = first.bytes().zip(second.bytes()).take_while(|(a, b)| a == b).count();
    floor_boundary(first, bytes)
}

/// The path to the first field that differs, such as `.rows[2].id`, and that field on both sides.
/// The values are in the `{:#?}` form. If a hand-written `Debug` has another layout, only the path
/// is lost.
pub(super) fn value_difference(sides: [&str; 2], first: &str, second: &str) -> Option<String> {
    let at = (first != second).then(|| common_length(first, second))?;
    let start = first[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let [first_line, second_line] = [first, second].map(|value| field(&value[start..], at - start));

    // For each open bracket: the step of the path that leads into it, whether it is a list, and how
    // many items it has had so far.
    let mut open: Vec<(String, bool, usize)> = Vec::new();
    let step =
        |open: &[(String, bool, usize)], line: &str| match (open.last(), line.split_once(": ")) {
            (Some((_, true, items)), _) => format!("[{items}]"),
            (Some(_), Some((name, _))) if !name.starts_with('"') || name.ends_with('"') => {
                format!(".{name}")
            }
            _ => String::new(),
        };
    for line in first[..start].lines().map(str::trim) {
        if line.starts_with(['}', ']', ')']) {
            open.pop();
        }
        if line.ends_with(['{', '[', '(']) {
            open.push((step(&open, line), line.ends_with('['), 0));
        } else if let Some((.., items)) = open.last_mut() {
            *items += 1;
        }
    }
    let mut path: String = open.iter().map(|(step, ..)| step.as_str()).collect();
    path += &step(&open, &first_line);
    let place = if path.is_empty() { "here".to_owned() } else { format!("at {path}") };
    let ([one, other], width) = (sides, sides[0].len().max(sides[1].len()));
    Some(format!("{place}\n{one:>width$} {first_line}\n{other:>width$} {second_line}"))
}

/// The first line of `rest`. A long one is cut down to its start and the part around the byte `at`.
fn field(rest: &str, at: usize) -> String {
    let (before, after) = (rest[..at].trim_start(), rest[at..].lines().next().unwrap_or(""));
    let nth = |text: &str, count: usize| text.char_indices().nth(count).map(|(at, _)| at);
    let mut text = match (nth(before, CONTEXT), before.char_indices().nth_back(CONTEXT - 1)) {
        (Some(head), Some((tail, _))) if head < tail => {
            format!("{}…{}", &before[..head], &before[tail..])
        }
        _ => before.to_owned(),
    };
    match nth(after, CONTEXT) {
        Some(end) => text.extend([&after[..end], "…"]),
        None => text.push_str(after),
    }
    text.trim_start().trim_end_matches(',').to_owned()
}
