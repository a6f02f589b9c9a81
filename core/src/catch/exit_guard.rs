//! Keeping an `exit(0)` inside an assertion from ending the test run green.
//!
//! glibc's `exit` runs the destructors of the calling thread's thread-locals, and only then can a
//! thread end inside an assertion. Where `exit` does not run them, it goes unnoticed.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{process, thread};

use super::scope::{self, Catcher};

thread_local! {
    static GUARD: ExitGuard = ExitGuard { process: process_id() };
}

static EXIT_IS_EXPECTED: AtomicBool = AtomicBool::new(false);

/// Makes sure that this thread's guard exists.
pub(super) fn arm() {
    let _ = GUARD.try_with(|_| {});
}

/// Lets this process exit inside an assertion from now on.
pub(crate) fn expect_exit() {
    EXIT_IS_EXPECTED.store(true, Ordering::SeqCst);
}

/// Only Unix can fork, and `process::id` panics on wasm.
fn process_id() -> Option<u32> {
    cfg!(unix).then(process::id)
}

struct ExitGuard {
    /// The process that made the guard. A forked copy of it may exit as it likes.
    process: Option<u32>,
}

impl Drop for ExitGuard {
    fn drop(&mut self) {
        let scopes = scope::take_all();
        // Where panics abort, the test harness ends a test's process from its panic hook.
        let is_expected = EXIT_IS_EXPECTED.load(Ordering::SeqCst)
            || self.process != process_id()
            || (cfg!(panic = "abort") && thread::panicking());
        if is_expected || scopes.iter().all(|scope| matches!(scope.catcher, Catcher::Eval)) {
            return;
        }
        let mut text = format!(
            "\nthread '{}' called `exit` inside an assertion, which has no verdict now; \
             to expect an exit, use `exits_ok!`",
            thread::current().name().unwrap_or("<unnamed>")
        );
        for scope in &scopes {
            text += &scope.deferred_reports;
            text.extend(scope.withheld.iter().map(|record| format!("\n{record}")));
        }
        // The test harness would capture `eprintln!`, and `exit` must not be called a second time.
        let _ = writeln!(io::stderr(), "{text}");
        process::abort();
    }
}
