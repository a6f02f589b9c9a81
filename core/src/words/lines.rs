//! Traces that take whole lines: those of std, anyhow, eyre, color-eyre, error-stack and this crate.
//!
//! Each `after_` function gives what is left of a line after the part that a library wrote. There
//! can be something: in a `Vec` of errors, the next one follows the last frame directly.

use std::ops::Range;

use super::{after_number, is_digit};

const CRASHED: &str = "The application panicked (crashed).";

const FOOTERS: [&str; 9] = [
    "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace",
    "note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.",
    "Backtrace omitted. Run with RUST_BACKTRACE=1 environment variable to display it.",
    "Run with COLORBT_SHOW_HIDDEN=1 environment variable to disable frame filtering.",
    "Run with RUST_BACKTRACE=full to include source snippets.",
    "Warning: SpanTrace capture is Unsupported.",
    "Ensure that you've setup a tracing-error ErrorLayer and the semver versions are compatible",
    "NOTE: If you're looking for the fancy error reports, install miette with the `fancy` feature, \
     or write your own and hook it up with miette::set_hook().",
    "<empty backtrace>",
];

pub(super) fn traces(text: &str) -> Vec<Range<usize>> {
    let mut cuts = Vec::new();
    // A cut starts where the last words ended, and so takes the empty lines before a trace.
    let (mut end_of_words, mut start) = (0, 0);
    let (mut in_frames, mut place_follows) = (false, false);
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        let (next, end) = (lines.peek().copied().unwrap_or(""), start + line.len());
        let frame = if in_frames { after_frame(line, next) } else { None };
        let frame = frame.or_else(|| is_heading(line.trim(), next).then_some(""));
        in_frames = frame == Some("");
        // The panic hook of color-eyre gives a place further down, and on the line of its label.
        let place = line.trim_start().strip_prefix("Location:").unwrap_or(line).trim_start();
        let place = place_follows.then(|| after_source(place)).flatten();
        let is_label = line.trim() == "Location:" && after_source(next.trim()).is_some();
        place_follows = is_label || line == CRASHED || (place_follows && place.is_none());
        let note = || place.or(is_label.then_some("")).or_else(|| after_note(line, next));
        if let Some(rest) = frame.or_else(note) {
            cuts.push(end_of_words..end - rest.len());
        } else if let Some(at) = first_frame(line, next) {
            cuts.push(if at == 0 { end_of_words } else { start + at }..end);
            in_frames = true;
        } else if let Some(parts) = thread_and_place(line) {
            cuts.extend(parts.map(|part| start + part.start..start + part.end));
        }
        if !line.trim_start().is_empty() {
            end_of_words = end;
        }
        start = end + 1;
    }
    cuts
}

/// Whether frames follow `line`. In this crate's reports, the first stands on it.
fn is_heading(line: &str, next: &str) -> bool {
    let numbered = line.strip_prefix("backtrace no. ").or(line.strip_prefix("span trace No. "));
    match line {
        "Stack backtrace:" | "stack backtrace:" => after_frame(next, "").is_some(),
        _ if line.starts_with('━') => {
            ["BACKTRACE", "SPANTRACE"].contains(&line.trim_matches(['━', ' ']))
        }
        _ if numbered.and_then(after_number) == Some("") => true,
        _ => line.strip_prefix("backtrace: ").is_some_and(|name| is_function(name, next)),
    }
}

/// Where a trace with no heading starts, as when an error's `Display` shows its `Backtrace`.
fn first_frame(line: &str, next: &str) -> Option<usize> {
    let second = next.trim_start().strip_prefix("1: ").map(after_address);
    let second = second.is_some_and(|name| is_function(name, ""));
    (second || after_at(next).is_some()).then_some(())?;
    let (before, name) = line.split_once("   0: ")?;
    is_function(after_address(name), next).then_some(before.len())
}

fn after_frame<'a>(whole: &'a str, next: &str) -> Option<&'a str> {
    let line = whole.trim_start();
    let indented = |rest: &str, width: usize| whole.len() - rest.len() >= width;
    match after_number(line) {
        Some(source) if source.starts_with(" │") || source.starts_with(" >") => Some(""),
        // A frame's number is right-aligned. In a span trace, the span's fields follow its name.
        Some(rest) if indented(rest, 4) && after_at(next).is_some() => Some(""),
        Some(rest) if indented(rest, 4) => Some(after_name(after_address(rest.strip_prefix(':')?))),
        _ if line.starts_with('⋮') || line.starts_with("[... omitted ") => Some(""),
        // An inlined frame has no number, and nor has one in this crate's reports.
        _ if indented(line, 6) && !line.is_empty() && after_name(line).is_empty() => Some(""),
        _ => after_at(whole),
    }
}

