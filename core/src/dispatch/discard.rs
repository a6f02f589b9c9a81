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

impl<const RESULT: bool, T> Lived<RESULT, T> {
    pub fn value(self) -> T {
        self.0
    }

    #[must_use = "`lives_ok!` passes whether this is true or false; to check it, use `lives_and!`"]
    pub fn condition(self) -> T {
        self.0
    }
}

impl Dropped {
    pub fn of<T, Why>(self, lived: T) -> Rung0<T, Why> {
        asking(lived)
    }
}

macro_rules! values {
    ($($(#[$lint:meta])? $rung:ident [$($generics:tt)*] $result:literal, $value:ty, $why:ty;)*) => {$(
        impl<$($generics)*> $rung<Lived<$result, $value>, $why> {
            $(#[$lint])?
            pub fn value(self: receiver!($rung)) -> $value {
                self.take().0
            }
        }
    )*};
}

// The first three take the types that may still be open. No `Result` is `Default`.
values! {
    Rung0 [T] true, T, ();
    Rung1 [T: Inferred<Why>, Why] false, T, Why;
    Rung2 [T: Default] false, Option<T>, ();
    #[must_use = "`lives_ok!` passes on `Some(Err(_))`; to reach the `Result`, add `?` to the code"]
    Rung3 [T: Fallible] false, Option<T>, ();
    Rung4 [T] false, T, ();
}
