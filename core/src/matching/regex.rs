//! Regex expectations: compiling them, and refusing those that match anything.

use std::borrow::Cow;
use std::sync::OnceLock;

use regex::Regex;

use super::text::{Text, TextOrRegex};

/// A regex literal, compiled at its first use. Each call site has one in a `static`.
pub struct RegexLiteral {
    pattern: &'static str,
    compiled: OnceLock<Result<Regex, String>>,
}

impl RegexLiteral {
    pub const fn new(pattern: &'static str) -> RegexLiteral {
        RegexLiteral { pattern, compiled: OnceLock::new() }
    }

    pub fn text(&self) -> Text<'_> {
        match self.compiled.get_or_init(|| compile(self.pattern)) {
            Ok(regex) => Text::Regex(Cow::Borrowed(regex)),
            Err(reason) => refused(self.pattern, reason.into()),
        }
    }
}

impl<'a> Text<'a> {
    /// Reads text as a regex. What is a regex already stays as it is.
    pub fn regex(self) -> Text<'a> {
        let Text::Contains(pattern) = self else { return self };
        match compile(pattern) {
            Ok(regex) => Text::Regex(Cow::Owned(regex)),
            Err(reason) => refused(pattern, reason.into()),
        }
    }
}

#[diagnostic::do_not_recommend]
impl TextOrRegex for Regex {
    fn as_text(&self) -> Text<'_> {
        if matches_anything(self) {
            return refused(self.as_str(), MATCHES_ANYTHING.into());
        }
        Text::Regex(Cow::Borrowed(self))
    }
}

const MATCHES_ANYTHING: &str =
    "this regex matches every message; use `dies_ok!` to accept any death";

fn compile(pattern: &str) -> Result<Regex, String> {
    match Regex::new(pattern) {
        Ok(regex) if matches_anything(&regex) => Err(MATCHES_ANYTHING.to_owned()),
        Ok(regex) => Ok(regex),
        Err(error) => Err(format!("this regex cannot be compiled: {error}")),
    }
}

/// A `Regex` does not reveal the flags that it was built with, so it is judged by what it does:
/// it matches the empty text, and texts as unlike each other as can be. Its own pattern is among
/// them, so that `^[^é]*$` meets the character that it excludes.
fn matches_anything(regex: &Regex) -> bool {
    regex.is_match("") && {
        let medley: String = ('\u{1}'..='\u{7f}').chain("éЖ字🦀".chars()).collect();
        ["\u{0}", "q", &medley, regex.as_str()].iter().all(|sample| regex.is_match(sample))
    }
}

fn refused<'a>(pattern: &str, reason: Cow<'a, str>) -> Text<'a> {
    Text::Refused { words: describe(pattern), reason }
}

pub(super) fn describe(pattern: &str) -> String {
    format!("matching the regex `{pattern}`")
}
