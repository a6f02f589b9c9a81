//! The error that a pattern has matched, for the pattern's arm.

use std::cell::Cell;
use std::io;
use std::ops::Deref;

use super::exception::{Exception, Expected};
use crate::catch::death::Death;
use crate::matching::finder::{Finder, IO_ERROR};

/// It derefs to the error, the cause or the payload that has matched.
pub struct Matched<E, H, P: ?Sized> {
    death: Box<Death<E, H>>,
    finder: Finder<E, P>,
    /// An `io::Error` lends no reference to its kind, so this keeps a copy.
    kind: Option<io::ErrorKind>,
}

pub fn matched<E, H, P: ?Sized>(exception: Exception<E, Expected<P, E>, H>) -> Matched<E, H, P> {
    let (death, Expected(finder)) = exception.into_death();
    let kind = IO_ERROR.first(None, death.view()).map(io::Error::kind);
    Matched { death: Box::new(death), finder, kind }
}

impl<E, H, P: ?Sized> Deref for Matched<E, H, P> {
    type Target = P;

    fn deref(&self) -> &P {
        let found = self.finder.first(self.death.error(), self.death.view());
        let kind = || Some(self.finder.downcasts.kind?(self.kind.as_ref()?));
        found.or_else(kind).unwrap_or_else(|| no_longer_matches())
    }
}

#[track_caller]
pub fn no_longer_matches() -> ! {
    panic!("the error has changed since the assertion matched it")
}

/// How often a guard has run. `expectation/arm.rs` in the macros says why.
#[derive(Default)]
pub struct Tries(Cell<usize>);

impl Tries {
    pub fn count(&self) -> bool {
        self.0.set(self.0.get() + 1);
        true
    }

    /// Counts down, to the run in which the guard has held.
    pub fn is_the_last(&self, _bindings: impl Sized) -> bool {
        self.0.replace(self.0.get() - 1) == 1
    }
}
