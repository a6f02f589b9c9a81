//! What libraries add outside a list of frames: a location, a thread's name, or a fixed remark.

use std::iter;
use std::ops::Range;

use super::lines::Line;
use super::{after_number, after_rust_location, Found};

/// The remarks of std, color-eyre and miette, with the shortest first. Most come and go with
/// `RUST_BACKTRACE`.
const REMARKS: [&str; 8] = [
    "Warning: SpanTrace capture is Unsupported.",
    "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace",
    "note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.",
    "Backtrace omitted. Run with RUST_BACKTRACE=1 environment variable to display it.",
    "Run with COLORBT_SHOW_HIDDEN=1 environment variable to disable frame filtering.",
    "Run with RUST_BACKTRACE=full to include source snippets.",
    "Ensure that you've setup a tracing-error ErrorLayer and the semver versions are compatible",
    "NOTE: If you're looking for the fancy error reports, install miette with the `fancy` feature, \
     or write your own and hook it up with miette::set_hook().",
];

pub(super) fn find(text: &str, found: &mut Found) {
    // A labelled location is a trace only in a report of this crate, or of color-eyre's panic hook.
    let mut in_report = false;
    for line in iter::successors(Some(Line::first(text)), |line| line.next_possible_start()) {
        let text = line.text.trim_start();
        let rest = after_remark(text)
            .or_else(|| after_error_stack_leaf(text))
            .or_else(|| after_rootcause_location(text))
            .or_else(|| after_labelled_location(line.text).filter(|_| in_report));
        if let Some(end) =
            rest.map(|rest| line.offset_of(rest)).or_else(|| end_of_eyre_location(line))
        {
            found.notes.push(line.start_of_separator()..end);
        } else if let Some((name, location)) = thread_and_location(line) {
            found.names.push(name.clone());
            found.notes.extend(iter::once(name).chain(location));
        }
        in_report |= text.ends_with("The application panicked (crashed).")
            || text.match_indices('!').any(|(at, _)| text[at..].starts_with("! failed"));
    }
}

pub(super) fn after_remark(text: &str) -> Option<&str> {
    if text.len() < REMARKS[0].len() {
        return None;
    }
    let text = text.trim_start();
    REMARKS.iter().find_map(|remark| text.strip_prefix(remark))
}

fn after_labelled_location(line: &str) -> Option<&str> {
    let text = line.trim_start();
    let in_subtest = || text.strip_prefix("test ").and_then(after_number)?.strip_prefix(", at ");
    let in_assertion = text.strip_prefix("at: ").filter(|_| line.starts_with("       "));
    after_rust_location(in_assertion.or(line.strip_prefix("Location: ")).or_else(in_subtest)?)
}

/// eyre writes an empty line, `Location:`, and the location on a line of its own.
fn end_of_eyre_location(line: Line<'_>) -> Option<usize> {
    let is_label = line.text.trim_start() == "Location:" && line.follows_empty_line();
    let location = line.next().filter(|_| is_label)?;
    Some(location.offset_of(after_rust_location(location.text.strip_prefix("   ")?)?))
}

/// Reads a leaf that error-stack itself adds to its tree, in Unicode or in ASCII.
fn after_error_stack_leaf(text: &str) -> Option<&str> {
    let (branches, leaf) = text.split_at(text.find(|c| !"│|├╰╴- ".contains(c))?);
    if !(branches.ends_with('╴') || branches.ends_with("|-")) {
        return None;
    }
    if let Some(location) = leaf.strip_prefix("at ") {
        return after_rust_location(location);
    }
    if let Some(rest) = after_number(leaf) {
        let rest = rest.strip_prefix(" additional opaque attachment")?;
        return Some(rest.strip_prefix('s').unwrap_or(rest));
    }
    let rest = leaf.strip_prefix("backtrace ").or(leaf.strip_prefix("span trace "))?;
    let counted = || rest.strip_prefix("with ").and_then(after_number)?.strip_prefix(" frames ");
    after_number(counted().unwrap_or(rest).strip_prefix('(')?)?.strip_prefix(')')
}

/// Reads the location that rootcause gives to each node of its tree, as in `├ src/load.rs:3`.
fn after_rootcause_location(text: &str) -> Option<&str> {
    let leaf = text.trim_start_matches(['│', ' ']);
    let location = leaf.strip_prefix("├ ").or(leaf.strip_prefix("╰ "))?;
    after_rust_location(location).filter(|rest| rest.is_empty() || rest.starts_with('"'))
}

/// The name and the location in `thread 'name' (7) panicked at src/main.rs:1:2:`, or the name in
/// the message of a stack overflow. The line may start with what the code printed last.
fn thread_and_location(line: Line<'_>) -> Option<(Range<usize>, Option<Range<usize>>)> {
    let mut quotes = line.text.match_indices('\'').map(|(at, _)| at);
    let name = &line.text[quotes.find(|&at| line.text[..at].ends_with("thread "))?..];
    let overflow = || name.strip_suffix(" has overflowed its stack").map(str::len);
    let verb = name.find(" panicked at ").or_else(overflow)?;
    let verb = &name[verb + 1..];
    let location = match verb.strip_prefix("panicked at ") {
        Some(text) => Some(line.offset_of(text)..line.offset_of(after_rust_location(text)?)),
        None => None,
    };
    Some((line.offset_of(name)..line.offset_of(verb), location))
}
