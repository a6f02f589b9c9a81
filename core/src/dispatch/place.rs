//! Code that is an indexed place, such as `items[9]`, which cannot be moved from.
//!
//! `read` copies the place or else borrows it. `detach` is for one that may belong to a temporary,
//! where a clone is better than a borrow.

use super::probe::{Level0, Level1, Level2};

impl<T: Copy> Level0<&T> {
    pub fn read(&self) -> T {
        *self.take()
    }

    pub fn detach(&self) -> T {
        self.read()
    }
}

impl<T: ToOwned + ?Sized> Level1<&T> {
    pub fn detach(&self) -> T::Owned {
        T::to_owned(self.take())
    }
}

impl<'a, T: ?Sized> Level2<&'a T> {
    pub fn read(&self) -> &'a T {
        self.take()
    }

    pub fn detach(&self) -> &'a T {
        self.read()
    }
}
