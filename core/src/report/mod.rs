//! Step three: say what was expected, what happened instead, and what to try.
//!
//! A report is data until `render` makes it text, in which every line is cut to a length and escaped.

mod backtrace;
mod condition;
pub(crate) mod cut;
mod death;
mod debug;
mod difference;
mod hint;
mod mismatch;
mod names;
mod render;

use std::fmt::Display;

use death::Ending;
use hint::Hint;
pub(crate) use render::{heading, printable};

/// What a failed assertion has to say, in the order in which it is shown.
#[derive(Default)]
pub struct Report {
    expecting: Option<String>,
    /// The part of an expectation with `&&` that the death does not meet.
    missed: Option<String>,
    ending: Option<Box<Ending>>,
    /// Any other lines, each with its label.
    facts: Vec<(String, String)>,
    /// The lines that a child process has sent, which are cut and escaped already.
    decoded: Vec<(String, String)>,
    hint: Option<Box<Hint>>,
    backtrace: Option<String>,
}

impl Report {
    pub(crate) fn expecting(words: &str) -> Report {
        Report { expecting: Some(words.to_owned()), ..Report::default() }
    }

    pub(crate) fn expect_nothing(&mut self) -> &mut Report {
        self.expecting = None;
        self
    }

    pub(crate) fn line(&mut self, label: &str, text: impl Display) -> &mut Report {
        self.facts.push((label.to_owned(), text.to_string()));
        self
    }

    pub(crate) fn append(&mut self, other: &Report) {
        self.facts.extend(other.facts.iter().cloned());
    }

    /// Sets the report's one hint.
    pub(crate) fn hint(&mut self, advice: Option<impl Into<String>>) -> &mut Report {
        self.set_hint(advice.map(|advice| Hint::Advice(advice.into())))
    }

    fn set_hint(&mut self, hint: Option<Hint>) -> &mut Report {
        self.hint = hint.map(Box::new);
        self
    }
}
