//! Running code in a scope, and catching the panic that may end it.

use std::any::Any;
use std::backtrace::Backtrace;
use std::mem;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};

use super::location::Location;
use super::record::{payload_text, PanicRecord, OPAQUE_PAYLOAD};
use super::scope::{self, Catcher, Scope};
use super::set_up::{self, InSetUp};
use super::{exit_guard, hook};

pub struct CaughtPanic {
    payload: Box<dyn Any + Send>,
    record: Option<Box<PanicRecord>>,
    pub(super) set_up: InSetUp,
}

/// The name of the function below. A report's backtrace ends at its frame.
pub(crate) const OUTERMOST_FRAME: &str = "run_in_assertion_scope";

/// Runs `code` in `scope`, and returns the scope for the next poll.
#[inline(never)]
pub(super) fn run_in_assertion_scope<R>(
    scope: Scope,
    code: impl FnOnce() -> R,
) -> (Result<R, Box<CaughtPanic>>, Scope) {
    hook::install();
    exit_guard::arm();
    scope.enter();
    match catch_unwind(AssertUnwindSafe(code)) {
        Ok(value) => (Ok(value), Scope::leave()),
        Err(payload) => (Err(CaughtPanic::caught(payload)), Scope::leave()),
    }
}

/// Catches a panic in user code that is not under test, such as a `Display` impl or a predicate.
pub(crate) fn catch_panic<R>(work: impl FnOnce() -> R) -> Result<R, Box<CaughtPanic>> {
    run_in_assertion_scope(Scope::new(Catcher::Assertion), work).0
}

impl CaughtPanic {
    fn caught(payload: Box<dyn Any + Send>) -> Box<CaughtPanic> {
        let record = scope::with_innermost(|scope| {
            scope.withheld.take_if(|record| record.describes(&*payload))
        });
        Box::new(CaughtPanic { payload, record: record.flatten(), set_up: set_up::current() })
    }

    pub(crate) fn payload(&self) -> &dyn Any {
        &*self.payload
    }

    pub(crate) fn message(&self) -> &str {
        payload_text(self.payload()).unwrap_or(OPAQUE_PAYLOAD)
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.record.as_ref()?.location.as_ref()
    }

    pub(crate) fn backtrace(&self) -> Option<&Backtrace> {
        self.record.as_ref()?.backtrace.as_ref()
    }

    /// Continues the panic. Its message, which the hook has withheld, goes to the enclosing
    /// assertion, or else is printed.
    pub(crate) fn resume(mut self) -> ! {
        if let Some(record) = self.record.take() {
            scope::withhold(record);
        }
        resume_unwind(self.take_payload())
    }

    fn take_payload(&mut self) -> Box<dyn Any + Send> {
        mem::replace(&mut self.payload, Box::new(""))
    }
}

impl Drop for CaughtPanic {
    /// Dropping a payload may panic, with another payload that does the same, without end. So a
    /// panic in the first drop is caught, and its payload is leaked.
    fn drop(&mut self) {
        if payload_text(self.payload()).is_none() {
            let payload = self.take_payload();
            if let Err(mut second) = catch_panic(move || drop(payload)) {
                mem::forget(second.take_payload());
            }
        }
    }
}
