//! `throws_ok!`, `dies_ok!` and `eval!`: the assertions that give back an `Exception`.

use super::condition::take_false_part;
use super::exception::Exception;
use super::verdict::Verdict;
use crate::catch::death::{Death, Outcome};
use crate::catch::hook::fail_test;
use crate::catch::panic::catch_panic;
use crate::catch::rendered::Rendered;
use crate::catch::view::View;
use crate::matching::expectation::{Expectation, FailureMode, Mismatch};
use crate::matching::text::{Text, TextOrRegex};
use crate::report::Report;

/// Searches a death for the wanted type. This is the only generic part of a typed expectation.
type Search<'a, E> = &'a mut dyn FnMut(Option<&E>, View<'_>) -> Result<(), Mismatch>;

/// The outcome of code that should die, and how it should, waiting for the expectation.
pub struct PendingMatch<E, H>(Box<Result<Box<Rendered>, Death<E, H>>>, FailureMode);

impl<const RESULT: bool, T, E, H> Outcome<RESULT, T, E, H> {
    #[track_caller]
    pub fn eval(self, code: &str) -> Result<T, Exception<E, (), H>> {
        let death = match *self.0 {
            Ok(value) => return Ok(*value),
            Err(death) => death,
        };
        let anything = &Expectation::Anything;
        match into_exception(death, FailureMode::Either, anything, &mut |_, _| Ok(())) {
            Ok(exception) => Err(exception),
            Err(mut report) => fail_test(report.expect_nothing().render("eval!", "", code)),
        }
    }
}

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn expect_any_death(self, mode: FailureMode) -> Verdict<Exception<E, (), H>> {
        PendingMatch(self.0, mode).match_against(&Expectation::Anything, &mut |_, _| Ok(()))
    }

    pub fn expect_either_death(self) -> Verdict<Exception<E, (), H>> {
        self.expect_any_death(FailureMode::Either)
    }

    pub fn expect_text<T: TextOrRegex + ?Sized>(
        self,
        mode: FailureMode,
        text: &T,
    ) -> Verdict<Exception<E, (), H>> {
        self.with_mode(mode).match_against(&Expectation::Text(text.as_text()), &mut |_, _| Ok(()))
    }

    pub fn expect_absent(self, mode: FailureMode, text: Text<'_>) -> Verdict<Exception<E, (), H>> {
        self.with_mode(mode).match_against(&Expectation::Absent(text), &mut |_, _| Ok(()))
    }

    /// Code whose type is a `Result` must die by an `Err`, unless the expectation says otherwise.
    pub(crate) fn with_mode(self, mode: FailureMode) -> PendingMatch<E, H> {
        PendingMatch(
            self.0,
            if RESULT && mode == FailureMode::Either { FailureMode::ErrImplied } else { mode },
        )
    }
}

impl<E, H> PendingMatch<E, H> {
    pub(super) fn match_against(
        self,
        expectation: &Expectation<'_>,
        search: Search<'_, E>,
    ) -> Verdict<Exception<E, (), H>> {
        Verdict(match *self.0 {
            Ok(value) => Err(Box::new(Report::no_death(self.1, expectation, &value))),
            Err(death) => into_exception(death, self.1, expectation, search),
        })
    }
}

fn into_exception<E, H>(
    death: Death<E, H>,
    mode: FailureMode,
    expectation: &Expectation<'_>,
    search: Search<'_, E>,
) -> Result<Exception<E, (), H>, Box<Report>> {
    let search = &mut |view: View<'_>| search(death.error(), view);
    let message = check_and_report(&|| death.view(), mode, expectation, search)?;
    Ok(Exception::new(death, message))
}

/// Returns the death's message if it is the expected death. This has no type parameter, so that it
/// is compiled once and not for each error type.
fn check_and_report<'a>(
    inspect: &dyn Fn() -> View<'a>,
    mode: FailureMode,
    expectation: &Expectation<'_>,
    search: &mut dyn FnMut(View<'_>) -> Result<(), Mismatch>,
) -> Result<String, Box<Report>> {
    let mut culprit = "the error's `source`";
    let checked = catch_panic(|| {
        let view = inspect();
        expectation.check(mode, view, &mut || search(view), &mut culprit)
    });
    let false_part =
        if let Expectation::Typed(..) = expectation { take_false_part() } else { None };
    let mismatch = match checked {
        Ok(Ok(message)) => return Ok(message),
        Ok(Err(mismatch)) => mismatch,
        Err(panic) => Mismatch::UserCodePanicked(culprit, panic),
    };
    let view = catch_panic(inspect).map_err(|panic| Report::uninspectable(&panic))?;
    let mut report = Report::wrong_death(mode, expectation, view, &mismatch);
    if let (Some(false_part), Mismatch::Refused(_)) = (false_part, mismatch) {
        report.append(&false_part);
    }
    Err(Box::new(report))
}
