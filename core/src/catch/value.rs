//! Telling a `Result` from any other value that the code ends with.

use std::any::type_name;
use std::convert::Infallible;
use std::fmt::Debug;
use std::future::IntoFuture;

use super::death::Ending;
use super::guarded;
use crate::ladder::{offer, Offer, Rung0, Rung1, Rung2, Rung3, Rung4, Rung5, Rung6, Slot};
use crate::report::Shown;

/// The type given to code that has none yet, because it diverges. If the code instead needed an
/// annotation, the compiler's error quotes this name. The field is private, so that callers are not
/// warned that what follows the assertion is unreachable.
#[derive(Debug)]
pub struct NeedsTypeAnnotation(Infallible);

/// A `Result`, or a reference to one.
pub trait Fallible {
    type Value;
    type Error;

    fn into_result(self) -> Result<Self::Value, Self::Error>;
}

macro_rules! fallible {
    ($($result:ty => $value:ty, $error:ty, $convert:expr;)*) => {$(
        impl<'a, T, E> Fallible for $result {
            type Value = $value;
            type Error = $error;

            fn into_result(self) -> Result<$value, $error> {
                $convert(self)
            }
        }
    )*};
}

fallible! {
    Result<T, E> => T, E, std::convert::identity;
    &'a Result<T, E> => &'a T, &'a E, Result::as_ref;
    &&'a Result<T, E> => &'a T, &'a E, Result::as_ref;
    &'a mut Result<T, E> => &'a mut T, &'a mut E, Result::as_mut;
}

#[diagnostic::on_unimplemented(
    message = "this code is a future that is never run",
    label = "add `.await`"
)]
pub trait Awaited {}

type FromResult<T, E> = Offer<Ending<true, T, E>>;
type FromValue<T> = Offer<Ending<false, T, Infallible>>;

// `split` keeps the value. `split_shown` renders and drops it on the spot, for the assertions that
// only report it, so there it may borrow from the code's own locals and temporaries.

impl Rung0<Slot<NeedsTypeAnnotation>> {
    pub fn split(&self) -> FromValue<NeedsTypeAnnotation> {
        unreachable!("the code diverged")
    }

    pub fn split_shown(&self) -> FromValue<Shown> {
        unreachable!("the code diverged")
    }
}

impl<R: Fallible<Value: Debug>> Rung1<Slot<R>> {
    pub fn split_shown(&self) -> FromResult<Shown, R::Error> {
        ending(self.take().into_result().map(show))
    }
}

impl<F: IntoFuture> Rung2<Slot<F>> {
    pub fn split(&self) -> FromValue<F::Output>
    where
        F: Awaited,
    {
        unreachable!("nothing implements `Awaited`")
    }

    pub fn split_shown(&self) -> FromValue<Shown>
    where
        F: Awaited,
    {
        unreachable!("nothing implements `Awaited`")
    }
}

// A `Result` that is `Debug` has stopped at `Rung1`.
impl<T: Debug> Rung3<Slot<T>> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        ending(Ok(show(self.take())))
    }
}

impl<R: Fallible> Rung4<Slot<R>> {
    pub fn split(&self) -> FromResult<R::Value, R::Error> {
        ending(self.take().into_result())
    }

    pub fn split_shown(&self) -> FromResult<Shown, R::Error> {
        ending(self.take().into_result().map(show_type))
    }
}

impl<T> Rung5<Slot<Option<T>>> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        ending(Ok(match self.take() {
            None => Shown::of(type_name::<Option<T>>(), Some(&None::<()>)),
            some => show_type(some),
        }))
    }
}

impl<T> Rung6<Slot<T>> {
    pub fn split(&self) -> FromValue<T> {
        ending(Ok(self.take()))
    }

    pub fn split_shown(&self) -> FromValue<Shown> {
        ending(Ok(show_type(self.take())))
    }
}

fn ending<const RESULT: bool, T, E>(result: Result<T, E>) -> Offer<Ending<RESULT, T, E>> {
    offer(match result {
        Ok(value) => Ending::Lived(value),
        Err(error) => Ending::Error(error, None),
    })
}

fn show<T: Debug>(value: T) -> Shown {
    let shown = Shown::of(type_name::<T>(), Some(&value));
    discard(value);
    shown
}

fn show_type<T>(value: T) -> Shown {
    discard(value);
    Shown::of(type_name::<T>(), None)
}

/// The code has lived. A panic in its value's `Drop` must not pass for the expected death.
fn discard<T>(value: T) {
    let _ = guarded(move || drop(value));
}

// Code that ends in a bare `Ok(..)` or `Err(..)` leaves the other type open. These fill it in.

impl<T> Rung0<Slot<Result<T, Infallible>>> {
    pub fn default_error(&self) -> Offer<Result<T, Infallible>> {
        offer(self.take())
    }
}

impl<E> Rung0<Slot<Result<NeedsTypeAnnotation, E>>> {
    pub fn default_value(&self) -> Offer<Result<NeedsTypeAnnotation, E>> {
        offer(self.take())
    }
}

impl<R> Rung1<Slot<R>> {
    pub fn default_error(&self) -> Offer<R> {
        offer(self.take())
    }

    pub fn default_value(&self) -> Offer<R> {
        offer(self.take())
    }
}
