//! What the panic hook saw of a panic that it did not print.

use std::any::{Any, TypeId};
use std::backtrace::Backtrace;
use std::panic::PanicHookInfo;
use std::sync::LazyLock;
use std::{env, fmt, mem, thread};

use super::location::Location;

/// What std prints for a payload that is not text.
pub(crate) const OPAQUE_PAYLOAD: &str = "Box<dyn Any>";

static BACKTRACES: LazyLock<bool> =
    LazyLock::new(|| env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0"));

pub(crate) struct PanicRecord {
    payload_type: TypeId,
    text: Option<String>,
    pub(super) location: Option<Location>,
    pub(super) backtrace: Option<Backtrace>,
    is_printed: bool,
}

impl PanicRecord {
    pub(super) fn of(info: &PanicHookInfo<'_>) -> PanicRecord {
        PanicRecord {
            payload_type: info.payload().type_id(),
            text: payload_text(info.payload()).map(String::from),
            location: info.location().map(Location::from),
            backtrace: BACKTRACES.then(Backtrace::force_capture),
            is_printed: false,
        }
    }

    /// Prints this, unless it has been printed before.
    pub(super) fn print(&mut self) {
        if !mem::replace(&mut self.is_printed, true) {
            eprintln!("{self}");
        }
    }

    /// Whether this is the record of the panic with `payload`. `resume_unwind` does not call the
    /// hook, so the latest record may be of another panic.
    pub(super) fn describes(&self, payload: &dyn Any) -> bool {
        self.payload_type == payload.type_id() && self.text.as_deref() == payload_text(payload)
    }
}

/// What the default hook would have printed.
impl fmt::Display for PanicRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\nthread '{}' panicked", thread::current().name().unwrap_or("<unnamed>"))?;
        if let Some(location) = &self.location {
            write!(f, " at {location}")?;
        }
        write!(f, ":\n{}", self.text.as_deref().unwrap_or(OPAQUE_PAYLOAD))?;
        if let Some(frames) = &self.backtrace {
            write!(f, "\nstack backtrace:\n{frames}")?;
        }
        Ok(())
    }
}

pub(crate) fn payload_text(payload: &dyn Any) -> Option<&str> {
    match payload.downcast_ref::<String>() {
        Some(text) => Some(text),
        None => payload.downcast_ref::<&str>().copied(),
    }
}
