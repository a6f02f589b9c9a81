//! Telling the parent that a precondition has failed, before that failure ends the child.
//!
//! A failed assertion can end the process in two ways before it is caught: in the panic hook, or in
//! a destructor while it unwinds. Either might look like the expected exit. An exit or an abort in
//! an assertion's operands is no failure, so `assert!(run().is_ok())` may end the process.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{panic, ptr, thread};

use super::mark::Mark;
use crate::catch::precondition;
use crate::catch::scope::Event;

/// What the parent was last told.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// The address of the hook that `watch_panics` installed last.
static WATCHING_HOOK: AtomicUsize = AtomicUsize::new(0);

pub(super) fn notify(event: Event) {
    match event {
        Event::Began => watch_panics(),
        Event::Failed => announce(true),
        Event::MovedOn => announce(false),
    }
}

fn announce(has_failed: bool) {
    if HAS_FAILED.swap(has_failed, Ordering::SeqCst) != has_failed {
        let mark = if has_failed { Mark::FailedSetUp } else { Mark::Code };
        mark.send();
    }
}

/// Puts a hook in front of the current one, which the code may have set to one that exits.
fn watch_panics() {
    // `take_hook` panics on a thread that is unwinding.
    if thread::panicking() {
        return;
    }
    let mut hook = panic::take_hook();
    if ptr::from_ref(&*hook).addr() != WATCHING_HOOK.load(Ordering::SeqCst) {
        hook = Box::new(move |info| {
            let had_failed = HAS_FAILED.load(Ordering::SeqCst);
            announce(had_failed || precondition::is_running_in_child());
            hook(info);
            // An operand may still catch this panic. If none does, `Event::Failed` follows.
            if cfg!(panic = "unwind") {
                announce(had_failed);
            }
        });
        WATCHING_HOOK.store(ptr::from_ref(&*hook).addr(), Ordering::SeqCst);
    }
    panic::set_hook(hook);
}
