//! The report of an expectation or a check that was not met.

use std::fmt::Display;

use super::cut::MAX_TEXT;
use super::death::Ending;
use super::debug::shown_debug;
use super::difference::{first_difference, value_difference, PartialMatch};
use super::hint::Hint;
use super::names::short_type_name;
use super::{hint, Report};
use crate::catch::panic::catch_panic;
use crate::catch::rendered::{pretty_debug, Rendered};
use crate::catch::view::View;
use crate::matching::expectation::{Expectation, FailureMode, Mismatch, Refusal, TypedForm};
use crate::matching::leak::Leak;
use crate::matching::text::Text;
use crate::traces::{self, own_words};

/// Values whose `Debug` forms are no longer than this are easy to compare without a `differs` line.
const SHORT: usize = 60;

impl Report {
    /// The code lived where it should have died.
    pub(crate) fn no_death(
        mode: FailureMode,
        expectation: &Expectation<'_>,
        value: &Rendered,
    ) -> Report {
        let mut report = Report::expecting(&describe(mode, expectation));
        report.lived(value);
        match expectation.why_invalid() {
            Some(reason) => report.line("problem", reason),
            None => report.set_hint(hint::for_value(value)),
        };
        report
    }

    /// The code died, but not as expected.
    pub(crate) fn wrong_death(
        mode: FailureMode,
        expectation: &Expectation<'_>,
        view: View<'_>,
        mismatch: &Mismatch,
    ) -> Report {
        let mut report = Report::expecting(&describe(mode, expectation));
        let message = catch_panic(|| view.message()).ok();
        report.death(view, message.as_deref());
        let message = message.unwrap_or_default();
        let is_typed_miss = matches!(mismatch, Mismatch::TypeNotFound | Mismatch::Refused(_));
        if !is_typed_miss && !matches!(mismatch, Mismatch::Present(_)) {
            report.fields(view, &message);
        }
        match mismatch {
            Mismatch::Invalid => {
                report.line("problem", expectation.why_invalid().unwrap_or_default())
            }
            Mismatch::SetUpDied => report.blame_set_up(view),
            Mismatch::FailedRead => report
                .line("problem", "an earlier exception has no such error; that is not a death"),
            Mismatch::UserCodePanicked(culprit, panic) => report.user_code_panic(culprit, panic),
            Mismatch::WrongMode { otherwise_fits } => {
                report.set_hint(hint::for_wrong_mode(mode, *otherwise_fits))
            }
            Mismatch::NotTheImpliedErr => report.set_hint(Some(hint::for_unimplied_death(view))),
            Mismatch::Present(leak) => report.leak(leak).hint(hint::for_leak(leak, view)),
            Mismatch::NothingToSearch => report
                .line("problem", "there is no message to search, so the text cannot be ruled out")
                .hint(Some(hint::for_missing_message(view))),
            Mismatch::NoMatch | Mismatch::TypeNotFound | Mismatch::Refused(_) => {
                let hint = catch_panic(|| hint::for_error(expectation, mismatch, view, &message));
                report.set_hint(hint.unwrap_or(None));
                report.detail(expectation, view, &message, mismatch)
            }
        };
        report
    }

    /// The test has read an error of the named type from an exception that holds none.
    pub(crate) fn no_own_error(type_name: &str, view: View<'_>) -> Report {
        let mut report =
            Report::expecting(&format!("an `Err` of type {}", short_type_name(type_name)));
        report.death(view, Some(&view.message()));
        report
    }

    /// Says that this report is about one part of the expectation `whole`. If the code has lived, or
    /// its set-up has failed, no part is to blame.
    pub(crate) fn narrow_to_part(&mut self, number: usize, whole: &str, wants_a_panic: bool) {
        if wants_a_panic && matches!(self.hint.as_deref(), Some(Hint::ExpectAPanic(_))) {
            self.hint(Some(hint::MOVE_INTO_PANIC));
        }
        let part = self.expecting.replace(format!("`{whole}`"));
        if matches!(self.ending.as_deref(), Some(Ending::Death(death)) if !death.in_set_up) {
            self.missed = part.map(|part| format!("part {number}, {part}"));
        }
    }

    /// Says where text that should be absent is.
    pub(crate) fn leak(&mut self, Leak { place, is_in_trace, excerpt }: &Leak) -> &mut Report {
        let within = if *is_in_trace { "in a trace in" } else { "in" };
        self.line("match", format_args!("{within} {place}: {excerpt}"))
    }

    /// Says that the set-up has died, if that is where the death was.
    pub(crate) fn blame_set_up(&mut self, view: View<'_>) -> &mut Report {
        match view.site.set_up {
            Some(place) => self.set_up_died(place),
            None => self,
        }
    }

    pub(crate) fn set_up_died(&mut self, place: impl Display) -> &mut Report {
        self.line("problem", format_args!("the set-up died before the last step, at {place}"))
            .hint(Some("if this death was meant, end the code there"))
    }

