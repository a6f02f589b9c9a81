//! Lists of stack frames, as std, anyhow, eyre, color-eyre, error-stack and this crate write them.
//!
//! A list is a trace if it stands under a library's heading, or if its frames are plainly Rust's.
//! Any other numbered list, such as anyhow's list of causes, is the error's own words.

use std::ops::Range;

use super::lines::Line;
use super::{after_number, after_rust_location, split_location, Found};

/// How std starts its first frame. The number is right-aligned in four columns.
const FIRST_FRAME: &str = "   0: ";
const NUMBER_WIDTH: usize = 4;

/// A frame without a number has its name where the others have theirs, or further in.
const NAME_COLUMN: usize = FIRST_FRAME.len();

/// How many columns after a frame's colon std writes its `at`: in the short form, and in the full
/// form, which has an address before the name.
const LOCATION_COLUMNS: [usize; 2] = [9, 11 + 2 * size_of::<usize>()];

/// A function that is on the stack of every thread that std starts. It is the proof in a build
/// without debug information, where frames have no locations.
pub(crate) const THREAD_ENTRY: &str = "__rust_begin_short_backtrace";

/// What std shows for a `Backtrace` that has no frames.
const NO_FRAMES: [&str; 2] = ["disabled backtrace", "unsupported backtrace"];

pub(super) fn find(text: &str, found: &mut Found) {
    let mut next = Some(Line::first(text));
    while let Some(mut line) = next {
        if let Some(mut list) = List::starting_at(line) {
            while list.read_next_line().is_some() {}
            list.take_eyres_line_break(text);
            if list.is_trace {
                found.frames.push(list.range);
                found.names.extend(list.names);
            }
            line = list.last_line;
        }
        found.frames.extend(missing_frames(line).into_iter().flatten());
        next = line.next_possible_start();
    }
}

/// Finds std's words for a backtrace without frames, on the line after `line`. Frames would have
/// ended in a line break, so one break is left, and the error's words are the same either way.
fn missing_frames(line: Line<'_>) -> Option<impl Iterator<Item = Range<usize>>> {
    let next = line.next()?;
    let rest = NO_FRAMES.iter().find_map(|words| next.text.trim_start().strip_prefix(words))?;
    let first = if after_heading(line).is_some() { line } else { next };
    let ranges = [first.start_of_separator()..line.offset_of(""), next.start..next.offset_of(rest)];
    // The line may also be the last of a quoted string.
    (rest.is_empty() || rest.starts_with('"'))
        .then(|| ranges.into_iter().filter(|range| !range.is_empty()))
}

/// A list of frames, as far as it has been read.
struct List<'a> {
    range: Range<usize>,
    last_line: Line<'a>,
    /// The number of the latest frame, and the column of the colon after it.
    last_frame: Option<(usize, usize)>,
    is_trace: bool,
    names: Vec<Range<usize>>,
}

