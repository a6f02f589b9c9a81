//! What a thread knows about the code that it is catching.
//!
//! Each assertion opens a *scope* around its code. Scopes nest as assertions do.

use std::any::Any;
use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use super::record::PanicRecord;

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
    /// An assertion that the code dies.
    Dies,
    /// An assertion that the code lives. A precondition in it belongs to the enclosing scope.
    Lives,
    /// `eval!`, whose code may exit.
    Eval,
    /// The child of `exits_ok!`. It may end at any time, so it is told about its preconditions.
    Child(fn(Event)),
}

/// What the child of `exits_ok!` is told about its preconditions.
#[derive(Clone, Copy)]
pub enum Event {
    Began,
    /// A panic is unwinding out of a precondition.
    Failed,
    /// The code has moved on, so it has caught any earlier failure itself.
    MovedOn,
}

/// The state of the preconditions in one scope, which the module `precondition` keeps.
#[derive(Default)]
pub(super) struct Preconditions {
    /// How many have begun and not passed.
    pub(super) unfinished: usize,
    /// How many of those have a `?` in their operands.
    pub(super) unfinished_tries: usize,
    /// The first count for macros named `eval!`, which may be the user's own.
    pub(super) unfinished_evals: usize,
    /// Whether one has failed by returning an `Err`, as `prop_assert!` does.
    pub(super) has_failed_by_err: bool,
    pub(super) before_last_statement: bool,
}

/// The state of one piece of code that is being caught. Async code enters the same scope at each
/// poll.
pub(super) struct Scope {
    pub(super) catcher: Catcher,
    pub(super) preconditions: Preconditions,
    /// Whether the code is still looking up the function that it is to call.
    in_lookup: bool,
    /// The latest panic in this scope, which the hook has not printed.
    pub(super) withheld: Option<Box<PanicRecord>>,
    /// The reports that a `subtest!` raises only at its end, in case the process ends first.
    pub(super) deferred_reports: String,
}

impl Scope {
    pub(super) fn new(catcher: Catcher) -> Scope {
        let preconditions = Preconditions::default();
        Scope {
            catcher,
            preconditions,
            in_lookup: false,
            withheld: None,
            deferred_reports: String::new(),
        }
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

/// How many scopes enclose the running code.
pub(crate) fn depth() -> usize {
    with_scopes(|scopes| scopes.len())
}

pub(crate) fn set_in_lookup(in_lookup: bool) {
    with_scopes(|scopes| scopes.last_mut().map(|top| top.in_lookup = in_lookup));
}

pub(super) fn is_in_lookup() -> bool {
    with_scopes(|scopes| scopes.last().is_some_and(|top| top.in_lookup))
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

/// Takes the record of the panic that has ended the innermost scope, and tells whether a
/// precondition was running.
pub(super) fn take_panic_record(payload: &dyn Any) -> (Option<Box<PanicRecord>>, bool) {
    with_scopes(|scopes| {
        let top = scopes.last_mut().expect("a scope was entered");
        let record = top.withheld.take_if(|record| record.describes(payload));
        // A `lives_ok!` in the code makes a panic of a precondition's `Err`.
        (record, top.preconditions.unfinished > 0 || top.preconditions.has_failed_by_err)
    })
}

/// Keeps a report until the innermost scope ends, so that it can be printed if the process ends
/// first.
pub(crate) fn defer_report(report: &str) {
    with_scopes(|scopes| {
        if let Some(top) = scopes.last_mut() {
            top.deferred_reports.extend(["\n\n", report]);
        }
    });
}

/// Takes the deferred reports of every scope, each after an empty line.
pub(crate) fn take_deferred_reports() -> String {
    with_scopes(|scopes| {
        scopes.iter_mut().map(|scope| mem::take(&mut scope.deferred_reports)).collect()
    })
}

/// The place of the innermost scope that expects a death. The scope of a `lives_ok!` is skipped, since
/// its code is part of the enclosing code.
pub(super) fn expecting_depth() -> Option<usize> {
    with_scopes(|scopes| innermost_expecting(scopes))
}

pub(super) fn with_expecting_scope<R>(work: impl FnOnce(&mut Scope) -> R) -> Option<R> {
    with_scopes(|scopes| {
        let at = innermost_expecting(scopes)?;
        Some(work(&mut scopes[at]))
    })
}

fn innermost_expecting(scopes: &[Scope]) -> Option<usize> {
    scopes.iter().rposition(|scope| !matches!(scope.catcher, Catcher::Lives))
}

/// Removes every scope, outermost first, for a thread that ends inside them.
pub(super) fn take_all() -> Vec<Scope> {
    with_scopes(mem::take)
}
