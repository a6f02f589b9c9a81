//! The subtest whose block is running on this thread.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::tally::Tally;
use crate::catch::scope;

thread_local! {
    // Its tally, and how many scopes are open in its block. This has no destructor, so assertions still
    // work while other thread-locals are being dropped.
    static RUNNING: ManuallyDrop<RefCell<Option<(Shared, usize)>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

/// A subtest's tally. It has a lock only so that an async block that holds a subtest is `Send`.
#[derive(Clone)]
pub(crate) struct Shared(pub(super) Arc<Mutex<Tally>>);

impl Shared {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes this the running subtest during `catching`, which must open one scope and must not unwind.
    pub(super) fn run<R>(&self, catching: impl FnOnce() -> R) -> R {
        let outer =
            RUNNING.with(|running| running.replace(Some((self.clone(), scope::depth() + 1))));
        let result = catching();
        RUNNING.with(|running| running.replace(outer));
        result
    }
}

pub(super) fn current() -> Option<(Shared, usize)> {
    RUNNING.with(|running| running.borrow().clone())
}

/// The subtest in which an assertion that ends now is a test. Inside another assertion it is part of
/// that one, and so there is none.
pub(crate) fn counting() -> Option<Shared> {
    let (tally, depth) = current()?;
    let counts = depth == scope::depth() && !tally.lock().is_in_a_test;
    counts.then_some(tally)
}
