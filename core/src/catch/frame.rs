//! What a thread knows about the code that it is catching.

use std::any::Any;
use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use super::exit_guard;
use super::precondition::{Event, Preconditions};
use super::record::PanicRecord;

thread_local! {
    // Innermost last. Without a destructor, this stays usable while other thread-locals are dropped.
    static FRAMES: ManuallyDrop<RefCell<Vec<Frame>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Assertions can nest this deep before entering one allocates.
const RESERVED_FRAMES: usize = 32;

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
    pub(super) withheld: Option<Box<PanicRecord>>,
    /// Failures that would be raised only when the code ends.
    pub(super) pending: String,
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
                exit_guard::arm();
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
pub(super) fn withhold(mut record: Option<Box<PanicRecord>>) {
    with_frames(|frames| frames.last_mut().map(|top| mem::swap(&mut top.withheld, &mut record)));
    if let Some(record) = record {
        eprintln!("{record}");
    }
}

/// The record of the panic that has ended the innermost frame, and whether it ended a precondition.
pub(super) fn claim(payload: &dyn Any) -> (Option<Box<PanicRecord>>, bool) {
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

/// Removes every frame, outermost first, for a thread that ends inside them.
pub(super) fn take_all() -> Vec<Frame> {
    with_frames(mem::take)
}
