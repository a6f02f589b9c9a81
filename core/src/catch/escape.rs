//! Errors that leave through a `?`.
//!
//! The macro turns each `?` into a `break` that carries its error, unconverted, so that errors of
//! several types can meet. They are boxed on the way out. At the end, one that has the code's own
//! error type is unboxed again, and is then no different from a returned `Err`.

use std::any::Any;
use std::convert::Infallible;
use std::error::Error;
use std::marker::PhantomData;
use std::panic::Location;

use super::death::{Death, Ending, Exit, Viewed};
use super::facets::{Facets, View};
use crate::ladder::{offer, Offer, Rung0, Rung1, Rung2, Rung3, Slot};

/// The error of a `?` on `None`.
pub type NoneError = Option<Infallible>;

#[diagnostic::on_unimplemented(
    message = "`?` in an assertion needs a `Result` or an `Option`, not `{Self}`",
    label = "remove the `?`, or add `.await` before it if this is a future"
)]
pub trait Branch<T, E> {
    fn branch(self) -> Result<T, E>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Branch<T, E> for Result<T, E> {
    fn branch(self) -> Result<T, E> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T> Branch<T, NoneError> for Option<T> {
    fn branch(self) -> Result<T, NoneError> {
        self.ok_or(None)
    }
}

pub fn branch<T, E>(operand: impl Branch<T, E>) -> Result<T, E> {
    operand.branch()
}

/// An error at a `?`.
pub struct Leaving<E>(pub E);

impl<E> Leaving<E> {
    #[track_caller]
    pub fn escape(self) -> Offer<Ending<true, Infallible, E>> {
        offer(Ending::Error(self.0, Some(Location::caller())))
    }
}

// A macro may hide a `?` or a `return Err(..)`. A `return` names the type; a `?` gets this one.

impl Rung0<Slot<Box<dyn Error + Send + Sync>>> {
    pub fn hidden_error(&self) -> Offer<Ending<true, Infallible, Box<dyn Error + Send + Sync>>> {
        offer(Ending::Error(self.take(), None))
    }
}

impl<E> Rung1<Slot<E>> {
    pub fn hidden_error(&self) -> Offer<Ending<true, Infallible, E>> {
        offer(Ending::Error(self.take(), None))
    }
}

/// An error of any type that does not borrow.
pub trait Held {
    fn facets(&self) -> Facets<'_>;
    fn as_any(&self) -> &dyn Any;
    fn into_any(self: Box<Self>) -> Box<dyn Any>;
}

impl<E: 'static> Held for (E, View<E>) {
    fn facets(&self) -> Facets<'_> {
        let mut facets = self.1(&self.0);
        facets.any = Some(&self.0);
        facets
    }

    fn as_any(&self) -> &dyn Any {
        &self.0
    }

    fn into_any(self: Box<Self>) -> Box<dyn Any> {
        Box::new(self.0)
    }
}

/// The box for such errors. It is `Send` unless some `?` in the code gives an error that is not,
/// so that the `Exception` can cross an `.await` in a spawned task.
pub trait Holder: Sized {
    fn hold(error: Sendable) -> Self;
    fn held(&self) -> &dyn Held;
    fn into_any(self) -> Box<dyn Any>;
}

// Structs, not aliases: a `dyn` has a lifetime, which would be borrow-checked at every call site.
pub struct Sendable(Box<dyn Held + Send>);
pub struct Local(Box<dyn Held>);

macro_rules! holder {
    ($($holder:ident),*) => {$(
        impl Holder for $holder {
            fn hold(error: Sendable) -> $holder {
                $holder(error.0)
            }

            fn held(&self) -> &dyn Held {
                &*self.0
            }

            fn into_any(self) -> Box<dyn Any> {
                self.0.into_any()
            }
        }
    )*};
}

holder!(Sendable, Local);

/// A boxed error on its way out. `Q` is the error type of the code's last `?`.
pub struct Escape<H, Q>(H, Exit, PhantomData<Q>);

