//! Searching a message for the expected text, without matching the traces in it by accident.
//!
//! A text is searched as it is, where a match that lies wholly inside a trace does not count. It is
//! also searched as it would be without its traces, and both again without its colour codes. So
//! `"disk full"`, `eq("disk full")` and `regex("full$")` hold whether or not a backtrace follows.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

use super::text::Text;
use crate::catch::view::View;
use crate::traces::{self, task};

/// The message and its causes, as the exception's `{:#}` prints them. Each loses its traces first, since a
/// trace that runs into the next cause would not be recognized.
pub(super) fn joined(message: &str, view: View<'_>) -> String {
    if view.first_cause.is_none() {
        return message.to_owned();
    }
    Vec::from_iter(view.layers(message).iter().map(|layer| traces::own_words(layer))).join(": ")
}

impl Text<'_> {
    /// Whether this matches the message of a death, that of a cause unless it is `eq(..)`, or all of them
    /// joined.
    pub(super) fn is_in_death(&self, message: &str, view: View<'_>) -> bool {
        let is_exact = self.exact().is_some();
        let in_text = |text: &str| {
            let in_task = || task::quoted_panic(text).is_some_and(|panic| self.is_in(&panic));
            self.is_in(text) || ((!is_exact || task::is_panic(view.type_name, text)) && in_task())
        };
        let in_causes = || !is_exact && view.causes().any(|cause| in_text(&cause.to_string()));
        let in_all = || {
            let wholes = view.alternate_form().into_iter();
            wholes
                .chain(iter::once_with(|| joined(message, view)))
                .any(|all| all != message && self.is_in(&all))
        };
        view.has_message() && (in_text(message) || in_causes() || in_all())
    }

    pub(crate) fn is_in(&self, text: &str) -> bool {
        if self.is_outside_traces(text) {
            return true;
        }
        if !self.mentions_colour() {
            return matches!(traces::without_colours(text), Cow::Owned(plain) if self.is_outside_traces(&plain));
        }
        // `unwrap` shows a string with `Debug`, which escapes its colour codes.
        match self {
            Text::Contains(part) => {
                Text::Contains(&part.replace('\u{1b}', r"\u{1b}")).is_outside_traces(text)
            }
            Text::Equals(..) | Text::Invalid(..) => false,
            #[cfg(feature = "regex")]
            Text::Regex(_) => false,
        }
    }

    /// An expectation that is about colours, such as `regex(r"^[^\x1b]*$")`, must see them.
    pub(crate) fn mentions_colour(&self) -> bool {
        match self {
            Text::Contains(text) | Text::Equals(text, _) => text.contains('\u{1b}'),
            #[cfg(feature = "regex")]
            Text::Regex(regex) => {
                let pattern = regex.as_str().to_lowercase();
                ["\u{1b}", r"\x1b", "{1b}", r"\u001b"].iter().any(|code| pattern.contains(code))
            }
            Text::Invalid(..) => false,
        }
    }

    fn is_outside_traces(&self, text: &str) -> bool {
        let traces = traces::find(text);
        self.matches(&traces::remove(text, &traces))
            || (!traces.is_empty() && self.reaches_outside(text, &traces))
    }

    /// Whether some match needs text from outside the traces. `regex(".*main.*")` may run past the
    /// ends of a trace, but it would match that trace alone too, so it does not count.
    fn reaches_outside(&self, text: &str, traces: &[Range<usize>]) -> bool {
        let counts = |found: Range<usize>| {
            let later = &traces[traces.partition_point(|trace| trace.end < found.start)..];
            let mut touched = later.iter().take_while(|trace| trace.start <= found.end);
            let suffices = |trace: &Range<usize>| {
                let shared = trace.start.max(found.start)..trace.end.min(found.end);
                shared == found || self.matches(&text[shared])
            };
            !touched.any(suffices)
        };
        match self {
            Text::Contains(part) => {
                text.match_indices(part).any(|(at, _)| counts(at..at + part.len()))
            }
            Text::Equals(..) => self.matches(text),
            #[cfg(feature = "regex")]
            Text::Regex(regex) => regex.find_iter(text).any(|found| counts(found.range())),
            Text::Invalid(..) => false,
        }
    }
}
