//! Expectations on a message: text that it contains, text that it equals, or a regex.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use crate::catch::facets::Facets;
use crate::words::own_words;

pub enum Text<'a> {
    Contains(&'a str),
    Equals(&'a str),
    #[cfg(feature = "regex")]
    Regex(Cow<'a, ::regex::Regex>),
    /// An expectation that cannot be used, in words, and the reason.
    Refused {
        words: String,
        reason: Cow<'a, str>,
    },
}

impl<'a> Text<'a> {
    pub fn of<T: TextOrRegex + ?Sized>(expected: &'a T) -> Text<'a> {
        expected.as_text()
    }

    /// Turns "contains" into "equals".
    pub fn whole(self) -> Text<'a> {
        match self {
            Text::Contains(text) => Text::Equals(text),
            other => Text::Refused {
                words: other.describe(),
                reason: "`eq` cannot compare with a regex; pass the regex without `eq`".into(),
            },
        }
    }

    pub(crate) fn refusal(&self) -> Option<&str> {
        match self {
            Text::Contains("") => {
                Some("empty text is in every message; use `dies_ok!` to accept any death")
            }
            Text::Refused { reason, .. } => Some(reason),
            _ => None,
        }
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        match self {
            Text::Contains(part) => text.contains(part),
            Text::Equals(whole) => text == *whole,
            #[cfg(feature = "regex")]
            Text::Regex(regex) => regex.is_match(text),
            Text::Refused { .. } => false,
        }
    }

    /// For a part of a longer text. What lies outside `range` is only context, so that `^` and `$`
    /// do not match where the part was cut.
    pub(crate) fn matches_within(&self, part: &str, range: Range<usize>) -> bool {
        let inward = |at: usize| (at..).find(|&at| part.is_char_boundary(at)).unwrap_or(at);
        let (start, end) = (inward(range.start), inward(range.end));
        match self {
            _ if range == (0..part.len()) => self.matches(part),
            Text::Contains(text) => part[start..end].contains(text),
            #[cfg(feature = "regex")]
            Text::Regex(regex) => regex.shortest_match_at(part, start).is_some_and(|at| at <= end),
            _ => false,
        }
    }

    pub(super) fn matches_error(&self, message: &str, facets: Facets<'_>) -> bool {
        if !facets.has_message() {
            return false;
        }
        if self.matches(&own_words(message)) {
            return true;
        }
        match self {
            Text::Equals(whole) => message == *whole,
            _ => facets.causes().any(|cause| self.matches(&own_words(&cause.to_string()))),
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Text::Contains(part) => format!("containing \"{part}\""),
            Text::Equals(whole) => format!("whose whole text is \"{whole}\""),
            #[cfg(feature = "regex")]
            Text::Regex(regex) => super::regex::describe(regex.as_str()),
            Text::Refused { words, .. } => words.clone(),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "this expectation is a `{Self}`, which is neither text nor a `Regex`",
    label = "to compare the error with this value, write `eq(..)` around it",
    note = "a predicate is written as a closure: `|e| is_timeout(e)`"
)]
pub trait TextOrRegex {
    fn as_text(&self) -> Text<'_>;
}

macro_rules! forward {
    ($([$($generics:tt)*] $pointer:ty),* $(,)?) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> TextOrRegex for $pointer {
            fn as_text(&self) -> Text<'_> {
                (**self).as_text()
            }
        }
    )*};
}

#[diagnostic::do_not_recommend]
impl TextOrRegex for str {
    fn as_text(&self) -> Text<'_> {
        Text::Contains(self)
    }
}

forward! {
    [] String,
    [] Cow<'_, str>,
    [T: TextOrRegex + ?Sized] &T,
    [T: TextOrRegex + ?Sized] &mut T,
    [T: TextOrRegex + ?Sized] Box<T>,
    [T: TextOrRegex + ?Sized] Rc<T>,
    [T: TextOrRegex + ?Sized] Arc<T>,
    [T: TextOrRegex, F: FnOnce() -> T] LazyLock<T, F>,
}
