//! Knowing whether the code died in a precondition: an assertion that is only part of its set-up.
//!
//! The macro puts a `Precondition` around each such assertion. One that has begun and not passed
//! when the code dies is the reason for the death.
//!
//! An error that leaves a precondition through a `?` is that precondition's failure only if the code
//! could have given an `Err` later, for which this one would pass:
//!
//! ```text
//! dies_ok!({ assert!(open()? > 0); withdraw(9)? })    // a later `?`: the macro says so
//! dies_ok!({ assert!(open()? > 0); withdraw(9) })     // a `Result`: the code's type says so
//! dies_ok!({ assert!(open()? > 0); log(); Ok(()) })   // neither, so that error is the death
//! ```

use std::{mem, thread};

use super::scope::{self, Catcher, Event, Preconditions};

#[derive(Clone, Copy, PartialEq)]
pub enum PreconditionKind {
    Plain,
    /// It has a `?` in its operands, so an `Err` may be its failure too.
    Trying,
    /// A macro named `eval!`. A panic in it is a death, unless `eval_failed` is called.
    Eval,
}

/// Where an assertion is written.
#[derive(PartialEq)]
pub enum Written {
    InTheCode,
    /// In a closure or an async block, which may not run until the last statement does.
    InAClosure,
}

/// What it means if an assertion is left without a panic.
#[derive(Clone, Copy)]
pub enum IfLeft {
    /// It has failed by returning an `Err`, as `prop_assert!` does.
    HasFailed,
    /// The code goes on without it, as after a `continue`.
    IsSkipped,
}

/// Whether the code could have given an `Err` after the `?` that it is leaving by.
#[derive(PartialEq)]
pub enum LaterErr {
    Possible,
    Impossible,
}

/// Whose fault a death is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blame {
    Code,
    Precondition,
    /// The error has left a precondition through a `?`, and only the code's type can tell.
    PreconditionIfResult,
}

impl Blame {
    /// For an error that is leaving the code now.
    pub(crate) fn for_error() -> Blame {
        let blame = |all: &mut Preconditions| match (all.has_failed_by_err, all.unfinished_tries) {
            (true, _) => Blame::Precondition,
            (false, 0) => Blame::Code,
            (false, _) => Blame::PreconditionIfResult,
        };
        update(blame).unwrap_or(Blame::Code)
    }

    /// The blame in code whose type is a `Result`.
    pub(crate) fn in_result(self) -> Blame {
        if self == Blame::PreconditionIfResult {
            Blame::Precondition
        } else {
            self
        }
    }
}

impl Preconditions {
    /// Changes each count of unfinished assertions that includes this kind.
    fn count(&mut self, kind: PreconditionKind, by: isize) {
        let change = |count: &mut usize| *count = count.saturating_add_signed(by);
        change(if kind == PreconditionKind::Eval {
            &mut self.unfinished_evals
        } else {
            &mut self.unfinished
        });
        if kind == PreconditionKind::Trying {
            change(&mut self.unfinished_tries);
        }
    }
}

/// An assertion in the code that is running now.
pub struct Precondition {
    /// Whether it is a precondition. An assertion in a closure that the last statement calls is the code
    /// under test instead.
    counts: bool,
    kind: PreconditionKind,
}

impl Precondition {
    pub fn begin(kind: PreconditionKind, written: Written) -> Precondition {
        let counts = update(|all| {
            let counts = written == Written::InTheCode || all.before_last_statement;
            all.count(kind, counts.into());
            counts
        });
        Precondition { counts: counts.unwrap_or(false), kind }
    }

    /// Ends the precondition, and returns the assertion's value.
    pub fn passed<T>(self, value: T) -> T {
        self.finish();
        value
    }

    /// Also notices how the assertion is left if it does not pass. The destructor makes an assertion
    /// slower to compile, so expansions ask for this only in `exits_ok!`, and for an assertion that may
    /// be left without a panic.
    pub fn watched(self, if_left: IfLeft) -> Watched {
        notify_child(Event::Began);
        Watched { precondition: self, if_left, scope: scope::expecting_depth() }
    }

    fn finish(&self) {
        update(|all| all.count(self.kind, -isize::from(self.counts)));
    }
}

pub struct Watched {
    precondition: Precondition,
    if_left: IfLeft,
    /// The depth of its scope. A future may be dropped in another.
    scope: Option<usize>,
}

impl Watched {
    pub fn passed<T>(self, value: T) -> T {
        self.precondition.finish();
        mem::forget(self);
        value
    }
}

impl Drop for Watched {
    /// This runs only if the assertion is left before its end.
    fn drop(&mut self) {
        if !self.precondition.counts || self.scope != scope::expecting_depth() {
            return;
        }
        match (thread::panicking(), self.if_left) {
            (true, _) if is_running_in_child() => notify_child(Event::Failed),
            (true, _) => {}
            (false, IfLeft::HasFailed) => {
                update(|all| all.has_failed_by_err = true).unwrap_or_default()
            }
            (false, IfLeft::IsSkipped) => self.precondition.finish(),
        }
    }
}

/// Marks the start of the statements that come before a block's last one.
pub fn begin_set_up() {
    start_afresh(Preconditions { before_last_statement: true, ..Preconditions::default() });
}

pub fn begin_last_statement() {
    start_afresh(Preconditions::default());
}

/// A failed precondition that the code has caught itself is forgotten here.
fn start_afresh(state: Preconditions) {
    update(|all| *all = state);
    notify_child(Event::MovedOn);
}

/// Says that this crate's `eval!` is about to fail, which counts if it is part of some set-up.
pub(crate) fn eval_failed() {
    update(|all| all.unfinished += all.unfinished_evals);
}

/// Says that an error is leaving through a `?`, which may be in an operand of a precondition.
pub(crate) fn leave_operand(later: LaterErr) {
    update(|all| {
        let was_in_operand = mem::take(&mut all.unfinished_tries) > 0;
        all.has_failed_by_err |= was_in_operand && later == LaterErr::Possible;
    });
}

/// Whether the child of `exits_ok!` is in a precondition of its own code.
pub(crate) fn is_running_in_child() -> bool {
    scope::with_expecting_scope(|scope| {
        matches!(scope.catcher, Catcher::Child(_)) && scope.preconditions.unfinished > 0
    })
    .unwrap_or(false)
}

/// Returns `None` on a thread that the code has spawned, where no scope is open.
fn update<R>(change: impl FnOnce(&mut Preconditions) -> R) -> Option<R> {
    scope::with_expecting_scope(|scope| change(&mut scope.preconditions))
}

fn notify_child(event: Event) {
    if let Some(Catcher::Child(notify)) = scope::with_expecting_scope(|scope| scope.catcher) {
        notify(event);
    }
}
