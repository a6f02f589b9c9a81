//! Finding values of a wanted type `P` in a death: the error, its causes, or a panic's payload.
//!
//! The returned error may borrow, so it is reached through its static type. All else is reached
//! by downcasting, which needs `P: 'static`. Variance reconciles the two for a `P<'a>`: `Wanted`
//! is contravariant, so the downcasts are made for `P<'static>`, and `Downcasts` is covariant, so
//! what they find is accepted as a `P<'a>`.

use std::any::Any;
use std::convert::Infallible;
use std::error::Error;
use std::io;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use crate::catch::death::Viewed;
use crate::catch::facets::{downcast_link, Facets, Link};
use crate::catch::record::payload_text;
use crate::catch::Caught;
use crate::ladder::{ladder, Rung0, Rung1, Rung2, Rung3, Rung4, Rung5};

/// Stands for the type `P`.
pub struct Wanted<P: ?Sized>(PhantomData<fn(&P)>);

/// Stands for the code's error type and a wanted type.
pub struct Pair<E: ?Sized, P: ?Sized>(Wanted<E>, Wanted<P>);

impl<P: ?Sized> Wanted<P> {
    pub const TYPE: Wanted<P> = Wanted(PhantomData);

    /// Gives a closure its parameter type, or takes that type from the closure's pattern.
    pub fn test<F: FnMut(&P) -> bool>(&self, test: F) -> F {
        test
    }

    pub fn alone(&self) -> Rung0<Pair<NoError, P>> {
        ladder(Pair(Wanted::TYPE, Wanted::TYPE))
    }

    pub fn beside<const RESULT: bool, T, E, H>(
        &self,
        _: &Caught<Viewed<RESULT, T, E, H>>,
    ) -> Rung0<Pair<E, P>> {
        ladder(Pair(Wanted::TYPE, Wanted::TYPE))
    }
}

/// An error type that is never the wanted one.
pub enum NoError {}

/// Sees the returned error as a `P`, if it is one or points to one.
pub type Direct<E, P> = fn(&E) -> Option<&P>;

impl<P> Rung0<Pair<P, P>> {
    pub fn direct(&self) -> Direct<P, P> {
        |error| Some(error)
    }
}

impl<E: Deref<Target = P>, P: ?Sized> Rung1<Pair<E, P>> {
    pub fn direct(&self) -> Direct<E, P> {
        |error| Some(error)
    }
}

impl<E: Deref<Target: Deref<Target = P>>, P: ?Sized> Rung2<Pair<E, P>> {
    pub fn direct(&self) -> Direct<E, P> {
        |error| Some(error)
    }
}

impl<E, P: ?Sized> Rung3<Pair<E, P>> {
    pub fn direct(&self) -> Direct<E, P> {
        |_| None
    }
}

#[diagnostic::on_unimplemented(
    message = "this code has no error type, so the expectation's parameter has none either",
    label = "name the type of the panic's payload, as in `|text: &str| ..`, or expect text"
)]
pub trait HasError {}

impl Rung0<Pair<Infallible, Infallible>> {
    /// Makes the wanted type the error's own.
    pub fn same<Code: HasError>(&self, _: Code) {}
}

impl<E> Rung1<Pair<E, E>> {
    pub fn same(&self, (): ()) {}
}

pub struct Downcasts<P: ?Sized> {
    link: fn(Link<'_>) -> Option<&P>,
    any: fn(&dyn Any) -> Option<&P>,
    /// Present when `P` is `io::ErrorKind`, which is looked for inside each `io::Error`.
    pub(super) kind: Option<fn(&io::ErrorKind) -> &P>,
}

impl<P: ?Sized> Downcasts<P> {
    pub const NONE: Downcasts<P> = Downcasts { link: |_| None, any: |_| None, kind: None };

    /// The error itself or the payload, as a `P`.
    pub(crate) fn outermost<'a>(&self, facets: Facets<'a>) -> Option<&'a P> {
        let any = |any: Option<&'a dyn Any>| any.and_then(self.any);
        any(facets.any).or_else(|| facets.link.and_then(self.link)).or_else(|| any(facets.payload))
    }

    pub(crate) fn causes<'a>(&self, facets: Facets<'a>) -> impl Iterator<Item = &'a P> + use<'a, P>
    where
        P: 'a,
    {
        facets.causes().filter_map(self.link)
    }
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

impl<E> Rung0<Pair<E, io::ErrorKind>> {
    pub fn downcasts(&self) -> Downcasts<io::ErrorKind> {
        Downcasts { any: downcast_any, kind: Some(|kind| kind), ..Downcasts::NONE }
    }
}

/// Only the returned error can match, so a generic `P` such as `T::Err` need not be `'static`.
impl<P> Rung1<Pair<P, P>> {
    pub fn downcasts(&self) -> Downcasts<P> {
        Downcasts::NONE
    }
}

/// A wanted type that is unsized.
pub trait Unsized {
    const DOWNCASTS: Downcasts<Self>;
}

impl Unsized for str {
    const DOWNCASTS: Downcasts<str> = Downcasts { any: payload_text, ..Downcasts::NONE };
}

impl Unsized for dyn Error {
    const DOWNCASTS: Downcasts<dyn Error> =
        Downcasts { link: |link| Some(link), ..Downcasts::NONE };
}

impl<E, P: Unsized + ?Sized> Rung2<Pair<E, P>> {
    pub fn downcasts(&self) -> Downcasts<P> {
        P::DOWNCASTS
    }
}

impl<E, P: Error + 'static> Rung3<Pair<E, P>> {
    pub fn downcasts(&self) -> Downcasts<P> {
        Downcasts::OF_ERROR
    }
}

impl<E, P: Any> Rung4<Pair<E, P>> {
    pub fn downcasts(&self) -> Downcasts<P> {
        Downcasts { any: downcast_any, ..Downcasts::NONE }
    }
}

impl<E, P: ?Sized> Rung5<Pair<E, P>> {
    pub fn downcasts(&self) -> Downcasts<P> {
        Downcasts::NONE
    }
}

/// Both ways to a `P`.
pub struct Finder<E, P: ?Sized>(pub Direct<E, P>, pub Downcasts<P>);

impl<E, P: ?Sized> Finder<E, P> {
    pub(crate) fn outermost<'a>(&self, error: Option<&'a E>, facets: Facets<'a>) -> Option<&'a P> {
        error.and_then(self.0).or_else(|| self.1.outermost(facets))
    }

    /// Every `P` in the death, outermost first.
    pub(crate) fn all<'a>(
        &self,
        error: Option<&'a E>,
        facets: Facets<'a>,
    ) -> impl Iterator<Item = &'a P> + use<'a, E, P>
    where
        P: 'a,
    {
        self.outermost(error, facets).into_iter().chain(self.1.causes(facets))
    }
}

impl<E, P: ?Sized> Clone for Finder<E, P> {
    fn clone(&self) -> Self {
        Finder(self.0, Downcasts { ..self.1 })
    }
}
