//! `throws_ok!`, `dies_ok!` and `eval!`: the assertions that give back an `Exception`.

use super::exception::Exception;
use super::verdict::Verdict;
use crate::catch::death::{Death, Outcome};
use crate::catch::evidence::Evidence;
use crate::catch::panic::guarded;
use crate::catch::shown::Shown;
use crate::matching::expectation::{Expectation, Manner, Miss};
use crate::matching::text::TextOrRegex;
use crate::report::Report;

/// The part of a typed expectation that knows the types.
type Search<'a, E> = &'a mut dyn FnMut(Option<&E>, Evidence<'_>) -> Result<(), Miss>;

/// Code that should have died, and how.
pub struct Trial<E, H>(Box<Result<Shown, Death<E, H>>>, Manner);

impl<const RESULT: bool, T, E, H> Outcome<RESULT, T, E, H> {
    pub fn eval(self) -> Verdict<Result<T, Exception<E, (), H>>> {
        Verdict::of(match *self.0 {
            Ok(value) => Ok(Ok(value)),
            Err(death) => {
                examine(death, Manner::Either, &Expectation::Anything, &mut |_, _| Ok(())).map(Err)
            }
        })
    }
}

impl<const RESULT: bool, E, H> Outcome<RESULT, Shown, E, H> {
    pub fn dies(self, manner: Manner) -> Verdict<Exception<E, (), H>> {
        Trial(self.0, manner).meet(&Expectation::Anything, &mut |_, _| Ok(()))
    }

    pub fn says<T: TextOrRegex + ?Sized>(
        self,
        manner: Manner,
        text: &T,
    ) -> Verdict<Exception<E, (), H>> {
        self.trial(manner).meet(&Expectation::Text(text.as_text()), &mut |_, _| Ok(()))
    }

    pub(crate) fn trial(self, manner: Manner) -> Trial<E, H> {
        Trial(self.0, if RESULT && manner == Manner::Either { Manner::Promised } else { manner })
    }
}

impl<E, H> Trial<E, H> {
    pub(super) fn meet(
        self,
        expectation: &Expectation<'_>,
        search: Search<'_, E>,
    ) -> Verdict<Exception<E, (), H>> {
        Verdict::of(match *self.0 {
            Ok(value) => Err(Report::no_death(self.1, expectation, &value)),
            Err(death) => examine(death, self.1, expectation, search),
        })
    }
}

fn examine<E, H>(
    death: Death<E, H>,
    manner: Manner,
    expectation: &Expectation<'_>,
    search: Search<'_, E>,
) -> Result<Exception<E, (), H>, Report> {
    let search = &mut |evidence: Evidence<'_>| search(death.error(), evidence);
    let message = judge(&|| death.evidence(), manner, expectation, search)?;
    Ok(Exception::new(death, message))
}

/// Gives the death's message. With no type parameter, this is not compiled for each error type.
fn judge<'a>(
    look: &dyn Fn() -> Evidence<'a>,
    manner: Manner,
    expectation: &Expectation<'_>,
    search: &mut dyn FnMut(Evidence<'_>) -> Result<(), Miss>,
) -> Result<String, Report> {
    let mut culprit = "the error's `source`";
    let judged = guarded(|| {
        let evidence = look();
        expectation.judge(manner, evidence, &mut || search(evidence), &mut culprit)
    });
    let miss = match judged {
        Ok(Ok(message)) => return Ok(message),
        Ok(Err(miss)) => miss,
        Err(panic) => Miss::Interrupted(culprit, panic),
    };
    let evidence = guarded(look).map_err(|panic| Report::unseen(&panic))?;
    Err(Report::wrong_death(manner, expectation, evidence, &miss))
}
