//! Telling a `Result` from any other value that the code ends with.

use std::convert::Infallible;
use std::fmt::Debug;
use std::future::IntoFuture;
use std::ops::Sub;
use std::panic::Location;

use super::ladder::{asking, Rung0, Rung1, Rung2, Rung3, Rung4, Rung5, Rung6};
use crate::assertion::lives::Never;
use crate::catch::death::{Death, Outcome};
use crate::catch::evidence::{Evidence, Origin, View};
use crate::catch::shown::Shown;

/// What code may turn out to be if its type is still unknown at the assertion: it diverges, it is
/// arithmetic on literals, or it is collected. `Why` only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "name it here, as in `collect::<HashSet<_>>()`"
)]
pub trait Inferred<Why> {}

macro_rules! inferred {
    ($([$($generics:tt)*] $value:ty => $why:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Inferred<$why> for $value {}
    )*};
}

inferred! {
    [] () => ();
    [] Never => ();
    [] String => ();
    [T] Vec<T> => ();
    [T: Sub] T => i32;
}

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

type FromResult<T, E> = Rung0<Outcome<true, T, E>, E>;
type FromValue<T> = Rung0<Outcome<false, T, Infallible>, Infallible>;

// `split` keeps the value. `split_shown` renders and drops it on the spot, for the assertions that
// only report it, so there it may borrow from the code's own locals and temporaries.

impl<T: Inferred<Why>, Why> Rung0<T, Why> {
    pub fn split(&self) -> FromValue<T> {
        outcome(Ok(self.take()), None)
    }
}

impl<T: Inferred<Why> + Debug, Why> Rung0<T, Why> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        outcome(Ok(show(self.take(), Evidence::of_debug)), None)
    }
}

impl<R: Fallible> Rung1<R> {
    pub fn split(&self) -> FromResult<R::Value, R::Error> {
        outcome(self.take().into_result(), None)
    }
}

impl<R: Fallible<Value: Debug>> Rung1<R> {
    pub fn split_shown(&self) -> FromResult<Shown, R::Error> {
        outcome(self.take().into_result().map(|value| show(value, Evidence::of_debug)), None)
    }
}

impl<F: IntoFuture> Rung2<F> {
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

impl<T> Rung3<T> {
    pub fn split(&self) -> FromValue<T> {
        outcome(Ok(self.take()), None)
    }
}

impl<R: Fallible> Rung3<R> {
    pub fn split_shown(&self) -> FromResult<Shown, R::Error> {
        outcome(self.take().into_result().map(|value| show(value, Evidence::of_type)), None)
    }
}

impl<T: Debug> Rung4<T> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        outcome(Ok(show(self.take(), Evidence::of_debug)), None)
    }
}

impl<T> Rung5<Option<T>> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        let view: View<Option<T>> = |option| {
            let debug = option.is_none().then_some(&None::<()> as &dyn Debug);
            Evidence { debug, ..Evidence::of_type(option) }
        };
        outcome(Ok(show(self.take(), view)), None)
    }
}

impl<T> Rung6<T> {
    pub fn split_shown(&self) -> FromValue<Shown> {
        outcome(Ok(show(self.take(), Evidence::of_type)), None)
    }
}

/// The next ladder, `view`, finds a better way to look at the error.
pub(super) fn outcome<const RESULT: bool, T, E>(
    result: Result<T, E>,
    question_mark: Option<&'static Location<'static>>,
) -> Rung0<Outcome<RESULT, T, E>, E> {
    let death = |error: E| Death::Error(error, Evidence::of_type, Origin::here(question_mark));
    asking(Outcome(Box::new(result.map_err(death))))
}

fn show<T>(value: T, view: View<T>) -> Shown {
    // The box keeps the rest from being compiled for each `T`.
    Shown::of(view(&value)).after_dropping(Box::new(move || drop(value)))
}

// Code that ends in a bare `Ok(..)` or `Err(..)` leaves the other type open. These fill it in.

impl<T, Why> Rung0<Result<T, Infallible>, Why> {
    pub fn default_error(&self) -> Rung0<Result<T, Infallible>, Why> {
        asking(self.take())
    }
}

impl<E, Why> Rung0<Result<(), E>, Why> {
    pub fn default_value(&self) -> Rung0<Result<(), E>, Why> {
        asking(self.take())
    }
}

impl<T, Why> Rung1<T, Why> {
    pub fn default_error(&self) -> Rung0<T, Why> {
        asking(self.take())
    }

    pub fn default_value(&self) -> Rung0<T, Why> {
        asking(self.take())
    }
}