type Escaping<E> = Viewed<true, Infallible, E, Sendable>;

impl<E> Escaping<E> {
    fn unpack(self) -> ((E, View<E>), Exit) {
        match self.0 {
            Err(Death::Error(error, view, exit)) => ((error, view), exit),
            _ => unreachable!("an escape is an error"),
        }
    }
}

impl<E: Send + 'static> Rung0<Slot<Escaping<E>>> {
    pub fn boxed<H: Holder>(&self) -> Escape<H, E> {
        let (held, exit) = self.take().unpack();
        Escape(H::hold(Sendable(Box::new(held))), exit, PhantomData)
    }
}

impl<E: 'static> Rung1<Slot<Escaping<E>>> {
    pub fn boxed(&self) -> Escape<Local, E> {
        let (held, exit) = self.take().unpack();
        Escape(Local(Box::new(held)), exit, PhantomData)
    }
}

impl<H, E> Escape<H, E> {
    pub fn not_last<Q>(self) -> Escape<H, Q> {
        Escape(self.0, self.1, PhantomData)
    }
}

/// Code with a `?` in it, either finished or left early.
type Flow<const RESULT: bool, T, E, H, Q> = Result<Offer<Ending<RESULT, T, E>>, Escape<H, Q>>;

impl<F, Q> Rung0<Slot<Result<F, Escape<Sendable, Q>>>> {
    pub fn default_holder(&self) -> Offer<Result<F, Escape<Sendable, Q>>> {
        offer(self.take())
    }
}

impl<F> Rung1<Slot<F>> {
    pub fn default_holder(&self) -> Offer<F> {
        offer(self.take())
    }
}

/// Unboxes an error if it is an `E`.
///
/// Expansions pass this to `merge` as a function pointer. That lets the compiler use it at
/// `E<'static>`, and accept the result where the code's own error type is `E<'a>`.
pub fn unbox<E: 'static, H: Holder>(holder: H) -> Result<E, H> {
    if !holder.held().as_any().is::<E>() {
        return Err(holder);
    }
    Ok(*holder.into_any().downcast().expect("the type was just checked"))
}

// `merge` picks the error type: the code's own if it has one, and else that of its last `?`.
// `Rung0` and `Rung2` give a default to the type of a `?` that `#[cfg]` has removed.
macro_rules! merges {
    ($($rung:ident <$($generic:ident),*> $own:ty, $last:ty => $error:ty, $lift:expr;)*) => {$(
        impl<const RESULT: bool, T, H, $($generic),*> $rung<Slot<Flow<RESULT, T, $own, H, $last>>> {
            pub fn merge(
                &self,
                unbox: fn(H) -> Result<$error, H>,
            ) -> Offer<Ending<RESULT, T, $error, H>> {
                merge(self.take(), $lift, unbox)
            }
        }
    )*};
}

merges! {
    Rung0<> Infallible, Infallible => Infallible, |never| never;
    Rung1<Q> Infallible, Q => Q, |never| match never {};
    Rung2<E> E, Infallible => E, |error| error;
    Rung3<E, Q> E, Q => E, |error| error;
}

fn merge<const RESULT: bool, T, Own, E, H, Q>(
    flow: Flow<RESULT, T, Own, H, Q>,
    lift: fn(Own) -> E,
    unbox: fn(H) -> Result<E, H>,
) -> Offer<Ending<RESULT, T, E, H>> {
    offer(match flow.map(|ending| ending.take()) {
        Ok(Ending::Lived(value)) => Ending::Lived(value),
        Ok(Ending::Error(error, exit)) => Ending::Error(lift(error), exit),
        Ok(Ending::Foreign(..)) => unreachable!("only a `?` gives a foreign error"),
        Err(Escape(holder, exit, _)) => match unbox(holder) {
            Ok(error) => Ending::Error(error, exit),
            Err(holder) => Ending::Foreign(holder, exit),
        },
    })
}
