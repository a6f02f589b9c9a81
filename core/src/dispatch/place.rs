//! Code that is an indexed place, such as `items[9]`, which cannot be moved from.
//!
//! `copy_or_borrow` copies the place or else borrows it. `copy_or_clone` is for one that may belong to a temporary,
//! where a clone is better than a borrow.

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
