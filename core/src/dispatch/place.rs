//! Code that is an indexed place, such as `items[9]`, which cannot be moved out of.
//!
//! ```text
//! items[9]          small_probe(&items[9]).call_copy_or_borrow()
//! || items[9]       small_probe(&items[9]).copy_or_borrow()
//! load()?.rows[9]   small_probe(&load()?.rows[9]).copy_or_clone()
//! ```
//!
//! A copy comes first, as it borrows nothing. The last place may belong to a temporary, which a
//! borrow could not outlive, so it is cloned if it can be.
//!
//! The first place is called if it holds a function, as a name is. A function that cannot be called
//! so is a value and no error, since `dies_ok!(handlers[9])` tests the index.

use super::callable::SharedCall;
use super::probe;
use super::small_probe::*;
use super::value::InferredLater;

/// What the probe infers for an item that is called.
pub struct Call<Depth>(Depth);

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
            pub fn call_copy_or_borrow<X>(&self) -> probe::Level0<$value, X> {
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
    Level2 [T: Copy] () => T, |item| *item;
    Level3 [T: ?Sized] () => &'a T, |item| item;
}
