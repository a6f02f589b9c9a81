//! Code that is an indexed place, such as `items[9]`, which cannot be moved out of.
//!
//! ```text
//! items[9]          probe(&items[9]).copy_or_borrow()
//! load()?.rows[9]   probe(&load()?.rows[9]).copy_or_clone()
//! ```
//!
//! A copy comes first, as it borrows nothing. The second place may belong to a temporary, which a
//! borrow could not outlive, so it is cloned if it can be.

use super::probe::{Level0, Level1, Level2};

impl<T: Copy> Level0<&T> {
    pub fn copy_or_borrow(&self) -> T {
        *self.take()
    }

    pub fn copy_or_clone(&self) -> T {
        self.copy_or_borrow()
    }
}

impl<T: ToOwned + ?Sized> Level1<&T> {
    pub fn copy_or_clone(&self) -> T::Owned {
        T::to_owned(self.take())
    }
}

impl<'a, T: ?Sized> Level2<&'a T> {
    pub fn copy_or_borrow(&self) -> &'a T {
        self.take()
    }

    pub fn copy_or_clone(&self) -> &'a T {
        self.copy_or_borrow()
    }
}
