//! Finding values of a wanted type `P` in a death: the error, its causes, or a panic's payload.

use std::any::Any;
use std::error::Error;
use std::io;
use std::sync::Arc;

use super::expectation::Mismatch;
use crate::catch::view::{downcast_error, DynError, View};

/// The downcasts that can find a `P`: in a cause, in a payload, or as the kind of an `io::Error`.
pub struct Downcasts<P: ?Sized> {
    pub(crate) dyn_error: fn(DynError<'_>) -> Option<&P>,
    pub(crate) any: fn(&dyn Any) -> Option<&P>,
    /// Present when `P` is `io::ErrorKind`, which is looked for inside each `io::Error`.
    pub(crate) kind: Option<fn(&io::ErrorKind) -> &P>,
}

impl<P: ?Sized> Downcasts<P> {
    pub(crate) const NONE: Downcasts<P> =
        Downcasts { dyn_error: |_| None, any: |_| None, kind: None };
}

impl<P: Error + 'static> Downcasts<P> {
    pub(crate) const OF_ERROR: Downcasts<P> =
        Downcasts { dyn_error: downcast_error, any: downcast_any, kind: None };
}

pub(crate) fn downcast_any<P: Any>(any: &dyn Any) -> Option<&P> {
    match (any.downcast_ref::<Box<P>>(), any.downcast_ref::<Arc<P>>()) {
        (Some(boxed), _) => Some(boxed),
        (_, Some(shared)) => Some(shared),
        _ => any.downcast_ref(),
    }
}

/// Finds a `P` in a death. The code's own error may borrow, and then cannot be downcast, so it is
/// reached through its type `E`.
pub(crate) struct Finder<E, P: ?Sized> {
    /// Sees the returned error as a `P`, if it is one or points to one.
    pub(crate) own_error: fn(&E) -> Option<&P>,
    pub(crate) downcasts: Downcasts<P>,
}

impl<E, P: ?Sized> Finder<E, P> {
    /// The error itself or the payload, as a `P`.
    pub(crate) fn outermost<'a>(&self, error: Option<&'a E>, view: View<'a>) -> Option<&'a P> {
        let Downcasts { dyn_error, any, .. } = self.downcasts;
        let own = error.and_then(self.own_error).or(view.any.and_then(any));
        own.or(view.dyn_error.and_then(dyn_error)).or(view.payload.and_then(any))
    }

    /// The outermost `P` in the death.
    pub(crate) fn first<'a>(&self, error: Option<&'a E>, view: View<'a>) -> Option<&'a P> {
        self.find(error, view, &mut |_| true)
    }

    /// The outermost `P` that passes `test`. This is a plain loop, since iterator adapters would be
    /// compiled again for each `P`.
    fn find<'a>(
        &self,
        error: Option<&'a E>,
        view: View<'a>,
        test: &mut dyn FnMut(&P) -> bool,
    ) -> Option<&'a P> {
        let (mut candidate, mut causes) = (self.outermost(error, view), view.causes());
        loop {
            match candidate {
                Some(found) if test(found) => return Some(found),
                _ => candidate = (self.downcasts.dyn_error)(causes.next()?),
            }
        }
    }

    /// Whether `test` is true of any `P` in the death.
    pub(crate) fn search(
        &self,
        error: Option<&E>,
        view: View<'_>,
        test: &mut dyn FnMut(&P) -> bool,
    ) -> Result<(), Mismatch> {
        let mut mismatch = Mismatch::TypeNotFound;
        let mut passes = |found: &P| {
            mismatch = Mismatch::NoMatch;
            test(found)
        };
        let in_kinds = self.downcasts.kind;
        let found = self.find(error, view, &mut passes).is_some()
            || in_kinds.is_some_and(|wanted| any_kind(view, &mut |kind| passes(wanted(kind))));
        found.then_some(()).ok_or(mismatch)
    }
}

fn any_kind(view: View<'_>, test: &mut dyn FnMut(&io::ErrorKind) -> bool) -> bool {
    let finder = Finder::<(), io::Error> { own_error: |()| None, downcasts: Downcasts::OF_ERROR };
    finder.find(None, view, &mut |error| test(&error.kind())).is_some()
}
