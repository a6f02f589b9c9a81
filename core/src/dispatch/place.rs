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
use super::small_probe::*;
use super::value::InferredLater;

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

// The first level keeps an item whose type is not inferred yet from being taken for a function.

impl<T: InferredLater<Tag> + Copy, Tag> Level0<&T, Tag> {
    pub fn call_copy_or_borrow(&self) -> T {
        *self.get()
    }
}

impl<F: Fn() -> R + ?Sized, R> Level1<&F> {
    pub fn call_copy_or_borrow(&self) -> R {
        self.get()()
    }
}

impl<F: SharedCall<Depth>, Depth> Level1<&F, (Depth,)> {
    pub fn call_copy_or_borrow(&self) -> F::Output {
        F::call_shared(self.get())
    }
}

impl<T: Copy> Level2<&T> {
    pub fn call_copy_or_borrow(&self) -> T {
        *self.get()
    }
}

impl<'a, T: ?Sized> Level3<&'a T> {
    pub fn call_copy_or_borrow(&self) -> &'a T {
        self.get()
    }
}
