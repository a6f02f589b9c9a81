//! `throws_ok!`, `dies_ok!` and `eval!`: the assertions that give back an `Exception`.

use super::verdict::Verdict;
use crate::catch::death::{Death, Viewed};
use crate::catch::escape::Holder;
use crate::catch::Caught;
use crate::exception::Exception;
use crate::matching::finder::Finder;
use crate::matching::typed::Fit;
use crate::matching::{judge, Expectation, Judgement, Manner};
use crate::report::{Report, Shown};

impl<const RESULT: bool, T, E, H: Holder> Caught<Viewed<RESULT, T, E, H>> {
    pub(crate) fn into_result(self) -> Result<T, Death<E, H>> {
        match self.0 {
            Ok(Viewed(result)) => result,
            Err(panic) => Err(Death::Panic(panic)),
        }
    }

    pub fn eval(self) -> Verdict<Result<T, Exception<E, (), H>>> {
        let result = match self.into_result() {
            Ok(value) => Ok(Ok(value)),
            Err(death) => examine(death, Expectation::anything()).map(Err),
        };
        Verdict::new("eval!", result)
    }
}

impl<const RESULT: bool, E, H: Holder> Caught<Viewed<RESULT, Shown, E, H>> {
    pub fn dies(self) -> Verdict<Exception<E, (), H>> {
        Verdict::new("dies_ok!", self.meet(Expectation::anything()))
    }

    pub fn throws(self, mut expectation: Expectation<'_, E>) -> Verdict<Exception<E, (), H>> {
        if RESULT && matches!(expectation.manner, Manner::Either) {
            expectation.manner = Manner::Promised;
        }
        Verdict::new("throws_ok!", self.meet(expectation))
    }

    fn meet(self, expectation: Expectation<'_, E>) -> Result<Exception<E, (), H>, Report> {
        match self.into_result() {
            Ok(value) => Err(Report::no_death(expectation.manner, &expectation.want, &value)),
            Err(death) => examine(death, expectation),
        }
    }
}

fn examine<E, H: Holder>(
    death: Death<E, H>,
    expectation: Expectation<'_, E>,
) -> Result<Exception<E, (), H>, Report> {
    let Expectation { manner, want, mut search } = expectation;
    let Judgement { message, miss } =
        judge(&death, manner, &want, &mut |facets| match &mut search {
            Some(search) => search(death.error(), facets),
            None => Fit::Absent,
        });
    match miss {
        None => Ok(Exception::new(death, message.unwrap_or_default())),
        Some(miss) => Err(Report::wrong_death(manner, &want, &death, message.as_deref(), &miss)),
    }
}

impl<E, H> Verdict<Exception<E, (), H>> {
    /// Lets the exception deref to the type that was expected.
    pub fn typed<P: ?Sized>(self, finder: Finder<E, P>) -> Verdict<Exception<E, Finder<E, P>, H>> {
        Verdict(self.0.map(|exception| exception.typed(finder)))
    }
}