/// In the full form, an address comes before a frame's name.
fn after_address(frame: &str) -> &str {
    let frame = frame.trim_start();
    frame.split_once(" - ").filter(|_| frame.starts_with("0x")).map_or(frame, |(_, name)| name)
}

/// Reads a frame's second line.
fn after_at(line: &str) -> Option<&str> {
    let place = line.strip_prefix("    ")?.trim_start().strip_prefix("at ")?;
    after_place(place).or(place.ends_with(":<unknown line>").then_some(""))
}

/// Reads a place or a footer that stands outside any frames.
fn after_note<'a>(whole: &'a str, next: &str) -> Option<&'a str> {
    let line = whole.trim_start();
    if line.starts_with('━') && line.trim_start_matches('━').is_empty() && next.trim().is_empty()
    {
        return Some("");
    }
    let in_tree = line.trim_start_matches(['│', '|', '├', '╰', ' ']);
    if let Some(leaf) = in_tree.strip_prefix(['╴', '-']).filter(|_| in_tree.len() < line.len()) {
        return after_leaf(leaf);
    }
    let in_subtest = || line.strip_prefix("test ").and_then(after_number)?.strip_prefix(", at ");
    let in_report = line.strip_prefix("at: ").filter(|_| whole.starts_with("       "));
    match in_report.or_else(in_subtest) {
        Some(place) => after_source(place),
        None => FOOTERS.iter().find_map(|footer| line.strip_prefix(footer)),
    }
}

/// Reads a leaf that error-stack itself adds to its tree.
fn after_leaf(leaf: &str) -> Option<&str> {
    if let Some(place) = leaf.strip_prefix("at ") {
        return after_source(place);
    }
    if let Some(rest) = after_number(leaf) {
        let rest = rest.strip_prefix(" additional opaque attachment")?;
        return Some(rest.strip_prefix('s').unwrap_or(rest));
    }
    let rest = leaf.strip_prefix("backtrace ").or(leaf.strip_prefix("span trace "))?;
    let counted = || rest.strip_prefix("with ").and_then(after_number)?.strip_prefix(" frames ");
    after_number(counted().unwrap_or(rest).strip_prefix('(')?)?.strip_prefix(')')
}

/// The name and the place in `thread 'name' (7) panicked at src/main.rs:1:2:`. A stack overflow
/// has a name too. The line may start with what the code printed last.
fn thread_and_place(line: &str) -> Option<[Range<usize>; 2]> {
    let (quote, _) = line.match_indices('\'').find(|&(at, _)| line[..at].ends_with("thread "))?;
    if let Some(before) = line.strip_suffix("has overflowed its stack") {
        return Some([quote..before.len(), line.len()..line.len()]);
    }
    let verb = quote + line[quote..].find(" panicked at ")? + 1;
    let place = verb + "panicked at ".len();
    Some([quote..verb, place..line.len() - after_place(&line[place..])?.len()])
}

/// Reads `path:line` or `path:line:column`.
fn after_place(text: &str) -> Option<&str> {
    let (at, _) = text.match_indices(':').find(|&(at, _)| text[at + 1..].starts_with(is_digit))?;
    let rest = after_number(&text[at + 1..])?;
    Some(rest.strip_prefix(':').and_then(after_number).unwrap_or(rest))
}

/// Like `after_place`, for a Rust file alone. An error's own words can name a place too.
fn after_source(text: &str) -> Option<&str> {
    let rest = after_place(text)?;
    let path = text[..text.len() - rest.len()].trim_end_matches(|c: char| is_digit(c) || c == ':');
    path.ends_with(".rs").then_some(rest)
}

/// Reads a function's name, which has spaces and commas only inside its brackets.
fn after_name(text: &str) -> &str {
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

/// With `debug = "line-tables-only"` a name may lack its path, and then its place follows.
fn is_function(name: &str, next: &str) -> bool {
    after_name(name).is_empty() && (name.contains("::") || after_at(next).is_some())
}
