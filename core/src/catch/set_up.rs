//! Knowing whether the code is still in its set-up, or its last step has begun.
//!
//! `code/set_up.rs` in the macros puts these calls into the code.

use std::panic::Location;

use super::scope::{self, Catcher};

/// Where the part of the set-up that is running starts. `None` in the last step.
pub(crate) type InSetUp = Option<&'static Location<'static>>;

/// These are methods, since only a method's name can give its caller another location.
pub struct SetUp;

impl SetUp {
    #[track_caller]
    pub fn begin(self) {
        note(Some(Location::caller()));
    }

    pub fn end(self) {
        note(None);
    }
}

pub(super) fn current() -> InSetUp {
    scope::with_innermost(|scope| scope.set_up).flatten()
}

fn note(set_up: InSetUp) {
    let catcher = scope::with_innermost(|scope| {
        scope.set_up = set_up;
        scope.catcher
    });
    if let Some(Catcher::Child(tell_parent)) = catcher {
        tell_parent(set_up);
    }
}
