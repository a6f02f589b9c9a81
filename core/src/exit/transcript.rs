//! One output stream of the child. It is split at the child's marks, and searched in bounded
//! memory.

use std::borrow::Cow;
use std::io::BufRead;
use std::mem;
use std::ops::Range;

use super::mark::{Mark, PREFIX};
use super::output::ExpectedOutput;
use crate::matching::search::Reach;
use crate::matching::text::Text;
use crate::report::cut::{left_out, next_boundary, LINE_END};
use crate::report::Report;

/// Longer output is searched in windows of this size, which overlap.
const WINDOW: usize = 8 * 1024 * 1024;

/// The window for absent text whose match may be longer than the overlap. To miss one would pass the test.
const WIDE_WINDOW: usize = 1024 * 1024 * 1024;

/// The longest match that is sure to be found, and room to keep it clear of both windows' edges.
const OVERLAP: usize = LONGEST_MATCH + 4 * EDGE;
const LONGEST_MATCH: usize = 1024 * 1024;

/// No match is accepted this close to where a window was cut, since a character or a trace may be
/// split there.
const EDGE: usize = 128 * 1024;

/// How many bytes on each side of the start of a match a report quotes.
const QUOTED: usize = 100;

pub(super) struct Transcript<'a> {
    pub(super) name: &'static str,
    /// The latest mark. There is none until the child has come to this assertion.
    pub(super) mark: Option<Mark>,
    pub(super) code_has_begun: bool,
    unmatched: Vec<&'a Text<'a>>,
    absent: &'a [Text<'a>],
    /// Where one of the absent texts has matched.
    pub(super) leak: Option<String>,
    pub(super) report: Vec<u8>,
    /// Bytes that may be the start of a mark.
    undecided: Vec<u8>,
    /// The latest output of the code, or of the test if the code has not begun.
    window: Vec<u8>,
    window_size: usize,
    /// How many bytes came before the window.
    dropped: usize,
    /// The first of those.
    start: Vec<u8>,
}

impl<'a> Transcript<'a> {
    pub(super) fn new(name: &'static str, expected: &'a ExpectedOutput<'a>) -> Transcript<'a> {
        let is_short =
            |text: &Text<'_>| matches!(text, Text::Contains(part) if part.len() <= LONGEST_MATCH);
        Transcript {
            name,
            mark: None,
            code_has_begun: false,
            unmatched: expected.present.iter().collect(),
            absent: &expected.absent,
            leak: None,
            report: Vec::new(),
            undecided: Vec::new(),
            window: Vec::new(),
            window_size: if expected.absent.iter().all(is_short) { WINDOW } else { WIDE_WINDOW },
            dropped: 0,
            start: Vec::new(),
        }
    }

    pub(super) fn read(&mut self, chunk: &[u8]) {
        let bytes = [&mem::take(&mut self.undecided), chunk].concat();
        let mut rest = &bytes[..];
        while let Some(at) = find_mark(rest) {
            self.push(&rest[..at]);
            let Some([kind, after @ ..]) = rest[at..].strip_prefix(PREFIX) else {
                self.undecided = rest[at..].to_vec();
                return;
            };
            if self.mark.is_none() {
                (self.window, self.dropped) = (Vec::new(), 0);
            }
            self.mark = Mark::from_byte(*kind).or(self.mark);
            self.code_has_begun |= self.mark == Some(Mark::Code);
            rest = after;
        }
        self.push(rest);
    }

    fn push(&mut self, bytes: &[u8]) {
        match self.mark {
            Some(Mark::Report) if self.report.len() < WINDOW => {
                self.report.extend_from_slice(bytes)
            }
            Some(Mark::Report) => {}
            _ => self.window.extend_from_slice(bytes),
        }
        if self.window.len() > self.window_size {
            self.search(false);
            if self.dropped == 0 {
                self.start = self.window[..LINE_END].to_vec();
            }
            let spent = self.window.len() - OVERLAP;
            self.window.drain(..spent);
            self.dropped += spent;
        }
    }

    fn search(&mut self, is_last: bool) {
        if self.mark.is_none() || self.needs_no_more() {
            return;
        }
        let text = String::from_utf8_lossy(&self.window);
        let start = if self.dropped == 0 { 0 } else { next_boundary(&text, EDGE) };
        let end = if is_last { text.len() } else { next_boundary(&text, text.len() - EDGE) };
        // Most of a very long output holds no match, and then need not be searched for traces.
        let may_match =
            |expected: &Text<'_>| is_last || text.contains('\u{1b}') || expected.matches(&text);
        self.unmatched.retain(|expected| {
            !(may_match(expected)
                && expected.is_in_window(&text, start..end, Reach::OwnWordsOrEscaped))
        });
        if self.leak.is_none() {
            let mut likely = self.absent.iter().filter(|absent| may_match(absent));
            self.leak = likely.find_map(|absent| find_leak(self.name, absent, &text, start..end));
        }
    }

    pub(super) fn is_as_expected(&self) -> bool {
        // Nothing can be ruled out of a stream that has gone elsewhere.
        let is_seen = self.mark.is_some() || self.absent.is_empty();
        self.unmatched.is_empty() && self.leak.is_none() && is_seen
    }

    /// Whether every search has had its match.
    pub(super) fn needs_no_more(&self) -> bool {
        self.leak.is_some() || (self.unmatched.is_empty() && self.absent.is_empty())
    }

    /// Whether the expectations hold, whatever follows. More output could make a regex, `eq` or `!` fail.
    pub(super) fn is_settled(&self) -> bool {
        let text = self.latest();
        let is_contained = |expected: &&Text<'_>| match expected {
            Text::Contains(_) => {
                expected.is_in_window(&text, 0..text.len(), Reach::OwnWordsOrEscaped)
            }
            Text::Equals(..) | Text::Invalid(..) => false,
            #[cfg(feature = "regex")]
            Text::Regex(_) => false,
        };
        self.absent.is_empty() && self.unmatched.iter().all(is_contained)
    }

