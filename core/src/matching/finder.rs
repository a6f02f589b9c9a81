//! Finding values of a wanted type `P` in a death: the error, its causes, or a panic's payload.

use std::any::Any;
use std::error::Error;
use std::io;
use std::sync::Arc;

use super::expectation::Miss;
use crate::catch::evidence::{downcast_link, Evidence, Link};

/// The ways to a `P` in what does not borrow.
pub struct Downcasts<P: ?Sized> {
    pub(crate) link: fn(Link<'_>) -> Option<&P>,
    pub(crate) any: fn(&dyn Any) -> Option<&P>,
    /// Present when `P` is `io::ErrorKind`, which is looked for inside each `io::Error`.
    pub(crate) kind: Option<fn(&io::ErrorKind) -> &P>,
}

impl<P: ?Sized> Downcasts<P> {
    pub(crate) const NONE: Downcasts<P> = Downcasts { link: |_| None, any: |_| None, kind: None };
}

impl<P: Error + 'static> Downcasts<P> {
    pub(crate) const OF_ERROR: Downcasts<P> =
        Downcasts { link: downcast_link, any: downcast_any, kind: None };
}

pub(crate) fn downcast_any<P: Any>(any: &dyn Any) -> Option<&P> {
    any.downcast_ref::<P>()
        .or_else(|| any.downcast_ref::<Box<P>>().map(Box::as_ref))
        .or_else(|| any.downcast_ref::<Arc<P>>().map(Arc::as_ref))
}

/// The returned error may borrow, so it is reached through its static type `E`.
pub(crate) struct Finder<E, P: ?Sized> {
    /// Sees the returned error as a `P`, if it is one or points to one.
    pub(crate) direct: fn(&E) -> Option<&P>,
    pub(crate) downcasts: Downcasts<P>,
}

impl<E, P: ?Sized> Finder<E, P> {
    /// The error itself or the payload, as a `P`.
    pub(crate) fn outermost<'a>(
        &self,
        error: Option<&'a E>,
        evidence: Evidence<'a>,
    ) -> Option<&'a P> {
        let Downcasts { link, any, .. } = self.downcasts;
        error
            .and_then(self.direct)
            .or_else(|| evidence.any.and_then(any))
            .or_else(|| evidence.link.and_then(link))
            .or_else(|| evidence.payload.and_then(any))
    }

    /// Every `P` in the death, outermost first.
    pub(crate) fn all<'a>(
        &self,
        error: Option<&'a E>,
        evidence: Evidence<'a>,
    ) -> impl Iterator<Item = &'a P> + use<'a, E, P>
    where
        P: 'a,
    {
        let causes = evidence.causes().filter_map(self.downcasts.link);
        self.outermost(error, evidence).into_iter().chain(causes)
    }

    /// Whether `test` is true of any `P` in the death.
    pub(crate) fn search(
        &self,
        error: Option<&E>,
        evidence: Evidence<'_>,
        test: &mut dyn FnMut(&P) -> bool,
    ) -> Result<(), Miss> {
        let mut miss = Miss::Absent;
        let mut passes = |found: &P| {
            miss = Miss::Unfit;
            test(found)
        };
        let in_kinds = self.downcasts.kind;
        let found = self.all(error, evidence).any(&mut passes)
            || in_kinds.is_some_and(|wanted| io_kinds(evidence).iter().map(wanted).any(passes));
        found.then_some(()).ok_or(miss)
    }
}

fn io_kinds(evidence: Evidence<'_>) -> Vec<io::ErrorKind> {
    let finder = Finder::<(), io::Error> { direct: |()| None, downcasts: Downcasts::OF_ERROR };
    finder.all(None, evidence).map(io::Error::kind).collect()
}
