//! Reading a text line by line, while keeping each line's position.

/// Every trace has a line of at least this many bytes among its first two.
const SHORTEST_START: usize = "   0: ".len();

/// One line of a text.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    whole: &'a str,
    pub(super) start: usize,
    /// The line without its `\n` or `\r\n`.
    pub(super) text: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn first(whole: &'a str) -> Line<'a> {
        Line::at(whole, 0)
    }

    fn at(whole: &'a str, start: usize) -> Line<'a> {
        let rest = &whole[start..];
        let text = rest.find('\n').map_or(rest, |end| rest[..end].trim_end_matches('\r'));
        Line { whole, start, text }
    }

    pub(super) fn next(self) -> Option<Line<'a>> {
        let end = self.offset_of("");
        Some(Line::at(self.whole, end + self.whole[end..].find('\n')? + 1))
    }

    /// The next line at which a trace may start. That is a long line, or the one before it.
    pub(super) fn next_possible_start(self) -> Option<Line<'a>> {
        let (next, bytes) = (self.next()?, self.whole.as_bytes());
        let (mut previous, mut start, mut at) = (next.start, next.start, next.start);
        while at < start + SHORTEST_START {
            if *bytes.get(at)? == b'\n' {
                (previous, start) = (start, at + 1);
            }
            at += 1;
        }
        Some(if previous == next.start { next } else { Line::at(self.whole, previous) })
    }

    /// The next line, or the one after that if the next is empty.
    pub(super) fn next_with_text(self) -> Option<Line<'a>> {
        self.next()
            .and_then(|next| if next.text.trim().is_empty() { next.next() } else { Some(next) })
    }

    /// The text of the next line, which is empty if there is none.
    pub(super) fn next_text(self) -> &'a str {
        self.next().map_or("", |next| next.text)
    }

    /// The position of `suffix`, which ends this line, in the whole text.
    pub(super) fn offset_of(self, suffix: &str) -> usize {
        self.start + self.text.len() - suffix.len()
    }

    pub(super) fn follows_empty_line(self) -> bool {
        without_line_break(&self.whole[..self.start]).trim_end_matches(' ').ends_with('\n')
    }

    /// Where a trace that takes this whole line begins. A library writes a line break before a
    /// trace, and often an empty line, and neither is part of the error's words.
    pub(super) fn start_of_separator(self) -> usize {
        let mut before = without_line_break(&self.whole[..self.start]);
        if self.follows_empty_line() {
            before = without_line_break(before.trim_end_matches(' '));
        }
        before.len()
    }
}

fn without_line_break(text: &str) -> &str {
    text.strip_suffix('\n').map_or(text, |text| text.trim_end_matches('\r'))
}
