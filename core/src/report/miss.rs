//! The report of an expectation that was not met.

use super::difference::first_difference;
use super::{hint, Report, Shown};
use crate::catch::death::Evidence;
use crate::catch::guarded;
use crate::matching::text::Text;
use crate::matching::{Manner, Miss, Want};
use crate::words::own_words;

impl Report {
    pub(crate) fn expecting(words: &str) -> Report {
        let mut report = Report::default();
        report.line("expecting", words);
        report
    }

    /// The code lived where it should have died.
    pub(crate) fn no_death(manner: Manner, want: &Want<'_>, value: &Shown) -> Report {
        let mut report = Report::expecting(&want.describe(manner));
        report.lived(value);
        match want.refusal() {
            Some(reason) => report.line("problem", reason),
            None => report.hint(hint::for_value(value)),
        };
        report
    }

    /// The code died, but not as expected.
    pub(crate) fn wrong_death(
        manner: Manner,
        want: &Want<'_>,
        death: &dyn Evidence,
        message: Option<&str>,
        miss: &Miss,
    ) -> Report {
        let mut report = Report::expecting(&want.describe(manner));
        report.death("found", death, message);
        match miss {
            Miss::Refused => report.line("problem", want.refusal().unwrap_or_default()),
            Miss::Precondition => report.failed_precondition(),
            Miss::Interrupted { culprit, panic } => report.interruption(culprit, panic),
            Miss::WrongManner { otherwise_fits } => {
                report.hint(hint::for_manner(manner, *otherwise_fits))
            }
            Miss::Unfit(fit) => {
                let message = message.unwrap_or_default();
                report.detail(want, death, message);
                report.hint(guarded(|| hint::for_error(want, *fit, death, message)).unwrap_or(None))
            }
        };
        report
    }

    pub(crate) fn failed_precondition(&mut self) -> &mut Report {
        self.line("problem", "a set-up assertion failed; that is a precondition, not a death")
    }

    /// What the message alone does not show.
    fn detail(&mut self, want: &Want<'_>, death: &dyn Evidence, message: &str) {
        let facets = death.facets();
        match want {
            Want::Text(text) if facets.has_message() => self.difference(text, &own_words(message)),
            Want::Typed(_) => {
                let debug = Shown::of(facets.type_name, facets.debug()).debug;
                if let Some(debug) = debug.filter(|debug| debug != message) {
                    self.line("debug", debug);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn difference(&mut self, expected: &Text<'_>, found: &str) {
        if let Text::Equals(expected) = expected {
            self.line("differs", first_difference(expected, found));
        }
    }

    /// Adds the difference, and a hint if `found` only just fails to match.
    pub(crate) fn near_miss(&mut self, expected: &Text<'_>, found: &str) {
        let words = own_words(found);
        self.difference(expected, &words);
        self.hint(hint::for_text(expected, &[&words]).or_else(|| hint::for_trace(expected, found)));
    }

    fn hint(&mut self, hint: Option<String>) -> &mut Report {
        match hint {
            Some(hint) => self.line("hint", hint),
            None => self,
        }
    }
}
