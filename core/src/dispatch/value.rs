//! Telling a `Result` from any other value that the code ends with.
//!
//! ```text
//! probe_with(value).split_result()        // keeps the value, for `lives_ok!` and `eval!`
//! probe_with(value).split_and_render()    // for the assertions that only report it
//! ```
//!
//! `split_and_render` drops the value on the spot, so it may borrow from the code's own locals.
//!
//! The first level takes a type that is not inferred yet, which would otherwise become a `Result`.
//! Then come a `Result`, and a future, which is a compile error because it never runs. For
//! rendering, each kind of value is tried with `Debug` before it is taken without.

use std::convert::Infallible;
use std::fmt::Debug;
use std::future::IntoFuture;
use std::ops::Sub;

use super::probe::*;
use crate::assertion::lives::Never;
use crate::catch::death::{Death, Outcome};
use crate::catch::rendered::Rendered;
use crate::catch::view::{DeathSite, Inspector, View};

/// The types that code may turn out to have if its type is not inferred at the assertion: it
/// diverges, it is arithmetic on literals, or it is collected. `Tag` only keeps the impls from
/// overlapping.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "name it here, as in `collect::<HashSet<_>>()`"
)]
pub trait InferredLater<Tag> {}

macro_rules! inferred_later {
    ($([$($generics:tt)*] $value:ty => $tag:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> InferredLater<$tag> for $value {}
    )*};
}

inferred_later! {
    // [generics] type => tag;
    [] () => ();
    [] Never => ();
    [] String => ();
    [T] Vec<T> => ();
    [T: Sub] T => i32;
}

/// A `Result`, or a reference to one.
pub trait IntoResult {
    type Value;
    type Error;

    fn into_result(self: Box<Self>) -> Result<Box<Self::Value>, Self::Error>;
}

macro_rules! into_result {
    ($($result:ty => $value:ty, $error:ty;)*) => {$(
        impl<'a, T, E> IntoResult for $result {
            type Value = $value;
            type Error = $error;

            fn into_result(self: Box<Self>) -> Result<Box<$value>, $error> {
                match *self {
                    Ok(value) => Ok(Box::new(value)),
                    Err(error) => Err(error),
                }
            }
        }
    )*};
}

into_result! {
    // type => its value, its error;
    Result<T, E> => T, E;
    &'a Result<T, E> => &'a T, &'a E;
    &&'a Result<T, E> => &'a T, &'a E;
    &'a mut Result<T, E> => &'a mut T, &'a mut E;
}

/// Nothing implements this. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "this code is a future that is never run",
    label = "add `.await`"
)]
pub trait Awaited {}

type FromResult<T, E, X> = Level0<Outcome<true, T, E>, X>;
type FromValue<T, X> = Level0<Outcome<false, T, Infallible>, X>;

impl<T: InferredLater<Tag>, Tag> Level0<T, First<Tag>> {
    pub fn split_result<X>(self) -> FromValue<T, X> {
        outcome(Ok(self.take_boxed()))
    }
}

impl<T: InferredLater<Tag> + Debug, Tag> Level0<T, First<Tag>> {
    pub fn split_and_render<X>(self) -> FromValue<Rendered, X> {
        outcome(Ok(render_and_drop(self.take_boxed(), View::of_debug)))
    }
}

impl<R: IntoResult> Level0<R> {
    pub fn split_result<X>(&self) -> FromResult<R::Value, R::Error, X> {
        outcome(self.take_boxed().into_result())
    }
}

impl<R: IntoResult<Value: Debug>> Level0<R> {
    pub fn split_and_render<X>(&self) -> FromResult<Rendered, R::Error, X> {
        outcome(self.take_boxed().into_result().map(|value| render_ok(value, View::of_debug)))
    }
}

impl<F: IntoFuture> Level1<F> {
    pub fn split_result<X>(&self) -> FromValue<F::Output, X>
    where
        F: Awaited,
    {
        unreachable!("nothing implements `Awaited`")
    }

