//! The child's stderr: split at the child's marks, and searched in bounded memory.

use std::mem;

use crate::matching::text::Text;
use crate::report::{Report, MAX_TEXT};

/// Written when the code begins, and again if it returns. No text holds the first byte.
pub(super) const MARK: &[u8] = b"\xff<test-exception>\xff";

/// Longer output is searched in windows of this size, which overlap.
const WINDOW: usize = 8 * 1024 * 1024;
const OVERLAP: usize = 1024 * 1024;

/// How much of a window's edge is only context, since a character may be split there.
const EDGE: usize = 16;

pub(super) enum Phase {
    Before,
    Running,
    /// With the encoded report of how the code ended.
    Returned(Vec<u8>),
}

pub(super) struct Transcript<'a> {
    phase: Phase,
    unmatched: Vec<&'a Text<'a>>,
    /// Bytes that may be the start of a mark.
    undecided: Vec<u8>,
    /// The latest output of the code, or of the test if the code has not begun.
    window: Vec<u8>,
    /// How much came before the window.
    dropped: usize,
}

impl<'a> Transcript<'a> {
    pub(super) fn new(expected: &'a [Text<'a>]) -> Transcript<'a> {
        let unmatched = expected.iter().collect();
        Transcript {
            phase: Phase::Before,
            unmatched,
            undecided: Vec::new(),
            window: Vec::new(),
            dropped: 0,
        }
    }

    pub(super) fn phase(&self) -> &Phase {
        &self.phase
    }

    pub(super) fn read(&mut self, chunk: &[u8]) {
        let bytes = [&mem::take(&mut self.undecided), chunk].concat();
        let mut rest = &bytes[..];
        while let Some(at) = find_mark(rest) {
            self.push(&rest[..at]);
            let Some(after) = rest[at..].strip_prefix(MARK) else {
                self.undecided = rest[at..].to_vec();
                return;
            };
            self.phase = match self.phase {
                Phase::Before => {
                    (self.window, self.dropped) = (Vec::new(), 0);
                    Phase::Running
                }
                _ => Phase::Returned(Vec::new()),
            };
            rest = after;
        }
        self.push(rest);
    }

    fn push(&mut self, bytes: &[u8]) {
        match &mut self.phase {
            Phase::Returned(report) if report.len() < WINDOW => report.extend_from_slice(bytes),
            Phase::Returned(_) => {}
            _ => self.window.extend_from_slice(bytes),
        }
        if self.window.len() > WINDOW {
            self.search(false);
            let spent = self.window.len() - OVERLAP;
            self.window.drain(..spent);
            self.dropped += spent;
        }
    }

    fn search(&mut self, is_last: bool) {
        if matches!(self.phase, Phase::Running) && !self.unmatched.is_empty() {
            let text = String::from_utf8_lossy(&self.window);
            let start = if self.dropped == 0 { 0 } else { EDGE };
            let end = if is_last { text.len() } else { text.len() - EDGE };
            self.unmatched.retain(|expected| !expected.matches_within(&text, start..end));
        }
    }

    /// Ends the reading, and gives the first expectation that the output did not meet.
    pub(super) fn finish(&mut self) -> Option<&'a Text<'a>> {
        let undecided = mem::take(&mut self.undecided);
        self.push(&undecided);
        self.search(true);
        self.unmatched.first().copied()
    }

    /// Shows the end of the output, where the reason for a death usually is.
    pub(super) fn show(&self, report: &mut Report, unmatched: Option<&Text<'_>>) {
        let text = String::from_utf8_lossy(&self.window);
        let excess = text.len().saturating_sub(MAX_TEXT - 100);
        let start = (excess..).find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        match (self.dropped + start, text[start..].trim_matches('\n')) {
            (0, "") => report.line("stderr", "(nothing)"),
            (0, all) => report.line("stderr", all),
            (skipped, end) => {
                report.line("stderr", format_args!("[cut: {skipped} earlier bytes] …{end}"))
            }
        };
        if let (Phase::Running, Some(expected), 0) = (&self.phase, unmatched, self.dropped) {
            report.difference(expected, &text);
            report.near_miss(expected, &text);
        }
    }
}

/// Where a mark starts, or what could still become one.
fn find_mark(bytes: &[u8]) -> Option<usize> {
    // `contains` is fast even in a debug build, and nearly always false.
    if !bytes.contains(&MARK[0]) {
        return None;
    }
    (0..bytes.len()).find(|&at| bytes[at..].starts_with(MARK) || MARK.starts_with(&bytes[at..]))
}

#[cfg(test)]
mod tests {
    use super::{Phase, Text, Transcript, MARK, WINDOW};

    #[test]
    fn marks_are_found_wherever_a_read_ends() {
        let output = [b"before\xff", MARK, b"dur\xffing", MARK, b"after"].concat();
        for size in 1..output.len() {
            let mut transcript = Transcript::new(&[]);
            output.chunks(size).for_each(|chunk| transcript.read(chunk));
            transcript.finish();
            assert_eq!(transcript.window, b"dur\xffing");
            assert!(matches!(transcript.phase(), Phase::Returned(report) if report == b"after"));
        }
    }

    fn is_found(expected: Text<'_>, output: &str) -> bool {
        let expected = [expected];
        let mut transcript = Transcript::new(&expected);
        transcript.read(MARK);
        output.as_bytes().chunks(WINDOW + 1).for_each(|chunk| transcript.read(chunk));
        transcript.finish().is_none()
    }

    #[test]
    fn the_edge_of_a_window_neither_hides_nor_makes_a_match() {
        let output = format!("<{}needle{}>", "é".repeat(WINDOW / 2 - 1), "é".repeat(9));
        assert!(is_found(Text::Contains("needle"), &output));
        assert!(!is_found(Text::Contains("\u{fffd}"), &output));
        #[cfg(feature = "regex")]
        for (pattern, found) in [("^<é", true), ("é>$", true), ("^[^<]", false), ("[^>]$", false)]
        {
            assert_eq!(is_found(Text::Contains(pattern).regex(), &output), found, "{pattern}");
        }
    }
}
