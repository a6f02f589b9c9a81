//! The report of an expectation or a check that was not met.

use super::difference::{first_difference, value_difference};
use super::names::short_type_name;
use super::{hint, Report};
use crate::catch::evidence::Evidence;
use crate::catch::panic::guarded;
use crate::catch::shown::{by_lines, prefix, Shown, MAX_TEXT};
use crate::matching::expectation::{Expectation, Form, Manner, Miss};
use crate::matching::text::Text;
use crate::traces::{self, own_words};

/// A difference in values whose `Debug` forms are no longer than this is plain to see.
const SHORT: usize = 60;

impl Report {
    pub(crate) fn expecting(words: &str) -> Report {
        let mut report = Report::default();
        report.line("expecting", words);
        report
    }

    /// The code lived where it should have died.
    pub(crate) fn no_death(manner: Manner, expectation: &Expectation<'_>, value: &Shown) -> Report {
        let mut report = Report::expecting(&describe(manner, expectation));
        report.lived(value);
        match expectation.refusal() {
            Some(reason) => report.line("problem", reason),
            None => report.hint(hint::for_value(value)),
        };
        report
    }

    /// The code died, but not as expected.
    pub(crate) fn wrong_death(
        manner: Manner,
        expectation: &Expectation<'_>,
        evidence: Evidence<'_>,
        miss: &Miss,
    ) -> Report {
        let mut report = Report::expecting(&describe(manner, expectation));
        let message = guarded(|| evidence.message()).ok();
        report.death("found", evidence, message.as_deref());
        let message = message.unwrap_or_default();
        match miss {
            Miss::Refused => report.line("problem", expectation.refusal().unwrap_or_default()),
            Miss::Precondition => report.failed_precondition(),
            Miss::Interrupted(culprit, panic) => report.interruption(culprit, panic),
            Miss::WrongManner { otherwise_fits } => {
                report.hint(hint::for_manner(manner, *otherwise_fits))
            }
            Miss::NotItsErr => report.line("hint", hint::for_stand_in(evidence)),
            Miss::Unfit | Miss::Absent | Miss::Unequal { .. } => {
                report.detail(expectation, evidence, &message, miss);
                let hint = guarded(|| hint::for_error(expectation, miss, evidence, &message));
                let hint = hint.unwrap_or(None);
                if evidence.panic.is_some() && (hint.is_none() || matches!(miss, Miss::Absent)) {
                    report.panic_message = Some(prefix(&message, MAX_TEXT).0);
                }
                report.hint(hint)
            }
        };
        report
    }

    pub(crate) fn failed_precondition(&mut self) -> &mut Report {
        self.line("problem", "a set-up assertion failed; that is a precondition, not a death")
    }

    /// What the message alone does not show.
    fn detail(
        &mut self,
        expectation: &Expectation<'_>,
        evidence: Evidence<'_>,
        message: &str,
        miss: &Miss,
    ) {
        match expectation {
            Expectation::Text(text) if evidence.has_message() => {
                self.difference(text, &own_words(message))
            }
            Expectation::Typed(_, form) => {
                let debug = Shown::of(evidence).debug;
                if let Some(debug) = debug.as_ref().filter(|debug| *debug != message) {
                    self.line("debug", debug);
                }
                if let (Form::Equal(_, value), Miss::Unequal { found: Some(found), .. }) =
                    (form, miss)
                {
                    self.values_differ(["expected", "found"], **value, found, debug);
                }
            }
            _ => {}
        }
    }

    fn difference(&mut self, expected: &Text<'_>, found: &str) {
        if let Text::Equals(whole, _) = expected {
            let colours = if expected.mentions_colour() { vec![] } else { traces::colours(found) };
            self.line("differs", first_difference(whole, &traces::remove(found, &colours)));
        }
    }

    /// The second value comes twice: a field to a line, and as the report has shown it.
    fn values_differ(
        &mut self,
        sides: [&str; 2],
        first: Evidence<'_>,
        second: &str,
        shown: Option<String>,
    ) {
        if [Shown::of(first).debug, shown].iter().flatten().any(|debug| debug.len() > SHORT) {
            if let Some(place) =
                by_lines(first).and_then(|first| value_difference(sides, &first, second))
            {
                self.line("differs", place);
            }
        }
    }

    /// Adds the difference, and a hint if `found` only just fails to match.
    pub(crate) fn near_miss(&mut self, expected: &Text<'_>, found: &str) {
        let words = own_words(found);
        self.difference(expected, &words);
        self.hint(hint::for_text(expected, &[&words]).or_else(|| hint::for_trace(expected, found)));
    }

    pub(crate) fn not_true() -> Report {
        let mut report = Report::expecting("true");
        report.line("found", "false");
        report
    }

    pub(crate) fn compared(left: Evidence<'_>, operator: &str, right: Evidence<'_>) -> Report {
        let (mut report, shown) = (Report::not_true(), Shown::of(right));
        report.line("left", Shown::of(left)).line("right", &shown);
        if let Some(right) = (operator == "==").then(|| by_lines(right)).flatten() {
            report.values_differ(["left", "right"], left, &right, shown.debug);
        }
        report
    }
}

/// The expectation in words, to follow `expecting:`.
fn describe(manner: Manner, expectation: &Expectation<'_>) -> String {
    let noun = match manner {
        Manner::Either => "an error or a panic",
        Manner::Promised | Manner::Returned => "an error",
        Manner::Panicked => "a panic",
    };
    match expectation {
        Expectation::Anything => noun.to_owned(),
        Expectation::Text(text) => format!("{noun} {}", text.describe()),
        Expectation::Typed(name, Form::Type) => format!("{noun} of type {}", short_type_name(name)),
        Expectation::Typed(_, Form::Pattern(source)) => format!("{noun} that fits `{source}`"),
        Expectation::Typed(_, Form::Predicate(source)) => {
            format!("{noun} that satisfies `{source}`")
        }
        Expectation::Typed(_, Form::Equal(source, value)) => match Shown::of(**value).debug {
            Some(value) => format!("{noun} equal to {value}"),
            None => format!("{noun} equal to `eq({source})`"),
        },
    }
}
