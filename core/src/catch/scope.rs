//! What a thread knows about the code that it is catching.
//!
//! Each assertion opens a *scope* around its code. Scopes nest as assertions do.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use super::record::PanicRecord;
use super::set_up::InSetUp;

thread_local! {
    // The open scopes, innermost last. This has no destructor, so assertions still work while other
    // thread-locals are being dropped.
    static SCOPES: ManuallyDrop<RefCell<Vec<Scope>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Assertions can nest this deep before entering one allocates.
const RESERVED_SCOPES: usize = 32;

/// Which kind of macro has opened a scope.
#[derive(Clone, Copy)]
pub enum Catcher {
    Assertion,
    /// `eval!`, whose code may exit.
    Eval,
    /// The child of `exits_ok!`. It may end at any time, so it is told when its set-up begins and ends.
    Child(fn(InSetUp)),
}

/// The state of one piece of code that is being caught. Async code enters the same scope at each
/// poll.
pub(super) struct Scope {
    pub(super) catcher: Catcher,
    pub(super) set_up: InSetUp,
    /// The latest panic in this scope, which the hook has not printed.
    pub(super) withheld: Option<Box<PanicRecord>>,
    /// The reports that a `subtest!` raises only at its end, in case the process ends first.
    pub(super) deferred_reports: String,
}

impl Scope {
    pub(super) fn new(catcher: Catcher) -> Scope {
        Scope { catcher, set_up: None, withheld: None, deferred_reports: String::new() }
    }

    pub(super) fn enter(self) {
        with_scopes(|scopes| {
            if scopes.capacity() == 0 {
                scopes.reserve(RESERVED_SCOPES);
            }
            scopes.push(self);
        });
    }

    pub(super) fn leave() -> Scope {
        let mut scope = with_scopes(Vec::pop).expect("a scope was entered");
        if let Some(mut caught_by_the_code) = scope.withheld.take() {
            caught_by_the_code.print();
        }
        scope
    }
}

fn with_scopes<R>(work: impl FnOnce(&mut Vec<Scope>) -> R) -> R {
    SCOPES.with(|scopes| work(&mut scopes.borrow_mut()))
}

/// Returns `None` if no scope is open.
pub(super) fn with_innermost<R>(work: impl FnOnce(&mut Scope) -> R) -> Option<R> {
    with_scopes(|scopes| scopes.last_mut().map(work))
}

/// How many scopes enclose the running code.
pub(crate) fn depth() -> usize {
    with_scopes(|scopes| scopes.len())
}

/// Stores a panic in the innermost scope, or prints it if there is no scope. A panic that was
/// stored before is printed now, since the code has caught it or is about to abort.
pub(super) fn withhold(record: Box<PanicRecord>) {
    let unstored = with_scopes(|scopes| match scopes.last_mut() {
        Some(top) => top.withheld.replace(record),
        None => Some(record),
    });
    if let Some(mut record) = unstored {
        record.print();
    }
}

/// Prints the panic that the innermost scope has stored, and tells whether there was one.
pub(super) fn print_withheld() -> bool {
    let Some(mut record) = with_scopes(|scopes| scopes.last_mut()?.withheld.take()) else {
        return false;
    };
    record.print();
    true
}

/// Keeps a report until the innermost scope ends, so that it can be printed if the process ends
/// first.
pub(crate) fn defer_report(report: &str) {
    with_innermost(|scope| scope.deferred_reports.extend(["\n\n", report]));
}

/// Takes the deferred reports of every scope, each after an empty line.
pub(crate) fn take_deferred_reports() -> String {
    with_scopes(|scopes| {
        scopes.iter_mut().map(|scope| mem::take(&mut scope.deferred_reports)).collect()
    })
}

/// Removes every scope, outermost first, for a thread that ends inside them.
pub(super) fn take_all() -> Vec<Scope> {
    with_scopes(mem::take)
}