impl<'a> List<'a> {
    fn starting_at(line: Line<'a>) -> Option<List<'a>> {
        let range = line.start_of_separator()..line.offset_of("");
        let mut list =
            List { range, last_line: line, last_frame: None, is_trace: true, names: Vec::new() };
        if let Some(first_frame) = after_heading(line) {
            return list.read(first_frame).map(|()| list);
        }
        // In a report of this crate, the first frame stands on the line of its label.
        if let Some(name) = line.text.trim_start().strip_prefix("backtrace: ") {
            list.add_name(line, name);
            return (line.start > 0 && is_function(name, line.next_text())).then_some(list);
        }
        // An error's `Display` may write a `Backtrace` with no heading, even after its own words.
        let (words, name) = split_first_frame(line.text)?;
        if !words.trim_start().is_empty() {
            list.range.start = line.start + words.len();
        }
        (list.last_frame, list.is_trace) = (Some((0, NUMBER_WIDTH)), false);
        list.add_name(line, name);
        after_name(name).is_empty().then_some(list)
    }

    /// Notes the name with which `rest`, the end of `line`, starts.
    fn add_name(&mut self, line: Line<'a>, rest: &str) {
        self.names.push(line.offset_of(rest)..line.offset_of(after_name(rest)));
    }

    /// Returns `None` at the end of the list. Words may follow the last frame on its line, as the
    /// next error of a `Vec` does.
    fn read_next_line(&mut self) -> Option<()> {
        let next =
            self.last_line.next().filter(|_| self.range.end == self.last_line.offset_of(""))?;
        if split_first_frame(next.text).is_some() && !is_quoted_source(next.text.trim_start()) {
            return None;
        }
        self.read(next)
    }

    /// eyre, which writes its location before the list, leaves std's line break after the last
    /// frame. anyhow trims it, so a break after any other list is the user's.
    fn take_eyres_line_break(&mut self, text: &str) {
        let mut earlier_lines = text[..self.range.start].rsplit('\n');
        let is_eyres = earlier_lines.nth(1).is_some_and(|line| line.trim() == "Location:");
        if is_eyres && self.range.end == self.last_line.offset_of("") {
            self.range.end = self.last_line.next().map_or(self.range.end, |next| next.start);
        }
    }

    /// Adds `line` if it continues the list.
    fn read(&mut self, line: Line<'a>) -> Option<()> {
        let text = line.text.trim_start();
        let indent = line.text.len() - text.len();
        let rest = if let Some(name) = after_number(text).and_then(|rest| rest.strip_prefix(": ")) {
            let colon = line.text.len() - name.len() - ": ".len();
            let number: usize = line.text[indent..colon].parse().ok()?;
            if colon < NUMBER_WIDTH || self.last_frame.is_some_and(|(last, _)| number <= last) {
                return None;
            }
            self.last_frame = Some((number, colon));
            self.is_trace |= name.contains(THREAD_ENTRY);
            self.add_name(line, name);
            // In a span trace, the span's fields follow its name.
            after_at(line.next_text()).map_or_else(|| after_name(name), |_| "")
        } else if let Some(rest) = after_at(line.text) {
            let is_aligned = |(_, colon)| LOCATION_COLUMNS.iter().any(|gap| colon + gap == indent);
            self.is_trace |=
                self.last_frame.is_some_and(is_aligned) && after_rust_location(text).is_some();
            rest
        } else {
            // An inlined frame has no number, and no frame has one in a report of this crate.
            let is_unnumbered = indent >= NAME_COLUMN
                && match self.last_frame {
                    Some(_) => is_function(text, line.next_text()),
                    None => !text.is_empty() && after_name(text).is_empty(),
                };
            if is_unnumbered {
                self.add_name(line, text);
            }
            (is_unnumbered || is_detail(text, line.next_text())).then_some("")?
        };
        (self.last_line, self.range.end) = (line, line.offset_of(rest));
        Some(())
    }
}

/// If `line` starts a library's heading, returns the line on which the frames should start.
fn after_heading(line: Line<'_>) -> Option<Line<'_>> {
    let is_error_stacks = |text: &str| {
        let number = text.strip_prefix("backtrace no. ").or(text.strip_prefix("span trace No. "));
        number.and_then(after_number) == Some("")
    };
    let is_color_eyres =
        |text: &str| matches!(text.trim_matches('━'), " BACKTRACE " | " SPANTRACE ");
    match line.text.trim() {
        "Stack backtrace:" | "stack backtrace:" => line.next(),
        text if is_error_stacks(text) => line.next(),
        text if text.starts_with('━') && is_color_eyres(text) => line.next_with_text(),
        // error-stack draws a rule above its first heading.
        text if !text.is_empty() && text.trim_start_matches(['━', '=']).is_empty() => {
            line.next_with_text().filter(|next| is_error_stacks(next.text.trim()))?.next()
        }
        _ => None,
    }
}

/// Splits a line around the number of a first frame.
fn split_first_frame(line: &str) -> Option<(&str, &str)> {
    // A search for one character is fast even in a debug build.
    let mut ends = line.rmatch_indices(':').map(|(colon, _)| colon + ": ".len());
    let end = ends.find(|&end| line.get(..end).is_some_and(|text| text.ends_with(FIRST_FRAME)))?;
    Some((&line[..end - FIRST_FRAME.len()], &line[end..]))
}

/// Whether a line is a span's fields, quoted source code, or a remark in place of some frames.
fn is_detail(text: &str, next_line: &str) -> bool {
    (text.starts_with("with ") && after_at(next_line).is_some())
        || is_quoted_source(text)
        || ["⋮ ", "[... omitted ", "<empty backtrace>"].iter().any(|start| text.starts_with(start))
}

/// color-eyre quotes the code around each frame under `RUST_BACKTRACE=full`.
fn is_quoted_source(text: &str) -> bool {
    after_number(text).is_some_and(|rest| rest.starts_with(" │") || rest.starts_with(" >"))
}

/// Reads the line that gives a frame's location.
fn after_at(line: &str) -> Option<&str> {
    let location = line.strip_prefix("    ")?.trim_start().strip_prefix("at ")?;
    let unknown = location.ends_with(":<unknown line>").then_some("");
    split_location(location).map(|(_, rest)| rest).or(unknown)
}

/// With `debug = "line-tables-only"` a name may lack its path, and then its location follows.
fn is_function(name: &str, next_line: &str) -> bool {
    after_name(name).is_empty() && (name.contains("::") || after_at(next_line).is_some())
}

/// Reads a function's name, which has spaces and commas only inside its brackets. In the full form
/// of a trace, an address comes first.
fn after_name(frame: &str) -> &str {
    let with_address = frame.split_once(" - ").filter(|_| frame.trim_start().starts_with("0x"));
    let text = with_address.map_or(frame, |(_, name)| name);
    let mut depth = 0_usize;
    let end = text.char_indices().find(|&(at, c)| {
        match c {
            '<' | '(' | '[' | '{' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' | ')' | ']' | '}' if depth > 0 => depth -= 1,
            _ => return depth == 0 && !(c.is_alphanumeric() || "_:$.@".contains(c)),
        }
        false
    });
    end.map_or("", |(at, _)| &text[at..])
}
