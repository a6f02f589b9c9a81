//! What a thread knows about the code that it is catching.

use std::any::Any;
use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use super::exit_guard;
use super::precondition::{Event, Preconditions};
use super::record::PanicRecord;

thread_local! {
    // Innermost last. Without a destructor, this stays usable while other thread-locals are dropped.
    static SCOPES: ManuallyDrop<RefCell<Vec<Scope>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Assertions can nest this deep before entering one allocates.
const RESERVED_SCOPES: usize = 32;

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
pub(super) struct Scope {
    pub(super) catcher: Catcher,
    pub(super) preconditions: Preconditions,
    pub(super) withheld: Option<Box<PanicRecord>>,
    /// Failures that would be raised only when the code ends.
    pub(super) deferred_reports: String,
}

impl Scope {
    pub(super) fn new(catcher: Catcher) -> Scope {
        let (preconditions, deferred_reports) = Default::default();
        Scope { catcher, preconditions, withheld: None, deferred_reports }
    }

    pub(super) fn enter(self) {
        with_scopes(|scopes| {
            if scopes.capacity() == 0 {
                scopes.reserve(RESERVED_SCOPES);
                exit_guard::arm();
            }
            scopes.push(self);
        });
    }

    pub(super) fn leave() -> Scope {
        let mut scope = with_scopes(Vec::pop).expect("a frame was entered");
        if let Some(caught_by_the_code) = scope.withheld.take() {
            eprintln!("{caught_by_the_code}");
        }
        scope
    }
}

fn with_scopes<R>(work: impl FnOnce(&mut Vec<Scope>) -> R) -> R {
    SCOPES.with(|scopes| work(&mut scopes.borrow_mut()))
}

/// How many frames enclose the running code.
pub(crate) fn depth() -> usize {
    with_scopes(|scopes| scopes.len())
}

/// Gives the innermost frame a panic to keep, or prints it if there is no frame. The one kept
/// before is printed: either the code caught that one itself, or the process is about to abort.
pub(super) fn withhold(mut record: Option<Box<PanicRecord>>) {
    with_scopes(|scopes| scopes.last_mut().map(|top| mem::swap(&mut top.withheld, &mut record)));
    if let Some(record) = record {
        eprintln!("{record}");
    }
}

/// The record of the panic that has ended the innermost frame, and whether it ended a precondition.
pub(super) fn take_panic_record(payload: &dyn Any) -> (Option<Box<PanicRecord>>, bool) {
    with_scopes(|scopes| {
        let top = scopes.last_mut().expect("a frame was entered");
        (
            top.withheld.take_if(|record| record.describes(payload)),
            top.preconditions.is_unfinished(),
        )
    })
}

/// Keeps a report until the innermost frame ends, in case the process ends first.
pub(crate) fn defer_report(report: &str) {
    with_scopes(|scopes| {
        scopes.last_mut().map(|top| top.deferred_reports.extend(["\n\n", report]))
    });
}

/// The reports that every frame has kept, each after an empty line.
pub(crate) fn take_deferred_reports() -> String {
    with_scopes(|scopes| {
        scopes.iter_mut().map(|scope| mem::take(&mut scope.deferred_reports)).collect()
    })
}

/// Calls `work` with the innermost frame whose code may die. The code of a `lives_ok!` in it is
/// part of that code.
pub(super) fn with_expecting_scope<R>(work: impl FnOnce(&mut Scope) -> R) -> Option<R> {
    let may_die = |scope: &&mut Scope| !matches!(scope.catcher, Catcher::Lives);
    with_scopes(|scopes| scopes.iter_mut().rfind(may_die).map(work))
}

/// Removes every frame, outermost first, for a thread that ends inside them.
pub(super) fn take_all() -> Vec<Scope> {
    with_scopes(mem::take)
}
