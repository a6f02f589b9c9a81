//! Expectations on a message: text that it contains, text that it equals, or a regex.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

#[cfg(feature = "regex")]
use super::regex::{compile, compile_once, matches_anything, MATCHES_ANYTHING};

#[derive(Clone)]
pub enum Text<'a> {
    Contains(&'a str),
    /// The whole text, and how it was written, for hints: `eq` or `Err(..)`.
    Equals(&'a str, &'static str),
    #[cfg(feature = "regex")]
    Regex(Cow<'a, regex::Regex>),
    /// An expectation that cannot be used: its description, and the reason.
    Invalid(String, Cow<'a, str>),
}

impl<'a> Text<'a> {
    pub fn of<T: OnlyTextOrRegex + ?Sized>(expected: &'a T) -> Text<'a> {
        expected.to_text()
    }

    /// Makes text that must be contained into text that must be equal.
    pub fn into_exact(self, form: &'static str) -> Text<'a> {
        match self {
            Text::Contains(text) => Text::Equals(text, form),
            #[cfg(feature = "regex")]
            Text::Regex(_) => Text::Invalid(
                self.describe(),
                "`eq` cannot compare with a regex; pass the regex without `eq`".into(),
            ),
            Text::Equals(..) | Text::Invalid(..) => self,
        }
    }

    /// `advice` is for text that would match anything.
    pub(crate) fn why_invalid(&self, advice: &str) -> Option<String> {
        match self {
            Text::Contains("") => Some(format!("empty text is in every message; {advice}")),
            #[cfg(feature = "regex")]
            Text::Invalid(_, reason) if reason == MATCHES_ANYTHING => {
                Some(format!("{reason}; {advice}"))
            }
            Text::Invalid(_, reason) => Some(reason.to_string()),
            Text::Contains(_) | Text::Equals(..) => None,
            #[cfg(feature = "regex")]
            Text::Regex(_) => None,
        }
    }

    /// The text and the form of an expectation about the whole message. Such a one is not tried on
    /// the causes, and its report shows the first difference.
    pub(crate) fn exact(&self) -> Option<(&str, &'static str)> {
        match self {
            Text::Equals(whole, form) => Some((whole, form)),
            Text::Contains(_) | Text::Invalid(..) => None,
            #[cfg(feature = "regex")]
            Text::Regex(_) => None,
        }
    }

    /// Whether this matches `text` exactly as it is, with any traces in it.
    pub(crate) fn matches(&self, text: &str) -> bool {
        match self {
            Text::Contains(part) => text.contains(part),
            Text::Equals(whole, _) => text == *whole,
            #[cfg(feature = "regex")]
            Text::Regex(regex) => regex.is_match(text),
            Text::Invalid(..) => false,
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Text::Contains(part) => format!("containing \"{part}\""),
            Text::Equals(whole, _) => format!("whose whole text is \"{whole}\""),
            #[cfg(feature = "regex")]
            Text::Regex(regex) => describe_regex(regex.as_str()),
            Text::Invalid(words, _) => words.clone(),
        }
    }
}

#[cfg(feature = "regex")]
impl<'a> Text<'a> {
    /// Compiles text as a regex. A regex stays as it is.
    pub fn regex(self) -> Text<'a> {
        let Text::Contains(pattern) = self else { return self };
        match compile(pattern) {
            Ok(regex) => Text::Regex(Cow::Owned(regex)),
            Err(reason) => Text::Invalid(describe_regex(pattern), reason.into()),
        }
    }

    pub fn regex_literal(pattern: &'static str) -> Text<'a> {
        match compile_once(pattern) {
            Ok(regex) => Text::Regex(Cow::Borrowed(regex)),
            Err(reason) => Text::Invalid(describe_regex(pattern), reason.into()),
        }
    }
}

#[cfg(feature = "regex")]
fn describe_regex(pattern: &str) -> String {
    format!("matching the regex `{pattern}`")
}

/// The types that can be an expectation on the message.
#[diagnostic::on_unimplemented(
    message = "this expectation is a `{Self}`, which is neither text nor a `Regex`",
    label = "to look for its text, add `.to_string()`, or `.display().to_string()` for a path",
    note = "to compare the error with this value, write `eq(..)` around it",
    note = "to call a function on the error, write a closure, as in `|e| want(e)`"
)]
pub trait TextOrRegex {
    fn as_text(&self) -> Text<'_>;
}

/// `TextOrRegex`, with the error for a place where nothing else is taken, as after a `!`.
#[diagnostic::on_unimplemented(
    message = "this is a `{Self}`, which is neither text nor a `Regex`",
    label = "add `.to_string()`, or `.display().to_string()` for a path"
)]
pub trait OnlyTextOrRegex {
    fn to_text(&self) -> Text<'_>;
}

#[diagnostic::do_not_recommend]
impl<T: TextOrRegex + ?Sized> OnlyTextOrRegex for T {
    fn to_text(&self) -> Text<'_> {
        self.as_text()
    }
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

#[cfg(feature = "regex")]
#[diagnostic::do_not_recommend]
impl TextOrRegex for regex::Regex {
    fn as_text(&self) -> Text<'_> {
        if matches_anything(self) {
            return Text::Invalid(describe_regex(self.as_str()), MATCHES_ANYTHING.into());
        }
        Text::Regex(Cow::Borrowed(self))
    }
}

#[diagnostic::do_not_recommend]
impl TextOrRegex for Text<'_> {
    fn as_text(&self) -> Text<'_> {
        match self {
            // A clone would not share the regex's caches.
            #[cfg(feature = "regex")]
            Text::Regex(regex) => Text::Regex(Cow::Borrowed(regex)),
            Text::Contains(_) | Text::Equals(..) | Text::Invalid(..) => self.clone(),
        }
    }
}

forward! {
    // [generics] a pointer to text or to a regex,
    [] String,
    [] Cow<'_, str>,
    [T: TextOrRegex + ?Sized] &T,
    [T: TextOrRegex + ?Sized] &mut T,
    [T: TextOrRegex + ?Sized] Box<T>,
    [T: TextOrRegex + ?Sized] Rc<T>,
    [T: TextOrRegex + ?Sized] Arc<T>,
    [T: TextOrRegex, F: FnOnce() -> T] LazyLock<T, F>,
}
