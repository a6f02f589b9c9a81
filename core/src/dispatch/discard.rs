//! Warning about a `lives_ok!(..);` that discards a verdict: a condition, or a `Some(Err(_))`.
//!
//! The warning is the `#[must_use]` of the method that returns the value. So the chains pick the
//! type whose `value` is called: `Condition`, `Unchecked`, or `Lived` for no warning.
//!
//! ```text
//! lived.probe().warn_if_bool().value()    // for code that looks like a condition
//! lived.probe().look_in_option(marker).look_behind_reference(marker).warn_if_result().value()
//! ```

use std::marker::PhantomData;

use super::probe::*;
use super::value::InferredLater;
use crate::assertion::lives::Lived;

pub struct Condition(bool);

impl Condition {
    #[must_use = "`lives_ok!` passes whether this is true or false; to check it, use `lives_and!`"]
    pub fn value(self) -> bool {
        self.0
    }
}

pub struct Unchecked<T>(Box<T>);

impl<T> Unchecked<T> {
    #[must_use = "`lives_ok!` passes on `Some(Err(_))`; to reach the `Result`, add `?` to the code"]
    pub fn value(self) -> T {
        *self.0
    }
}

// `!mask` may be a number. The first level keeps one whose type is not inferred yet from being
// taken for a `bool`.

impl<T: InferredLater<Tag>, Tag> Level0<Lived<false, T>, Tag> {
    pub fn warn_if_bool(&self) -> Lived<false, T> {
        self.take()
    }
}

impl Level1<Lived<false, bool>> {
    pub fn warn_if_bool(&self) -> Condition {
        Condition(*self.take().0)
    }
}

impl<L> Level2<L> {
    pub fn warn_if_bool(&self) -> L {
        self.take()
    }
}

// A chain returns a `Lived` once it knows that no warning is needed. The later calls leave it as it
// is.
impl<const RESULT: bool, T> Lived<RESULT, T> {
    pub fn probe<Tag>(self) -> Level0<Self, Tag> {
        probe_with(self)
    }

    pub fn look_behind_reference<M>(self, _: impl Fn(PhantomData<()>) -> M) -> Self {
        self
    }

    pub fn warn_if_result(self) -> Self {
        self
    }

    pub fn value(self) -> T {
        *self.0
    }
}

// Asking whether `T` is a `Result` would make it one if it is not inferred yet, as in
// `lives_ok!(queue.pop_front())` before the first `push_back`. So the chains first ask whether `T`
// is known.
//
// Once it is, so is the return type of `T::marker`. The compiler then prefers the bound of that
// `impl Trait` to the blanket impl, and infers `State = Known`. Otherwise `State` stays open, and
// the first level of the next chain makes it `Unknown`. If the compiler ever drops that preference,
// the warning is lost, and the test `discarded_verdict` fails.

pub enum Known {}
pub enum Unknown {}

pub trait InState<State> {}

impl<T> InState<Unknown> for T {}
impl InState<Known> for () {}

pub trait HasMarker {
    fn marker(_: PhantomData<Self>) -> impl InState<Known>;
}

impl<T: ?Sized> HasMarker for T {
    fn marker(_: PhantomData<T>) -> impl InState<Known> {}
}

/// The discarded value `V`, the type `T` that was found inside it, and whether `T` is known.
type Found<V, T, State> = Level0<V, (PhantomData<T>, State)>;

macro_rules! look_in_option {
    ($($level:ident [$($generics:tt)*] $lived:ty, $tag:ty;)*) => {$(
        impl<$($generics)*> $level<$lived, $tag> {
            pub fn look_in_option<M>(&self, _: impl Fn(PhantomData<()>) -> M) -> $lived {
                self.take()
            }
        }
    )*};
}

// The first two come before `Option`, which would claim a type that is not inferred yet.
look_in_option! {
    // level [generics] a value that needs no warning, the probe's second type;
    Level0 [T] Lived<true, T>, ();
    Level1 [T: InferredLater<Tag>, Tag] Lived<false, T>, Tag;
    Level3 [T] Lived<false, T>, ();
}

impl<T> Level2<Lived<false, Option<T>>> {
    pub fn look_in_option<M: InState<State>, State>(
        &self,
        _: impl Fn(PhantomData<T>) -> M,
    ) -> Found<Option<T>, T, State> {
        probe_boxed(self.take().0)
    }
}

macro_rules! look_behind_reference {
    ($($level:ident $found:ty, $state:ty => $inner:ty;)*) => {$(
        impl<V, T: ?Sized> $level<V, (PhantomData<$found>, $state)> {
            pub fn look_behind_reference<M: InState<State>, State>(
                &self,
                _: impl Fn(PhantomData<$inner>) -> M,
            ) -> Found<V, $inner, State> {
                probe_boxed(self.take_boxed())
            }
        }
    )*};
}

look_behind_reference! {
    // level, the type in the `Option`, whether it is known => the type to look at next;
    Level0 T, Unknown => T;
    Level1 &T, Known => T;
    Level2 &mut T, Known => T;
    Level3 T, Known => T;
}

impl<V, T: ?Sized> Found<V, T, Unknown> {
    pub fn warn_if_result(&self) -> Lived<false, V> {
        Lived(self.take_boxed())
    }
}

impl<V, T, E> Level1<V, (PhantomData<Result<T, E>>, Known)> {
    pub fn warn_if_result(&self) -> Unchecked<V> {
        Unchecked(self.take_boxed())
    }
}

impl<V, T: ?Sized> Level2<V, (PhantomData<T>, Known)> {
    pub fn warn_if_result(&self) -> Lived<false, V> {
        Lived(self.take_boxed())
    }
}