    pub(super) fn finish(&mut self) {
        let undecided = mem::take(&mut self.undecided);
        self.push(&undecided);
        self.search(true);
    }

    pub(super) fn latest(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.window)
    }

    /// Adds the output to `report`. Of one that has outgrown its window, it shows the two ends.
    pub(super) fn show(&self, report: &mut Report) {
        if self.dropped > 0 {
            let end = &self.window[self.window.len() - LINE_END..];
            let between = left_out(self.dropped + self.window.len() - 2 * LINE_END, "byte");
            let [start, end] = [&self.start[..], end].map(String::from_utf8_lossy);
            report.line(self.name, format!("{start}{between}{end}").trim_matches('\n'));
            return;
        }
        let text = self.latest();
        match text.trim_matches('\n') {
            "" => report.line(self.name, "(nothing)"),
            all => report.line(self.name, all),
        };
        if let (Some(Mark::Code), Some(expected)) = (self.mark, self.unmatched.first()) {
            report.near_miss(expected, &text);
        }
    }
}

/// Says where `absent` matches the output of `stream`, and quotes that place.
fn find_leak(stream: &str, absent: &Text<'_>, text: &str, within: Range<usize>) -> Option<String> {
    let mut reaches = [Reach::OwnWords, Reach::WithTraces].into_iter();
    let reach = reaches.find(|&reach| absent.is_in_window(text, within.clone(), reach))?;
    let place = format!("{} {stream}", reach.preposition());
    // A match that has a colour code in it has no place of its own.
    let Some(at) = absent.position(text, within.start) else { return Some(place) };
    let before = &text[next_boundary(text, at.saturating_sub(QUOTED))..at];
    let after = &text[at..next_boundary(text, at + QUOTED)];
    Some(format!("{place}: {}{}", before.rsplit('\n').next()?, after.split('\n').next()?))
}

/// The position of the first mark, or of a start of one that the next chunk may complete.
fn find_mark(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    while rest.skip_until(PREFIX[0]).is_ok_and(|skipped| skipped > 0) {
        let at = bytes.len() - rest.len() - 1;
        if bytes[at..].starts_with(PREFIX) || PREFIX.starts_with(&bytes[at..]) {
            return Some(at);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{ExpectedOutput, Mark, Text, Transcript, OVERLAP, WINDOW};

    #[test]
    fn marks_are_found_wherever_a_read_ends() {
        let [code, set_up, report] = [Mark::Code, Mark::FailedSetUp, Mark::Report].map(Mark::bytes);
        let output =
            [&b"before\xff"[..], &code, b"dur\xff", &set_up, b"ing", &report, b"after"].concat();
        for size in 1..output.len() {
            let anything = ExpectedOutput::ANYTHING;
            let mut transcript = Transcript::new("stderr", &anything);
            output.chunks(size).for_each(|chunk| transcript.read(chunk));
            transcript.finish();
            assert_eq!(transcript.window, b"dur\xffing");
            assert!(transcript.mark == Some(Mark::Report) && transcript.report == b"after");
        }
    }

    fn is_found(expected: Text<'_>, output: &str) -> bool {
        is_as_expected(ExpectedOutput::ANYTHING.with(expected), output)
    }

    fn is_as_expected(expected: ExpectedOutput<'_>, output: &str) -> bool {
        let mut transcript = Transcript::new("stderr", &expected);
        transcript.read(&Mark::Code.bytes());
        output.as_bytes().chunks(WINDOW + 1).for_each(|chunk| transcript.read(chunk));
        transcript.finish();
        transcript.is_as_expected()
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

    #[test]
    fn absent_text_is_found_across_any_edge() {
        let is_absent = |text: Text<'_>, output: &str| {
            is_as_expected(ExpectedOutput::ANYTHING.without(text), output)
        };
        for before in [0, WINDOW - OVERLAP - 3, WINDOW - 3, 2 * WINDOW] {
            let output = "x".repeat(before) + "needle" + &"x".repeat(WINDOW);
            assert!(!is_absent(Text::Contains("needle"), &output), "{before}");
        }
        let output = format!("<{}>", "x".repeat(WINDOW + OVERLAP));
        assert!(is_absent(Text::Contains("needle"), &output));
        assert!(!is_absent(Text::Contains(&output), &output));
        #[cfg(feature = "regex")]
        assert!(!is_absent(Text::Contains("<x*>").regex(), &output));
    }

    #[test]
    fn a_trace_that_an_edge_splits_is_not_matched() {
        let trace = "\nstack backtrace:\n   0: first\n   1: needle\n";
        for before in [WINDOW - OVERLAP - 20, WINDOW - 38] {
            let output = "x".repeat(before) + trace + &"x".repeat(OVERLAP);
            assert!(!is_found(Text::Contains("needle"), &output));
        }
    }
}
