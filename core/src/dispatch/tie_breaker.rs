//! Choosing by a type that may be inferred only later, which a probe cannot wait for.
//!
//! A trait bound can wait. So `E: MaybeDebug<TieBreaker>` has two impls, and an expansion passes a literal
//! `0` whose type is `TieBreaker`. Without `Debug`, only the impl for `u8` applies. With it both do, and an
//! integer whose type is still open at the end becomes an `i32`.

use std::error::Error;
use std::fmt::{Debug, Display};

use crate::catch::view::View;

pub trait MaybeDebug<TieBreaker> {
    fn as_debug(&self) -> Option<&dyn Debug> {
        None
    }
}

impl<E> MaybeDebug<u8> for E {}

impl<E: Debug> MaybeDebug<i32> for E {
    fn as_debug(&self) -> Option<&dyn Debug> {
        Some(self)
    }
}

/// Adds to an error's view what `Trait` shows of it, if it has that trait. `()` stands for no trait.
pub trait MaybeShows<Trait: ?Sized, TieBreaker> {
    fn add_to<'a>(&'a self, view: View<'a>) -> View<'a> {
        view
    }
}

impl<E, Trait: ?Sized> MaybeShows<Trait, u8> for E {}

impl<E> MaybeShows<(), i32> for E {
    fn add_to<'a>(&'a self, _: View<'a>) -> View<'a> {
        View::of_type(self)
    }
}

impl<E: Debug> MaybeShows<dyn Debug, i32> for E {
    fn add_to<'a>(&'a self, view: View<'a>) -> View<'a> {
        View { debug: Some(self), ..view }
    }
}

impl<E: Display> MaybeShows<dyn Display, i32> for E {
    fn add_to<'a>(&'a self, view: View<'a>) -> View<'a> {
        View { display: Some(self), ..view }
    }
}

impl<E: Error> MaybeShows<dyn Error, i32> for E {
    fn add_to<'a>(&'a self, view: View<'a>) -> View<'a> {
        View { first_cause: self.source(), ..view }
    }
}
