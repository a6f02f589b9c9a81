//! What a thread knows about the code that it is catching.

use std::any::Any;
use std::cell::RefCell;
use std::io::{self, Write};
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{process, thread};

use super::precondition::{Event, Preconditions};
use super::record::Record;

thread_local! {
    // Innermost last. Without a destructor, this stays usable while other thread-locals are dropped.
    static FRAMES: ManuallyDrop<RefCell<Vec<Frame>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    static EXIT_GUARD: ExitGuard = ExitGuard { process: process::id() };
}

/// Assertions can nest this deep before entering one allocates.
const RESERVED_FRAMES: usize = 32;

static EXIT_IS_EXPECTED: AtomicBool = AtomicBool::new(false);

/// Who catches a piece of code.
#[derive(Clone, Copy)]
pub enum Catcher {
    /// An assertion that the code dies.
    Dies,
    /// An assertion that it lives. A precondition in it is one of the enclosing code.
    Lives,
    /// `eval!`, whose code may exit.
    Eval,
    /// The child of `exits_ok!`. It may end at any time, so it is told about its preconditions.
    Child(fn(Event)),
}

/// One piece of code being caught. Async code runs in the same frame at each poll.
pub(super) struct Frame {
    pub(super) catcher: Catcher,
    pub(super) preconditions: Preconditions,
    withheld: Option<Box<Record>>,
    /// Failures that would be raised only when the code ends.
    pending: String,
}

impl Frame {
    pub(super) fn new(catcher: Catcher) -> Frame {
        let (preconditions, pending) = Default::default();
        Frame { catcher, preconditions, withheld: None, pending }
    }

    pub(super) fn enter(self) {
        with_frames(|frames| {
            if frames.capacity() == 0 {
                frames.reserve(RESERVED_FRAMES);
                let _ = EXIT_GUARD.try_with(|_| {});
            }
            frames.push(self);
        });
    }

    pub(super) fn leave() -> Frame {
        let mut frame = with_frames(Vec::pop).expect("a frame was entered");
        if let Some(caught_by_the_code) = frame.withheld.take() {
            eprintln!("{caught_by_the_code}");
        }
        frame
    }
}

fn with_frames<R>(work: impl FnOnce(&mut Vec<Frame>) -> R) -> R {
    FRAMES.with(|frames| work(&mut frames.borrow_mut()))
}

/// How many frames enclose the running code.
pub(crate) fn depth() -> usize {
    with_frames(|frames| frames.len())
}

/// Gives the innermost frame a panic to keep, or prints it if there is no frame. The one kept
/// before is printed: either the code caught that one itself, or the process is about to abort.
pub(super) fn withhold(mut record: Option<Box<Record>>) {
    with_frames(|frames| frames.last_mut().map(|top| mem::swap(&mut top.withheld, &mut record)));
    if let Some(record) = record {
        eprintln!("{record}");
    }
}

/// The record of the panic that has ended the innermost frame, and whether it ended a precondition.
pub(super) fn claim(payload: &dyn Any) -> (Option<Box<Record>>, bool) {
    with_frames(|frames| {
        let top = frames.last_mut().expect("a frame was entered");
        (
            top.withheld.take_if(|record| record.describes(payload)),
            top.preconditions.is_unfinished(),
        )
    })
}

/// Keeps a report until the innermost frame ends, in case the process ends first.
pub(crate) fn keep_pending(report: &str) {
    with_frames(|frames| frames.last_mut().map(|top| top.pending.extend(["\n\n", report])));
}

/// The reports that every frame has kept, each after an empty line.
pub(crate) fn take_pending() -> String {
    with_frames(|frames| frames.iter_mut().map(|frame| mem::take(&mut frame.pending)).collect())
}

/// Calls `work` with the innermost frame whose code may die. The code of a `lives_ok!` in it is
/// part of that code.
pub(super) fn with_judging_frame<R>(work: impl FnOnce(&mut Frame) -> R) -> Option<R> {
    let may_die = |frame: &&mut Frame| !matches!(frame.catcher, Catcher::Lives);
    with_frames(|frames| frames.iter_mut().rfind(may_die).map(work))
}

/// Lets this process exit inside an assertion from now on.
pub(crate) fn expect_exit() {
    EXIT_IS_EXPECTED.store(true, Ordering::SeqCst);
}

/// Keeps an `exit(0)` inside an assertion from ending the test run green.
///
/// glibc's `exit` runs the destructors of the calling thread's thread-locals, and only then can a
/// thread end inside a frame. Where `exit` does not run them, it goes unnoticed.
struct ExitGuard {
    /// A forked copy of the process may exit as it likes.
    process: u32,
}

impl Drop for ExitGuard {
    fn drop(&mut self) {
        let frames = with_frames(mem::take);
        // Where panics abort, the test harness ends a test's process from its panic hook.
        let is_expected = EXIT_IS_EXPECTED.load(Ordering::SeqCst)
            || self.process != process::id()
            || (cfg!(panic = "abort") && thread::panicking());
        if is_expected || frames.iter().all(|frame| matches!(frame.catcher, Catcher::Eval)) {
            return;
        }
        let mut text = format!(
            "\nthread '{}' called `exit` inside an assertion, which has no verdict now; \
             to expect an exit, use `exits_ok!`",
            thread::current().name().unwrap_or("<unnamed>")
        );
        for frame in &frames {
            text += &frame.pending;
            text.extend(frame.withheld.iter().map(|record| format!("\n{record}")));
        }
        // Not `eprintln!`, which the test harness captures. And `exit` may not be called again.
        let _ = writeln!(io::stderr(), "{text}");
        process::abort();
    }
}
