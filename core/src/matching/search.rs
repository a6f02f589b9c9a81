//! Searching a message for the expected text, without matching the traces in it by accident.
//!
//! A text is searched as it is, where a match that lies wholly inside a trace does not count. It is
//! also searched as it would be without its traces, and both again without its colour codes. So
//! `"disk full"`, `eq("disk full")` and `regex("full$")` hold whether or not a backtrace follows.
//!
//! Text that must be absent is searched for in the traces too, since a secret there has leaked as well.

use std::iter;
use std::ops::Range;

use super::text::Text;
use crate::catch::view::View;
use crate::traces::{self, task};

/// The text of a death in which a match lies.
pub(crate) enum Place {
    Message,
    /// A cause's number, from 1, and its message.
    Cause(usize, String),
    /// A form that has every layer.
    Whole(String),
}

/// How much of a text a search looks at.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// For expected text: the error's own words, where `Debug` may have escaped a colour code.
    OwnWordsOrEscaped,
    OwnWords,
    WithTraces,
}

impl Reach {
    /// How a report starts to say where a match is, which only this search has found.
    pub(crate) fn preposition(self) -> &'static str {
        if self == Reach::WithTraces {
            "in a trace in"
        } else {
            "in"
        }
    }
}

/// The message and its causes, as the exception's `{:#}` prints them. Each loses its traces first, if
/// those are not searched, since a trace that runs into the next cause would not be recognized.
fn joined(message: &str, view: View<'_>, reach: Reach) -> String {
    if view.first_cause.is_none() {
        return message.to_owned();
    }
    let layers = view.layers(message);
    if reach == Reach::WithTraces {
        return layers.join(": ");
    }
    Vec::from_iter(layers.iter().map(|layer| traces::own_words(layer))).join(": ")
}

impl Text<'_> {
    /// Where text that must be absent matches, and whether that is only in a trace.
    pub(super) fn find_leak(&self, message: &str, view: View<'_>) -> Option<(Place, Reach)> {
        let find = |reach: Reach| Some((self.find_in_death(message, view, reach)?, reach));
        find(Reach::OwnWords).or_else(|| find(Reach::WithTraces))
    }

    /// Where this matches: in the message of a death, in that of a cause unless it is `eq(..)`, or in all
    /// of them joined.
    pub(super) fn find_in_death(
        &self,
        message: &str,
        view: View<'_>,
        reach: Reach,
    ) -> Option<Place> {
        if !view.has_message() {
            return None;
        }
        let is_exact = self.exact().is_some();
        let in_text = |text: &str| {
            let in_task =
                || task::quoted_panic(text).is_some_and(|panic| self.is_in(&panic, reach));
            self.is_in(text, reach)
                || ((!is_exact || task::is_panic(view.type_name, text)) && in_task())
        };
        if in_text(message) {
            return Some(Place::Message);
        }
        let mut causes =
            (1..).zip(view.causes().take_while(|_| !is_exact).map(ToString::to_string));
        if let Some((number, cause)) = causes.find(|(_, cause)| in_text(cause)) {
            return Some(Place::Cause(number, cause));
        }
        let mut wholes = view
            .alternate_form()
            .into_iter()
            .chain(iter::once_with(|| joined(message, view, reach)));
        wholes.find(|all| all != message && self.is_in(all, reach)).map(Place::Whole)
    }

    pub(crate) fn is_in(&self, text: &str, reach: Reach) -> bool {
        let is_found = |text: &str| match reach {
            Reach::OwnWordsOrEscaped | Reach::OwnWords => self.is_outside_traces(text),
            Reach::WithTraces => self.matches(text),
        };
        if is_found(text) {
            return true;
        }
        if !self.mentions_colour() {
            let colours = traces::colours(text);
            return !colours.is_empty() && is_found(&traces::remove(text, &colours));
        }
        // `unwrap` shows a string with `Debug`, which escapes its colour codes.
        match self {
            Text::Contains(part) if reach == Reach::OwnWordsOrEscaped => {
                Text::Contains(&part.replace('\u{1b}', r"\u{1b}")).is_outside_traces(text)
            }
            Text::Contains(_) | Text::Equals(..) | Text::Invalid(..) => false,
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
