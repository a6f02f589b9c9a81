//! The panic hook: silent for a panic that an assertion will catch, and for no other.

use std::any::{Any, TypeId};
use std::backtrace::Backtrace;
use std::fmt::{self, Write};
use std::panic::{self, PanicHookInfo};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Once};
use std::{env, thread};

use super::frame;
use super::panic::{payload_text, Location, OPAQUE_PAYLOAD};

static INSTALL: Once = Once::new();
static SILENCING: AtomicBool = AtomicBool::new(cfg!(panic = "unwind"));
static BACKTRACES: LazyLock<bool> =
    LazyLock::new(|| env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0"));

/// Puts the hook in front of the current one, once per process.
pub(super) fn install() {
    // `set_hook` panics on a thread that is unwinding. A later assertion installs it instead.
    if INSTALL.is_completed() || thread::panicking() {
        return;
    }
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if frame::depth() == 0 || !SILENCING.load(Ordering::Relaxed) {
                previous(info);
            } else if will_abort(info) {
                frame::withhold(None);
                previous(info);
            } else {
                frame::withhold(Some(Record::of(info)));
            }
        }));
    });
}

/// Lets every later panic through, for a process that is expected to end without warning.
pub(crate) fn stop_silencing() {
    SILENCING.store(false, Ordering::Relaxed);
}

/// `PanicHookInfo::can_unwind` is unstable, but `Debug` shows the field. Should that change, only
/// the last messages before an abort would be lost.
fn will_abort(info: &PanicHookInfo<'_>) -> bool {
    /// Reads the field's value as it goes by. Building the whole text would be slow.
    struct Watcher {
        in_field: bool,
        is_false: bool,
    }

    impl Write for Watcher {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            match piece.as_bytes() {
                b"can_unwind" => self.in_field = true,
                b"true" | b"false" if self.in_field => {
                    self.is_false = piece == "false";
                    return Err(fmt::Error);
                }
                _ => {}
            }
            Ok(())
        }
    }

    let mut watcher = Watcher { in_field: false, is_false: false };
    let _ = write!(watcher, "{info:?}");
    watcher.is_false
}

/// What the hook saw of a panic that it did not print.
pub(crate) struct Record {
    payload_type: TypeId,
    text: Option<String>,
    pub(super) location: Option<Location>,
    pub(super) backtrace: Option<Backtrace>,
}

impl Record {
    fn of(info: &PanicHookInfo<'_>) -> Box<Record> {
        Box::new(Record {
            payload_type: info.payload().type_id(),
            text: payload_text(info.payload()).map(String::from),
            location: info.location().map(Location::from),
            backtrace: BACKTRACES.then(Backtrace::force_capture),
        })
    }

    /// `resume_unwind` bypasses the hook, so the latest record may be of some other panic.
    pub(super) fn describes(&self, payload: &dyn Any) -> bool {
        self.payload_type == payload.type_id() && self.text.as_deref() == payload_text(payload)
    }

    /// Prints what the default hook would have.
    pub(super) fn print(&self) {
        let thread = thread::current();
        let name = thread.name().unwrap_or("<unnamed>");
        let place = self.location.as_ref().map(|at| format!(" at {at}")).unwrap_or_default();
        let text = self.text.as_deref().unwrap_or(OPAQUE_PAYLOAD);
        eprintln!("\nthread '{name}' panicked{place}:\n{text}");
        if let Some(backtrace) = &self.backtrace {
            eprintln!("stack backtrace:\n{backtrace}");
        }
    }
}
