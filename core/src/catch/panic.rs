//! A caught panic.

use std::any::Any;
use std::backtrace::Backtrace;
use std::{fmt, mem, panic};

use super::hook::Record;
use super::{frame, guarded};

/// The standard library's words for a payload that is not text.
pub(crate) const OPAQUE_PAYLOAD: &str = "Box<dyn Any>";

pub struct Panic {
    payload: Box<dyn Any + Send>,
    record: Option<Box<Record>>,
    pub(crate) in_precondition: bool,
}

impl Panic {
    pub(super) fn new(
        payload: Box<dyn Any + Send>,
        mut record: Option<Box<Record>>,
        in_precondition: bool,
    ) -> Box<Panic> {
        if let Some(unrelated) = record.take_if(|record| !record.describes(&*payload)) {
            unrelated.print();
        }
        Box::new(Panic { payload, record, in_precondition })
    }

    pub(crate) fn payload(&self) -> &dyn Any {
        &*self.payload
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.record.as_ref()?.location.as_ref()
    }

    pub(crate) fn backtrace(&self) -> Option<&Backtrace> {
        self.record.as_ref()?.backtrace.as_ref()
    }

    /// Unwinds again. The withheld message goes to the enclosing assertion, or else is printed.
    pub(crate) fn resume(mut self) -> ! {
        match self.record.take() {
            Some(record) if frame::depth() == 0 => record.print(),
            Some(record) => frame::withhold(Some(record)),
            None => {}
        }
        panic::resume_unwind(self.take_payload())
    }

    fn take_payload(&mut self) -> Box<dyn Any + Send> {
        mem::replace(&mut self.payload, Box::new(""))
    }
}

impl Drop for Panic {
    /// A payload's own `Drop` may panic, with a payload whose `Drop` panics, without end. So the
    /// first is dropped under guard, and the second is leaked.
    fn drop(&mut self) {
        if payload_text(self.payload()).is_none() {
            let payload = self.take_payload();
            if let Err(mut second) = guarded(move || drop(payload)) {
                mem::forget(second.take_payload());
            }
        }
    }
}

pub(crate) fn payload_text(payload: &dyn Any) -> Option<&str> {
    match payload.downcast_ref::<String>() {
        Some(text) => Some(text),
        None => payload.downcast_ref::<&str>().copied(),
    }
}

/// Where a panic was raised. The hook may only borrow the standard library's `Location`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: u32,
    column: u32,
}

impl Location {
    /// The source file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The column, from 1.
    pub fn column(&self) -> u32 {
        self.column
    }
}

impl From<&panic::Location<'_>> for Location {
    fn from(at: &panic::Location<'_>) -> Location {
        Location { file: at.file().to_owned(), line: at.line(), column: at.column() }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
