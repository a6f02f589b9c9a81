//! How code ends, and the evidence that a death leaves.

use std::panic::Location;

use super::escape::{Holder, Sendable};
use super::facets::{Facets, View};
use super::panic::Panic;

/// The `?` through which an error left.
pub type Exit = Option<&'static Location<'static>>;

/// How code ended without a panic. `RESULT` says whether its type is a `Result`, which must be
/// known even when it panics instead.
pub enum Ending<const RESULT: bool, T, E, H = Sendable> {
    Lived(T),
    Error(E, Exit),
    /// An error that left through a `?` and is not an `E`.
    Foreign(H, Exit),
}

/// An `Ending` whose error can be looked at without knowing its type.
pub struct Viewed<const RESULT: bool, T, E, H>(pub(crate) Result<T, Death<E, H>>);

impl<const RESULT: bool, T, E, H> Ending<RESULT, T, E, H> {
    pub(super) fn with_view(self, view: View<E>) -> Viewed<RESULT, T, E, H> {
        Viewed(match self {
            Ending::Lived(value) => Ok(value),
            Ending::Error(error, exit) => Err(Death::Error(error, view, exit)),
            Ending::Foreign(holder, exit) => Err(Death::Foreign(holder, exit)),
        })
    }
}

pub enum Death<E, H> {
    Error(E, View<E>, Exit),
    Foreign(H, Exit),
    Panic(Box<Panic>),
}

impl<E, H> Death<E, H> {
    pub(crate) fn error(&self) -> Option<&E> {
        match self {
            Death::Error(error, ..) => Some(error),
            _ => None,
        }
    }
}

/// A death of any type. Matching and reporting work on this, so they are compiled once.
pub(crate) trait Evidence {
    fn facets(&self) -> Facets<'_>;
    fn panic(&self) -> Option<&Panic>;
    fn exit(&self) -> Exit;
}

impl<E, H: Holder> Evidence for Death<E, H> {
    fn facets(&self) -> Facets<'_> {
        match self {
            Death::Error(error, view, _) => view(error),
            Death::Foreign(holder, _) => holder.held().facets(),
            Death::Panic(panic) => panic.facets(),
        }
    }

    fn panic(&self) -> Option<&Panic> {
        match self {
            Death::Panic(panic) => Some(panic),
            _ => None,
        }
    }

    fn exit(&self) -> Exit {
        match self {
            Death::Error(_, _, exit) | Death::Foreign(_, exit) => *exit,
            Death::Panic(_) => None,
        }
    }
}

impl Evidence for Panic {
    fn facets(&self) -> Facets<'_> {
        Facets::of_payload(self.payload())
    }

    fn panic(&self) -> Option<&Panic> {
        Some(self)
    }

    fn exit(&self) -> Exit {
        None
    }
}
