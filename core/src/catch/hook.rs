//! The panic hook, which withholds the message of a panic that an assertion will catch.

use std::io::{self, Write};
use std::panic::{self, PanicHookInfo};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Once;
use std::thread;

use super::record::PanicRecord;
use super::scope;

/// On WASI the test harness captures a panic's message, and the process aborts before that is shown.
const LOSES_CAPTURED_OUTPUT: bool = cfg!(all(target_os = "wasi", panic = "abort"));

/// If a destructor panics during unwinding, other targets raise one more panic before they abort.
/// MSVC does not, so there a scope's second panic may be the last chance to print anything.
const ABORTS_WITHOUT_NOTICE: bool = cfg!(target_env = "msvc");

static INSTALL: Once = Once::new();
static SILENCING: AtomicBool = AtomicBool::new(true);

/// Puts the hook in front of the current one, once per process.
pub(super) fn install() {
    // `set_hook` panics on a thread that is unwinding. A later assertion installs it instead.
    if INSTALL.is_completed() || thread::panicking() {
        return;
    }
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let is_caught = scope::depth() > 0;
            if is_caught && LOSES_CAPTURED_OUTPUT {
                let _ = writeln!(
                    io::stderr(),
                    "{}\n{}",
                    scope::take_deferred_reports(),
                    PanicRecord::of(info)
                );
                return;
            }
            if is_caught && (cfg!(panic = "abort") || will_abort(info)) {
                print_deferred_reports();
                scope::print_withheld();
            } else if is_caught && is_silencing() {
                let mut record = Box::new(PanicRecord::of(info));
                if ABORTS_WITHOUT_NOTICE && scope::print_withheld() {
                    record.print();
                    print_deferred_reports();
                }
                return scope::withhold(record);
            }
            previous(info);
        }));
    });
}

fn print_deferred_reports() {
    for line in scope::take_deferred_reports().lines() {
        eprintln!("{line}");
    }
}

/// Fails the test: panics at the caller's line, with `report` as the payload.
#[track_caller]
pub(crate) fn fail_test(report: String) -> ! {
    if LOSES_CAPTURED_OUTPUT {
        let _ = writeln!(io::stderr(), "\nat {}:\n{report}", panic::Location::caller());
        panic!("an assertion failed, as reported above");
    }
    panic::panic_any(report)
}

/// Prints every later panic at once. This is for a process that may end before an assertion can
/// catch it.
pub(crate) fn stop_silencing() {
    SILENCING.store(false, Ordering::Relaxed);
}

pub(crate) fn is_silencing() -> bool {
    SILENCING.load(Ordering::Relaxed)
}

/// Whether this panic cannot unwind. `PanicHookInfo::can_unwind` is unstable, but `Debug` shows the
/// field. If that changes, the last messages before an abort are lost.
fn will_abort(info: &PanicHookInfo<'_>) -> bool {
    let fields = format!("{info:?}");
    fields.ends_with("can_unwind: false, force_no_backtrace: false }")
        || fields.ends_with("can_unwind: false, force_no_backtrace: true }")
}
