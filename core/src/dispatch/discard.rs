//! A warning for `lives_ok!(..);` whose value is a verdict of its own.
//!
//! Asking whether a type is an `Option<Result<..>>` would decide a type that is still open, so it is
//! asked only of a statement. A macro cannot tell that it is one, but the parser can. As an
//! expression, `{} [Dropped][0]` indexes `()` and gives `Used`. As a statement, the block ends first.

use std::ops::Index;

use super::ladder::{asking, receiver, Rung0, Rung1, Rung2, Rung3, Rung4};
use super::value::{Fallible, Inferred};
use crate::assertion::lives::Lived;

#[derive(Clone, Copy)]
pub struct Dropped;

#[derive(Clone, Copy)]
pub struct Used;

impl Index<Dropped> for () {
    type Output = [Used; 1];

    fn index(&self, _: Dropped) -> &[Used; 1] {
        &[Used]
    }
}

impl Used {
    pub fn of<const RESULT: bool, T>(self, lived: Lived<RESULT, T>) -> Lived<RESULT, T> {
        lived
    }
}

impl Dropped {
    pub fn of<T, Why>(self, lived: T) -> Rung0<T, Why> {
        asking(lived)
    }
}

impl<const RESULT: bool, T> Lived<RESULT, T> {
    pub fn sorted(self) -> Self {
        self
    }

    pub fn value(self) -> T {
        self.0
    }
}

// The compiler's warning starts with the name of the function, so these two have plain ones.

#[must_use = "`lives_ok!` passes whether this is true or false; to check it, use `lives_and!`"]
pub fn condition<const RESULT: bool, T>(lived: Lived<RESULT, T>) -> T {
    lived.0
}

pub struct Unchecked<T>(T);

impl<T> Unchecked<T> {
    #[must_use = "`lives_ok!` passes on `Some(Err(_))`; to reach the `Result`, add `?` to the code"]
    pub fn value(self) -> T {
        self.0
    }
}

macro_rules! sorts {
    ($($rung:ident [$($generics:tt)*] $lived:ty, $why:ty;)*) => {$(
        impl<$($generics)*> $rung<$lived, $why> {
            pub fn sorted(self: receiver!($rung)) -> $lived {
                self.take()
            }
        }
    )*};
}

// The first three take the types that may still be open. No `Result` is `Default`.
sorts! {
    Rung0 [T] Lived<true, T>, ();
    Rung1 [T: Inferred<Why>, Why] Lived<false, T>, Why;
    Rung2 [T: Default] Lived<false, Option<T>>, ();
    Rung4 [T] Lived<false, T>, ();
}

impl<T: Fallible> Rung3<Lived<false, Option<T>>> {
    pub fn sorted(&self) -> Unchecked<Option<T>> {
        Unchecked(self.take().0)
    }
}
