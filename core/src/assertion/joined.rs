//! Several expectations of one death, as in `ParseError && "line 3"`.
//!
//! Each part is matched as it would be alone. The exception that it gives is then made an outcome again,
//! for the next part.

use super::exception::Exception;
use super::verdict::Verdict;
use crate::catch::death::Outcome;
use crate::catch::rendered::Rendered;
use crate::report::Report;

/// Counts the parts that have matched. It also remembers whether the code's type is a `Result`, which an
/// exception does not.
pub struct Progress<const RESULT: bool> {
    matched: usize,
}

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn with_parts(self) -> (Self, Progress<RESULT>) {
        (self, Progress { matched: 0 })
    }
}

/// The outcome for the next part, and the second parameter of the exception that this one has given.
type Next<const RESULT: bool, E, X, H> = Result<(Outcome<RESULT, Rendered, E, H>, X), Box<Report>>;

impl<const RESULT: bool> Progress<RESULT> {
    pub fn go_on<E, X, H>(
        &mut self,
        verdict: Verdict<Exception<E, X, H>>,
    ) -> Next<RESULT, E, X, H> {
        let (death, expected) = verdict.0?.into_death();
        self.matched += 1;
        Ok((Outcome(Box::new(Err(death))), expected))
    }

    /// Makes a report name the part of `whole` that has missed. `wants_a_panic` says that some part is
    /// in a `panic(..)`.
    pub fn finish<T>(self, verdict: Verdict<T>, whole: &str, wants_a_panic: bool) -> Verdict<T> {
        verdict.amend(|report| report.narrow_to_part(self.matched + 1, whole, wants_a_panic))
    }
}

impl<E, X, H> Verdict<Exception<E, X, H>> {
    /// Gives the exception the type that an earlier part has expected.
    pub fn keeping<Kept>(self, expected: Kept) -> Verdict<Exception<E, Kept, H>> {
        Verdict(self.0.map(|exception| exception.with(expected)))
    }
}
