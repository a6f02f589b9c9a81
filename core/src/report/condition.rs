//! The lines about a check, a guard or a predicate that was false.

use super::Report;
use crate::catch::rendered::{pretty_debug, Rendered};
use crate::catch::view::View;

impl Report {
    pub(crate) fn not_true(false_part: Option<&Report>) -> Report {
        let mut report = Report::expecting("true");
        report.line("found", "false");
        false_part.into_iter().for_each(|part| report.append(part));
        report
    }

    /// `source` is empty if the part is the whole condition.
    pub(crate) fn false_part(source: &str) -> Report {
        let mut report = Report::default();
        if !source.is_empty() {
            report.line("false", source);
        }
        report
    }

    pub(crate) fn false_comparison(
        source: &str,
        is_equality: bool,
        left: View<'_>,
        right: View<'_>,
    ) -> Report {
        let (mut report, rendered) = (Report::false_part(source), Rendered::of(right));
        report.line("left", Rendered::of(left)).line("right", &rendered);
        if let Some(right) = is_equality.then(|| pretty_debug(right)).flatten() {
            report.values_differ(["left", "right"], left, &right, rendered.debug);
        }
        report
    }
}