    pub fn split_and_render<X>(&self) -> FromValue<Rendered, X>
    where
        F: Awaited,
    {
        unreachable!("nothing implements `Awaited`")
    }
}

impl<T> Level2<T> {
    pub fn split_result<X>(&self) -> FromValue<T, X> {
        outcome(Ok(self.take_boxed()))
    }
}

impl<R: IntoResult> Level2<R> {
    pub fn split_and_render<X>(&self) -> FromResult<Rendered, R::Error, X> {
        outcome(self.take_boxed().into_result().map(|value| render_ok(value, View::of_type)))
    }
}

impl<T: Debug> Level3<T> {
    pub fn split_and_render<X>(&self) -> FromValue<Rendered, X> {
        outcome(Ok(render_and_drop(self.take_boxed(), View::of_debug)))
    }
}

// A `None` can be shown even if `T` is not `Debug`, and a hint depends on that.
impl<T> Level4<Option<T>> {
    pub fn split_and_render<X>(&self) -> FromValue<Rendered, X> {
        let inspect: Inspector<Option<T>> = |option| {
            let debug = option.is_none().then_some(&None::<()> as &dyn Debug);
            View { debug, ..View::of_type(option) }
        };
        outcome(Ok(render_and_drop(self.take_boxed(), inspect)))
    }
}

impl<T> Level5<T> {
    pub fn split_and_render<X>(&self) -> FromValue<Rendered, X> {
        outcome(Ok(render_and_drop(self.take_boxed(), View::of_type)))
    }
}

/// Makes an outcome whose error is known only by its type name. `inspect_error` improves on that.
fn outcome<const RESULT: bool, T, E, X>(
    result: Result<Box<T>, E>,
) -> Level0<Outcome<RESULT, T, E>, X> {
    let death = |error: E| Death::Error(error, View::of_type, DeathSite::here(None));
    probe_with(Outcome(Box::new(result.map_err(death))))
}

fn render_ok<T>(value: Box<T>, inspect: Inspector<T>) -> Box<Rendered> {
    let mut rendered = render_and_drop(value, inspect);
    rendered.is_in_ok = true;
    rendered
}

fn render_and_drop<T>(value: Box<T>, inspect: Inspector<T>) -> Box<Rendered> {
    // The box keeps the rest from being compiled for each `T`.
    Box::new(Rendered::of(inspect(&value)).after_dropping(Box::new(move || drop(value))))
}

// Code that ends in a bare `Ok(..)` or `Err(..)` leaves the other type open. The first level of
// `default_error` or `default_value` fills it in, and the second leaves a known type alone.

impl<T, Tag> Level0<Result<T, Infallible>, Tag> {
    pub fn default_error(&self) -> Level0<Result<T, Infallible>, Tag> {
        probe_boxed(self.take_boxed())
    }
}

impl<E, Tag> Level0<Result<(), E>, Tag> {
    pub fn default_value(&self) -> Level0<Result<(), E>, Tag> {
        probe_boxed(self.take_boxed())
    }
}

impl<T, Tag> Level1<T, Tag> {
    pub fn default_error(&self) -> Level0<T, Tag> {
        probe_boxed(self.take_boxed())
    }

    pub fn default_value(&self) -> Level0<T, Tag> {
        probe_boxed(self.take_boxed())
    }
}

/// Nothing implements this. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "`lives_ok!` would pass whether this is true or false",
    label = "to check it, use `lives_and!`"
)]
pub trait NoCondition {}

// The value of a `!` in `lives_ok!`, which is a condition only if it is a `bool`. The first level keeps a
// number whose type is not inferred yet from being taken for one.

impl<T: InferredLater<Tag>, Tag> Level0<T, Tag> {
    pub fn refuse_bool(&self, (): ()) -> T {
        self.take()
    }
}

impl Level1<bool> {
    pub fn refuse_bool(&self, _: impl NoCondition) -> bool {
        self.take()
    }
}

impl<T> Level2<T> {
    pub fn refuse_bool(&self, (): ()) -> T {
        self.take()
    }
}
