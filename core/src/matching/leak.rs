//! Searching for text that must be absent, wherever printing an error would show it.
//!
//! Unlike expected text, it is searched for in traces too. Only the names of functions and threads there
//! are left out, since those name the user's tests.

use std::fmt::Display;
use std::iter;

use super::search::joined;
use super::text::Text;
use crate::catch::rendered::{floor_boundary, truncated};
use crate::catch::view::{View, MAX_CAUSES};
use crate::traces::{self, debug_form, task, MAX_QUOTING};

/// How many bytes on each side of the start of a match are quoted.
const QUOTED: usize = 100;

pub(crate) const THE_MESSAGE: &str = "the message";

/// A match of text that must be absent.
pub(crate) struct Leak {
    /// What holds it, such as `cause 1` or `stderr`.
    pub(crate) place: String,
    pub(crate) is_in_trace: bool,
    /// The part of its line that stands around it.
    pub(crate) excerpt: String,
}

impl Text<'_> {
    pub(super) fn leak_in_death(&self, message: &str, view: View<'_>) -> Option<Leak> {
        let in_message = |text: &str, place: &dyn Display| {
            self.leak_in(text, place).or_else(|| self.leak_in(&task::quoted_panic(text)?, place))
        };
        let in_causes = || {
            let mut causes = (1..).zip(view.causes());
            causes.find_map(|(number, cause)| {
                in_message(&cause.to_string(), &format_args!("cause {number}"))
            })
        };
        let in_all = || {
            let wholes = view.alternate_form().into_iter().chain([joined(message, view)]);
            wholes
                .filter(|all| all != message)
                .find_map(|all| self.leak_in(&all, &"the `{:#}` form"))
        };
        in_message(message, &THE_MESSAGE)
            .or_else(in_causes)
            .or_else(in_all)
            .or_else(|| debug_forms(view).find_map(|debug| self.leak_in_strings(&debug, message)))
    }

    /// Searches each string of a `Debug` form, as that prints it.
    fn leak_in_strings(&self, debug: &str, message: &str) -> Option<Leak> {
        let (debug, message) = (traces::own_words(debug), escaped(message));
        let mut strings =
            debug_form::values(&debug).filter(|value| value.is_string && value.text != message);
        strings.find_map(|string| match string.field {
            Some(name) => self.leak_in(string.text, &format_args!("the field `{name}`")),
            None => self.leak_in(string.text, &"the `Debug` form"),
        })
    }

    pub(crate) fn leak_in(&self, text: &str, place: &dyn Display) -> Option<Leak> {
        let find = |text: &str, is_in_trace: bool| {
            let without_colours =
                || (!self.mentions_colour()).then(|| traces::without_colours(text));
            let excerpt = self.excerpt(text).or_else(|| {
                self.excerpt(&without_colours().filter(|plain| plain.len() < text.len())?)
            })?;
            Some(Leak { place: place.to_string(), is_in_trace, excerpt })
        };
        let own_words = traces::own_words(text);
        let has_traces = own_words.len() < text.len();
        find(&own_words, false)
            .or_else(|| find(&has_traces.then(|| traces::without_names(text))?, true))
    }

    fn excerpt(&self, text: &str) -> Option<String> {
        let (text, at) = self.locate(text)?;
        let before = &text[floor_boundary(text, at.saturating_sub(QUOTED))..at];
        let after = &text[at..floor_boundary(text, at + QUOTED)];
        Some(format!("{}{}", before.rsplit('\n').next()?, after.split('\n').next()?))
    }

    /// `text` or one of its lines, and where a match starts in that.
    fn locate<'t>(&self, text: &'t str) -> Option<(&'t str, usize)> {
        match self {
            Text::Contains(part) => {
                // Text such as `"\n"` is no secret. A test rules it out to see that it has been escaped.
                let layers = if part.contains(char::is_alphanumeric) { MAX_QUOTING } else { 0 };
                let next = |form: &String| Some(escaped(form)).filter(|next| next != form);
                let mut forms = iter::successors(Some(part.to_string()), next).take(1 + layers);
                forms.find_map(|form| Some((text, text.find(&form)?)))
            }
            #[cfg(feature = "regex")]
            Text::Regex(regex) => {
                let lines = text.lines().filter(|line| line.len() < text.len());
                iter::once(text)
                    .chain(lines)
                    .find_map(|line| Some((line, regex.find(line)?.start())))
            }
            Text::Equals(..) | Text::Invalid(..) => None,
        }
    }
}

/// `text` as `{:?}` writes it, without the quotes.
pub(crate) fn escaped(text: &str) -> String {
    let quoted = format!("{text:?}");
    quoted[1..quoted.len() - 1].to_owned()
}

/// The `Debug` forms of the error, of each cause, and of a pointer that holds the error.
fn debug_forms(view: View<'_>) -> impl Iterator<Item = String> + '_ {
    let whole = |text: &dyn Display| truncated(text, usize::MAX).0;
    let own = view.debug().map(|own| whole(&format_args!("{own:?}")));
    let causes = view.causes().map(move |cause| whole(&format_args!("{cause:?}")));
    // anyhow's `{:?}` would resolve a backtrace, and eyre's would never finish a chain that loops.
    let pointer = view.outer_debug.filter(|_| view.causes().count() < MAX_CAUSES);
    own.into_iter().chain(causes).chain(pointer.map(|outer| whole(&format_args!("{outer:#?}"))))
}