    /// Adds what the message does not show: the error's `Debug` form, or where it differs from the
    /// expected.
    fn detail(
        &mut self,
        expectation: &Expectation<'_>,
        view: View<'_>,
        message: &str,
        mismatch: &Mismatch,
    ) -> &mut Report {
        match expectation {
            Expectation::Text(text) if view.has_message() => {
                let causes = catch_panic(|| hint::searchable_causes(view)).unwrap_or_default();
                self.difference(text, message, causes);
            }
            Expectation::Typed(_, form) => {
                let refused =
                    if let Mismatch::Refused(refusal) = mismatch { refusal.cause } else { None };
                let cause = refused.and_then(|index| view.causes().nth(index));
                let debug = shown_debug(cause.map_or(view, View::of_dyn_error));
                if let Some(debug) = debug.as_ref().filter(|debug| *debug != message) {
                    self.line("debug", debug);
                }
                if let (
                    TypedForm::Equal(_, value),
                    Mismatch::Refused(Refusal { compared: Some(found), .. }),
                ) = (form, mismatch)
                {
                    self.values_differ(["expected", "found"], **value, found, debug);
                }
            }
            Expectation::Text(_) | Expectation::Absent(_) | Expectation::Anything => {}
        }
        self
    }

    /// Adds how far `expected` matches the message, or else one of the causes.
    fn difference(&mut self, expected: &Text<'_>, message: &str, causes: Vec<String>) {
        let as_searched = |text: &str| {
            if expected.mentions_colour() {
                text.to_owned()
            } else {
                traces::without_colours(text).into_owned()
            }
        };
        match expected {
            Text::Equals(whole, _) => {
                self.line("differs", first_difference(whole, &as_searched(&own_words(message))));
            }
            Text::Contains(part) if part.len() <= hint::MAX_SEARCHED => {
                let texts = hint::searchable(&message).into_iter().chain(causes);
                let texts: Vec<String> = texts.map(|text| as_searched(&text)).collect();
                let Some(partial) = PartialMatch::best(part, &texts) else { return };
                // A slip in the first letters is usually one of case, which a hint says in fewer words.
                let has_advice = self.hint.as_ref().is_some_and(|hint| hint.advice().is_some());
                let before_end = partial.before_end().filter(|_| !has_advice);
                if let Some(place) = partial.after_start().or(before_end) {
                    self.line("differs", place);
                }
            }
            Text::Contains(_) | Text::Invalid(..) => {}
            #[cfg(feature = "regex")]
            Text::Regex(_) => {}
        }
    }

    /// Adds where two unequal values first differ if they are long, or that they print alike. `second` is the `{:#?}` form of the second value,
    /// and `rendered` its `{:?}` form.
    pub(super) fn values_differ(
        &mut self,
        sides: [&str; 2],
        first: View<'_>,
        second: &str,
        rendered: Option<String>,
    ) {
        let Some(pretty) = pretty_debug(first) else { return };
        let is_long = |debug: &String| debug.len() > SHORT;
        // A longer form may have been cut before the difference.
        if pretty == second && pretty.len() < MAX_TEXT {
            self.line("differs", "the two print alike, and are not equal");
        } else if [Rendered::of(first).debug, rendered].iter().flatten().any(is_long) {
            if let Some(place) = value_difference(sides, &pretty, second) {
                self.line("differs", place);
            }
        }
    }

    /// Adds the difference, and a hint if `found` only just fails to match.
    pub(crate) fn near_miss(&mut self, expected: &Text<'_>, found: &str) {
        if self.hint.is_none() {
            self.hint(hint::for_text(expected, hint::searchable(&found).as_slice(), found));
        }
        self.difference(expected, found, Vec::new());
    }
}

/// Describes the expectation, for the `expecting:` line.
fn describe(mode: FailureMode, expectation: &Expectation<'_>) -> String {
    let noun = match mode {
        FailureMode::Either => "an error or a panic",
        FailureMode::ErrImplied | FailureMode::ErrOnly | FailureMode::ErrInside => "an error",
        FailureMode::PanicOnly => "a panic",
    };
    match expectation {
        Expectation::Anything => noun.to_owned(),
        Expectation::Text(text) => format!("{noun} {}", text.describe()),
        Expectation::Absent(text) => format!("{noun} not {}", text.describe()),
        Expectation::Typed(name, TypedForm::Type) => {
            format!("{noun} of type {}", short_type_name(name))
        }
        Expectation::Typed(_, TypedForm::Pattern(source)) => format!("{noun} that fits `{source}`"),
        Expectation::Typed(_, TypedForm::Predicate(source)) => {
            format!("{noun} that satisfies `{source}`")
        }
        Expectation::Typed(_, TypedForm::Equal(source, value)) => match Rendered::of(**value).debug
        {
            Some(value) => format!("{noun} equal to {value}"),
            None => format!("{noun} equal to `eq({source})`"),
        },
    }
}
