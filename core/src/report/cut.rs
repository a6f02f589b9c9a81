//! The one rule for text that is too long to show.
//!
//! A long line keeps its start and its end, and a long text its first and last lines. A remark
//! stands for each part that is left out, and says how large that is.

use std::borrow::Cow;

use crate::catch::rendered::floor_boundary;

/// A text of up to this many bytes is shown whole.
pub(crate) const MAX_TEXT: usize = 16 * 1024;

/// In a longer text, each end of a line keeps this many bytes.
pub(crate) const LINE_END: usize = 2 * 1024;

/// Each end of the text keeps lines until they have this many bytes.
const TEXT_END: usize = 6 * 1024;

pub(super) fn shortened(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_TEXT {
        return Cow::Borrowed(text);
    }
    let mut lines = text.split_inclusive('\n');
    let mut kept = one_end(&mut lines);
    let last = one_end(&mut lines.by_ref().rev());
    if let count @ 1.. = lines.count() {
        kept.push(format!("{}\n", left_out(count, "line")).into());
    }
    Cow::Owned(kept.into_iter().chain(last.into_iter().rev()).collect())
}

fn one_end<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Vec<Cow<'a, str>> {
    let (mut kept, mut size) = (Vec::new(), 0);
    while size < TEXT_END {
        let Some(line) = lines.next().map(shortened_line) else { break };
        size += line.len();
        kept.push(line);
    }
    kept
}

fn shortened_line(line: &str) -> Cow<'_, str> {
    // The remark must be shorter than what it stands for.
    if line.len() <= 2 * LINE_END + 100 {
        return Cow::Borrowed(line);
    }
    let (start, end) =
        (floor_boundary(line, LINE_END), floor_boundary(line, line.len() - LINE_END));
    Cow::Owned([&line[..start], &left_out(end - start, "byte"), &line[end..]].concat())
}

fn left_out(count: usize, unit: &str) -> String {
    format!("[… {count} {unit}{} left out …]", if count == 1 { "" } else { "s" })
}
