//! `lives_ok!` and `lives_and!`.
//!
//! These only ever report an error, so they do that inside the code, where it may still borrow.

use std::convert::Infallible;

use super::verdict::Verdict;
use crate::catch::death::Viewed;
use crate::catch::escape::Sendable;
use crate::catch::value::NeedsTypeAnnotation;
use crate::catch::Caught;
use crate::report::{Report, Shown};

impl<const RESULT: bool, T, E> Viewed<RESULT, T, E, Sendable> {
    pub fn or_report(self) -> Result<T, Report> {
        self.0.map_err(|death| Report::died(&death))
    }
}

impl<E> Viewed<true, Infallible, E, Sendable> {
    pub fn report(self) -> Report {
        let Err(report) = self.or_report();
        report
    }
}

impl<T> Caught<Result<T, Report>> {
    pub(crate) fn or_report(self) -> Result<T, Report> {
        self.0.unwrap_or_else(|panic| Err(Report::died(&*panic)))
    }

    pub fn lives(self, verb: &'static str) -> Verdict<T> {
        Verdict::new(verb, self.or_report())
    }

    pub fn holds(self, subject: Option<Subject>) -> Verdict<()>
    where
        T: Check,
    {
        let mut result = self.or_report().and_then(T::outcome);
        if let (Err(report), Some(Subject(source, value))) = (&mut result, subject) {
            report.line("check", source).line("value", value);
        }
        Verdict::new("lives_and!", result)
    }
}

/// The check of `lives_and!(code, |value| check)`: its source text, and the value that it got.
pub struct Subject(pub &'static str, pub Shown);

#[diagnostic::on_unimplemented(
    message = "a check must give `()` or `bool`, not `{Self}`",
    label = "compare this with what you expect, or use `lives_ok!` if any value will do"
)]
pub trait Check {
    fn outcome(self) -> Result<(), Report>;
}

#[diagnostic::do_not_recommend]
impl Check for () {
    fn outcome(self) -> Result<(), Report> {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl Check for bool {
    fn outcome(self) -> Result<(), Report> {
        if self {
            return Ok(());
        }
        Err(not_true())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Check + Copy> Check for &T {
    fn outcome(self) -> Result<(), Report> {
        T::outcome(*self)
    }
}

#[diagnostic::do_not_recommend]
impl Check for NeedsTypeAnnotation {
    fn outcome(self) -> Result<(), Report> {
        unreachable!("the check diverged")
    }
}

/// A check that is a comparison. It holds both sides if it was false.
pub struct Comparison(pub Option<(Shown, Shown)>);

#[diagnostic::do_not_recommend]
impl Check for Comparison {
    fn outcome(self) -> Result<(), Report> {
        let Some((left, right)) = self.0 else { return Ok(()) };
        let mut report = not_true();
        report.line("left", left).line("right", right);
        Err(report)
    }
}

fn not_true() -> Report {
    let mut report = Report::expecting("true");
    report.line("found", "false");
    report
}
