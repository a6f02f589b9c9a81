//! How code ends: with a value, an error or a panic.

use std::any::Any;

use super::panic::CaughtPanic;
use super::view::{DeathSite, Inspector, View};
use super::FromPanic;

/// The code's value or its death. `RESULT` says whether its type is a `Result`, which must be known
/// even if it panics instead. The inner box keeps a large value off the stack. The outer one lets
/// a single pointer pass from call to call, which is faster to compile.
pub struct Outcome<const RESULT: bool, T, E, H = Sendable>(
    pub(crate) Box<Result<Box<T>, Death<E, H>>>,
);

impl<const RESULT: bool, T, E, H> FromPanic for Outcome<RESULT, T, E, H> {
    fn from_panic(panic: Box<CaughtPanic>) -> Self {
        Outcome(Box::new(Err(Death::Panic(panic))))
    }
}

pub(crate) enum Death<E, H> {
    Error(E, Inspector<E>, DeathSite),
    /// An error that left through a `?` and is not an `E`.
    Foreign(H, Inspector<H>, DeathSite),
    Panic(Box<CaughtPanic>),
}

impl<E, H> Death<E, H> {
    pub(crate) fn error(&self) -> Option<&E> {
        match self {
            Death::Error(error, ..) => Some(error),
            _ => None,
        }
    }

    pub(crate) fn panic(&self) -> Option<&CaughtPanic> {
        match self {
            Death::Panic(panic) => Some(panic),
            _ => None,
        }
    }

    /// Inspects the death. This calls the error's `source`, which may panic.
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Death::Error(error, inspect, site) => View { site: *site, ..inspect(error) },
            Death::Foreign(held, inspect, site) => {
                View { site: *site, is_foreign: true, ..inspect(held) }
            }
            Death::Panic(panic) => View::of_panic(panic),
        }
    }
}

/// A `'static` error of any type, together with its inspector.
pub trait ErasedError {
    fn view(&self) -> View<'_>;
    fn into_any(self: Box<Self>) -> Box<dyn Any>;
}

impl<E: 'static> ErasedError for (E, Inspector<E>) {
    fn view(&self) -> View<'_> {
        View { any: Some(&self.0), ..self.1(&self.0) }
    }

    fn into_any(self: Box<Self>) -> Box<dyn Any> {
        Box::new(self.0)
    }
}

/// The last parameter of an [`Exception`](crate::Exception) whose code has no `?` on an error that
/// is not `Send`. It is the default, and lets the exception cross an `.await` in a spawned task.
pub struct Sendable(pub(crate) Box<dyn ErasedError + Send>);

/// The last parameter of an [`Exception`](crate::Exception) whose code has a `?` on an error that
/// is not `Send`, such as a `Box<dyn Error>`. The exception may hold that error, and is not `Send`.
///
/// ```
/// use std::error::Error;
/// use test_exception::{dies_ok, Exception, Local};
///
/// let port = || -> Result<u16, Box<dyn Error>> { Ok("x".parse()?) };
/// let exception: Exception<Box<dyn Error>, (), Local> = dies_ok!(port()? + 1);
/// assert!(exception.message().starts_with("invalid digit"));
/// ```
pub struct Local(pub(crate) Box<dyn ErasedError>);
