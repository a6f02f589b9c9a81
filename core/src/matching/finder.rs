//! Finding values of a wanted type `P` in a death: the error, its causes, or a panic's payload.

use std::any::Any;
use std::error::Error;
use std::io;
use std::sync::Arc;

use super::expectation::{Mismatch, Refusal};
use crate::catch::panic::catch_panic;
use crate::catch::view::{downcast_error, DynError, View};

/// The downcasts that can find a `P`: in a cause, in a payload, or as the kind of an `io::Error`.
pub struct Downcasts<P: ?Sized> {
    pub(crate) dyn_error: fn(DynError<'_>) -> Option<&P>,
    pub(crate) any: fn(&dyn Any) -> Option<&P>,
    /// Present when `P` is `io::ErrorKind`, which is looked for inside each `io::Error`.
    pub(crate) kind: Option<fn(&io::ErrorKind) -> &P>,
    /// Every cause is a `dyn Error`, so for that `P` the outermost does not decide.
    pub(crate) tries_every_cause: bool,
}

impl<P: ?Sized> Downcasts<P> {
    pub(crate) const NONE: Downcasts<P> =
        Downcasts { dyn_error: |_| None, any: |_| None, kind: None, tries_every_cause: false };
}

impl<P: Error + 'static> Downcasts<P> {
    pub(crate) const OF_ERROR: Downcasts<P> =
        Downcasts { dyn_error: downcast_error, any: downcast_any, ..Downcasts::NONE };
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
    fn outermost<'a>(&self, error: Option<&'a E>, view: View<'a>) -> Option<&'a P> {
        let Downcasts { dyn_error, any, .. } = self.downcasts;
        let own = error.and_then(self.own_error).or(view.any.and_then(any));
        own.or(view.dyn_error.and_then(dyn_error)).or(view.payload.and_then(any))
    }

    /// The outermost `P` in the death. This is a plain loop, since iterator adapters would be compiled
    /// again for each `P`.
    pub(crate) fn first<'a>(&self, error: Option<&'a E>, view: View<'a>) -> Option<&'a P> {
        let (mut found, mut causes) = (self.outermost(error, view), view.causes());
        while found.is_none() {
            found = (self.downcasts.dyn_error)(causes.next()?);
        }
        found
    }

    /// Whether `test` is true of the outermost `P` in the death.
    pub(crate) fn search(
        &self,
        error: Option<&E>,
        view: View<'_>,
        test: &mut dyn FnMut(&P) -> bool,
    ) -> Result<(), Mismatch> {
        let own = match (self.outermost(error, view), self.downcasts.kind) {
            (Some(found), _) => Some(test(found)),
            (None, Some(as_wanted)) => {
                IO_ERROR.outermost(None, view).map(|error| test(as_wanted(&error.kind())))
            }
            (None, None) => None,
        };
        decide(
            own,
            view,
            self.downcasts.tries_every_cause,
            &mut |cause| match self.downcasts.kind {
                Some(as_wanted) => {
                    Some(test(as_wanted(&downcast_error::<io::Error>(cause)?.kind())))
                }
                None => Some(test((self.downcasts.dyn_error)(cause)?)),
            },
        )
    }
}

pub(crate) const IO_ERROR: Finder<(), io::Error> =
    Finder { own_error: |()| None, downcasts: Downcasts::OF_ERROR };

/// `own` is the answer for the error itself, and `test` gives that for a cause. Each is `None` for an
/// error of another type.
fn decide(
    own: Option<bool>,
    view: View<'_>,
    tries_every_cause: bool,
    test: &mut dyn FnMut(DynError<'_>) -> Option<bool>,
) -> Result<(), Mismatch> {
    let causes = view.causes().enumerate();
    let of_causes = causes.filter_map(|(index, cause)| Some((Some(index), test(cause)?)));
    let mut answers = own.map(|passes| (None, passes)).into_iter().chain(of_causes);
    let (cause, passes) = answers.next().ok_or(Mismatch::TypeNotFound)?;
    let mut any_deeper = || answers.any(|(_, passes)| passes);
    if passes || (tries_every_cause && any_deeper()) {
        return Ok(());
    }
    let deeper_matches = !tries_every_cause && catch_panic(any_deeper).unwrap_or(false);
    Err(Mismatch::Refused(Refusal { cause, deeper_matches, compared: None }))
}
