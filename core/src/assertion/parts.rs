//! Several expectations of one death, as in `ParseError && "line 3"`.
//!
//! Each part is matched as it would be alone. The exception that it gives is then made an outcome again,
//! for the next part.

use super::exception::Exception;
use super::verdict::Verdict;
use crate::catch::death::Outcome;
use crate::catch::rendered::Rendered;
use crate::report::Report;

/// Remembers whether the code's type is a `Result`, which an exception does not.
pub struct Parts<const RESULT: bool>;

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn with_parts(self) -> (Self, Parts<RESULT>) {
        (self, Parts)
    }
}

/// The outcome for the next part, and the second parameter of the exception that this one has given.
type Next<const RESULT: bool, E, X, H> = Result<(Outcome<RESULT, Rendered, E, H>, X), Box<Report>>;

impl<const RESULT: bool> Parts<RESULT> {
    pub fn go_on<E, X, H>(&self, verdict: Verdict<Exception<E, X, H>>) -> Next<RESULT, E, X, H> {
        let (death, expected) = verdict.0?.into_death();
        Ok((Outcome(Box::new(Err(death))), expected))
    }
}

impl<E, X, H> Verdict<Exception<E, X, H>> {
    /// Says that this is the verdict on one part of the expectation `whole`, counted from 1.
    pub fn of_part(mut self, number: usize, whole: &str) -> Self {
        if let Err(report) = &mut self.0 {
            report.narrow_to_part(number, whole);
        }
        self
    }

    /// Gives the exception the type that an earlier part has expected.
    pub fn keeping<Kept>(self, expected: Kept) -> Verdict<Exception<E, Kept, H>> {
        Verdict(self.0.map(|exception| exception.with(expected)))
    }
}
