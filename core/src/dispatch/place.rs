//! Code that is an indexed place, such as `items[9]`, which cannot be moved out of.
//!
//! ```text
//! items[9]          small_probe(&items[9]).call_copy_or_borrow(MayBeAValue)
//! || items[9]       small_probe(&items[9]).copy_or_borrow()
//! load()?.rows[9]   small_probe(&load()?.rows[9]).copy_or_clone()
//! ```
//!
//! A copy comes first, as it borrows nothing. The last place may belong to a temporary, which a
//! borrow could not outlive, so it is cloned if it can be.
//!
//! The first place is called if it holds a function, as a name is. A function that cannot be called
//! so is a compile error where it would pass, as in `lives_ok!`. `dies_ok!(handlers[9])` tests the index.

use super::callable::{Called, Function, SharedCall};
use super::probe;
use super::small_probe::*;
use super::value::InferredLater;

/// What the probe infers for an item that is a function.
pub struct Call<Depth>(Depth);

/// An expansion passes this if a function need not be called, and else `()`.
pub struct MayBeAValue;

#[diagnostic::do_not_recommend]
impl Called for MayBeAValue {}

impl<T: Copy> Level0<&T> {
    pub fn copy_or_borrow(&self) -> T {
        *self.get()
    }

    pub fn copy_or_clone(&self) -> T {
        self.copy_or_borrow()
    }
}

impl<T: ToOwned + ?Sized> Level1<&T> {
    pub fn copy_or_clone(&self) -> T::Owned {
        T::to_owned(self.get())
    }
}

impl<'a, T: ?Sized> Level2<&'a T> {
    pub fn copy_or_borrow(&self) -> &'a T {
        self.get()
    }

    pub fn copy_or_clone(&self) -> &'a T {
        self.copy_or_borrow()
    }
}

// These return the probe that the next chain starts from, which saves a call to compile. The
// first level keeps an item whose type is not inferred yet from being taken for a function.

macro_rules! call_copy_or_borrow {
    ($($level:ident [$($generics:tt)*] $tag:ty => $value:ty, $get:expr;)*) => {$(
        impl<'a, $($generics)*> $level<&'a T, $tag> {
            pub fn call_copy_or_borrow<X>(&self, _: impl Sized) -> probe::Level0<$value, X> {
                let get: fn(&'a T) -> $value = $get;
                probe::probe_with(get(self.get()))
            }
        }
    )*};
}

call_copy_or_borrow! {
    // level [generics] what the probe infers => the value's type, how to get it;
    Level0 [T: InferredLater<Tag> + Copy, Tag] Tag => T, |item| *item;
    Level1 [T: Fn() -> R + ?Sized, R] Call<()> => R, |item| item();
    Level1 [T: SharedCall<Depth>, Depth] Call<(Depth,)> => T::Output, T::call_shared;
    Level3 [T: Copy] () => T, |item| *item;
    Level4 [T: ?Sized] () => &'a T, |item| item;
}

impl<'a, T: Function<S> + ?Sized, S> Level2<&'a T, Call<S>> {
    pub fn call_copy_or_borrow<X>(&self, _: impl Called) -> probe::Level0<&'a T, X> {
        probe::probe_with(self.get())
    }
}
