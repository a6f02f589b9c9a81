//! Warning about a `lives_ok!(..);` that discards a verdict: a condition, or a `Some(Err(_))`.
//!
//! The warning is the `#[must_use]` of the method that returns the value. So the chains pick the
//! type whose `value` is called: `Condition`, `Unchecked`, or any other for no warning.
//!
//! ```text
//! lived.probe().warn_if_bool().value()    // for code that looks like a condition
//! lived.probe().look_in_option(marker).look_behind_reference(marker).value()
//! ```
//!
//! In the second line, each step looks one layer deeper, and `marker` tells the next step whether
//! the type there is inferred yet (see `inferred`). `?T` is a type that is not.
//!
//! | The code's type | `look_in_option` | `look_behind_reference` | whose `value` |
//! |---|---|---|---|
//! | `u8`, or any `Result` | `Lived` | `Lived` | `Lived` |
//! | `Option<u8>` | `u8`, `Known` | `u8`, `Known` | `Level0` |
//! | `Option<&Result<T, E>>` | `&Result<T, E>`, `Known` | `Result<T, E>`, `Known` | `Unchecked` |
//! | `Option<&?T>` | `&?T`, `Known` | `?T`, `Unknown` | `Inspected` |
//! | `Option<?T>` | `?T`, `Unknown` | `?T`, `Unknown` | `Inspected` |

use std::marker::PhantomData;
use std::ops::Deref;

use super::inferred::{InState, Known, Unknown};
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

impl<T> Lived<false, T> {
    pub fn probe<Tag>(self) -> Level0<Self, Tag> {
        probe_with(self)
    }
}

// A value out of an `Ok` has been checked, so it needs no probe.
impl<T> Lived<true, T> {
    pub fn probe(self) -> Self {
        self
    }

    pub fn warn_if_bool(self) -> Self {
        self
    }

    pub fn look_in_option<M>(self, _: impl Fn(PhantomData<()>) -> M) -> Self {
        self
    }
}

// A step returns a `Lived` once it knows that no warning is needed. The later steps leave that as it
// is. They take a marker only so that every expansion can be the same.
impl<const RESULT: bool, T> Lived<RESULT, T> {
    pub fn look_behind_reference<M>(self, _: impl Fn(PhantomData<()>) -> M) -> Self {
        self
    }

    pub fn value(self) -> T {
        *self.0
    }
}

/// The discarded value `V`, the type `T` that was found inside it, and whether `T` is known.
type Found<V, T, State> = Level0<V, (PhantomData<T>, State)>;

// A value whose whole type is still open must not meet the level of `Option`, which would make it one.

impl<T: InferredLater<Tag>, Tag> Level0<Lived<false, T>, Tag> {
    pub fn look_in_option<M>(self, _: impl Fn(PhantomData<()>) -> M) -> Lived<false, T> {
        self.take()
    }
}

impl<T> Level1<Lived<false, Option<T>>> {
    pub fn look_in_option<M: InState<State>, State>(
        &self,
        _: impl Fn(PhantomData<T>) -> M,
    ) -> Found<Option<T>, T, State> {
        probe_boxed(self.take().0)
    }
}

impl<T> Level2<Lived<false, T>> {
    pub fn look_in_option<M>(&self, _: impl Fn(PhantomData<()>) -> M) -> Lived<false, T> {
        self.take()
    }
}

macro_rules! look_behind_reference {
    ($($level:ident $found:ty, $state:ty => $inner:ty;)*) => {$(
        impl<V, T: ?Sized> $level<V, (PhantomData<$found>, $state)> {
            pub fn look_behind_reference<M: InState<State>, State>(
                &self,
                _: impl Fn(PhantomData<$inner>) -> M,
            ) -> Inspected<V, $inner, State> {
                Inspected(Unchecked(probe_boxed(self.take_boxed())), PhantomData)
            }
        }
    )*};
}

// An open `State` fits the first level, and so becomes `Unknown`.
look_behind_reference! {
    // level, the type in the `Option`, whether it is known => the type to look at next;
    Level0 T, Unknown => T;
    Level1 &T, Known => T;
    Level2 &mut T, Known => T;
    Level3 T, Known => T;
}

// The last chain has levels of its own, since the warning names the type whose `value` is called. As
// above, `Unknown` comes first, so that an open type meets no level that would decide it.

/// The discarded value `V`, with the innermost type `T` that was found in it.
pub struct Inspected<V, T: ?Sized, State>(Unchecked<V, T>, PhantomData<State>);
pub struct Unchecked<V, T: ?Sized>(Level0<V, T>);

impl<V, T: ?Sized, State> Deref for Inspected<V, T, State> {
    type Target = Unchecked<V, T>;

    fn deref(&self) -> &Unchecked<V, T> {
        &self.0
    }
}

impl<V, T: ?Sized> Deref for Unchecked<V, T> {
    type Target = Level0<V, T>;

    fn deref(&self) -> &Level0<V, T> {
        &self.0
    }
}

impl<V, T: ?Sized> Inspected<V, T, Unknown> {
    pub fn value(self) -> V {
        *self.take_boxed()
    }
}

impl<V, T, E> Unchecked<V, Result<T, E>> {
    #[must_use = "`lives_ok!` passes on `Some(Err(_))`; to reach the `Result`, add `?` to the code"]
    pub fn value(&self) -> V {
        *self.take_boxed()
    }
}

impl<V, T: ?Sized> Level0<V, T> {
    pub fn value(&self) -> V {
        *self.take_boxed()
    }
}
