//! One output stream of the child, with its marks taken out.

use std::borrow::Cow;
use std::io::BufRead;
use std::mem;

use super::mark::{Mark, END, PREFIX};

/// The most that is kept of one stream.
pub(super) const MAX_MIB: usize = 256;
const MAX_BYTES: usize = MAX_MIB * 1024 * 1024;

pub(super) struct Transcript {
    pub(super) name: &'static str,
    /// The latest mark. There is none until the child has come to this assertion.
    pub(super) mark: Option<Mark>,
    pub(super) code_has_begun: bool,
    /// The output of the code, or of the test if the code has not begun.
    output: Vec<u8>,
    /// The start of a mark whose end has not come yet.
    undecided: Vec<u8>,
    pub(super) has_overflowed: bool,
}

impl Transcript {
    /// For stdout and stderr.
    pub(super) fn pair() -> [Transcript; 2] {
        ["stdout", "stderr"].map(|name| Transcript {
            name,
            mark: None,
            code_has_begun: false,
            output: Vec::new(),
            undecided: Vec::new(),
            has_overflowed: false,
        })
    }

    pub(super) fn read(&mut self, chunk: &[u8]) {
        let mut bytes = mem::take(&mut self.undecided);
        let was_in_mark = bytes.starts_with(PREFIX);
        bytes.extend_from_slice(chunk);
        self.has_overflowed |= bytes.len() > MAX_BYTES;
        if was_in_mark && !chunk.contains(&END) {
            return self.undecided = bytes;
        }
        let mut rest = &bytes[..];
        while let Some(at) = find_mark(rest) {
            self.push(&rest[..at]);
            let inside = rest[at..].strip_prefix(PREFIX).unwrap_or_default();
            let Some(end) = inside.iter().position(|&byte| byte == END) else {
                return self.undecided = rest[at..].to_vec();
            };
            if self.mark.is_none() {
                self.output.clear();
            }
            self.mark = Mark::decode(&inside[..end]).or(self.mark.take());
            self.code_has_begun |= self.mark == Some(Mark::Code);
            rest = &inside[end + 1..];
        }
        self.push(rest);
    }

    fn push(&mut self, bytes: &[u8]) {
        let length = self.output.len() + bytes.len();
        self.has_overflowed |= length > MAX_BYTES;
        if !self.has_overflowed {
            // Left to itself, the buffer could grow to twice the limit.
            self.output.reserve_exact(length.next_power_of_two() - self.output.len());
            self.output.extend_from_slice(bytes);
        }
    }

    pub(super) fn finish(&mut self) {
        let undecided = mem::take(&mut self.undecided);
        self.push(&undecided);
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.output
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.output)
    }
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

#[test]
fn marks_are_found_wherever_a_read_ends() {
    let last = Mark::Report("after".to_owned());
    let [code, set_up] = [Mark::Code, Mark::SetUp("here".to_owned())].map(|mark| mark.encode());
    let output = [&b"before\xff"[..], &code, b"dur\xff", &set_up, b"ing", &last.encode()].concat();
    for size in 1..output.len() {
        let [mut transcript, _] = Transcript::pair();
        output.chunks(size).for_each(|chunk| transcript.read(chunk));
        transcript.finish();
        assert_eq!(transcript.output, b"dur\xffing");
        assert_eq!(transcript.mark.as_ref(), Some(&last));
    }
}
