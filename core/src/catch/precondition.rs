//! Knowing whether the code died in a precondition: an assertion that is only part of its set-up.
//!
//! The macro puts a `Precondition` around each such assertion. One that has begun and not passed
//! when the code dies is the reason for the death.

use std::{mem, thread};

use super::scope::{self, Catcher, Event, Preconditions};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    /// It has a `?` in its operands, so an `Err` may be its failure too.
    Trying,
    /// A macro named `eval!`. A panic in it is a death, unless `eval_failed` is called.
    Eval,
}

impl Preconditions {
    /// Changes each count of unfinished assertions that includes this kind.
    fn count(&mut self, kind: Kind, by: isize) {
        let change = |count: &mut usize| *count = count.saturating_add_signed(by);
        change(if kind == Kind::Eval { &mut self.unfinished_evals } else { &mut self.unfinished });
        if kind == Kind::Trying {
            change(&mut self.unfinished_tries);
        }
    }
}

/// An assertion in the code that is running now.
pub struct Precondition {
    /// False for an assertion in a closure that the last statement calls, which is the code under
    /// test.
    is_set_up: bool,
    kind: Kind,
}

impl Precondition {
    pub fn begin(in_closure: bool) -> Precondition {
        Precondition::new(in_closure, Kind::Plain)
    }

    pub fn begin_trying(in_closure: bool) -> Precondition {
        Precondition::new(in_closure, Kind::Trying)
    }

    pub fn begin_eval(in_closure: bool) -> Precondition {
        Precondition::new(in_closure, Kind::Eval)
    }

    fn new(in_closure: bool, kind: Kind) -> Precondition {
        let is_set_up = update(|all| {
            let is_set_up = !in_closure || all.before_last_statement;
            all.count(kind, is_set_up.into());
            is_set_up
        });
        Precondition { is_set_up: is_set_up.unwrap_or(false), kind }
    }

    /// Ends the precondition, and returns the assertion's value.
    pub fn passed<T>(self, value: T) -> T {
        self.finish();
        value
    }

    /// Also notices how the assertion is left if it does not pass. `may_return` says whether it may
    /// fail by returning. The destructor makes an assertion slower to compile, so expansions ask
    /// for this only in `exits_ok!`, and for an assertion that may be left without a panic.
    pub fn watched(self, may_return: bool) -> Watched {
        notify_child(Event::Began);
        Watched { precondition: self, may_return, scope: scope::expecting_depth() }
    }

    fn finish(&self) {
        update(|all| all.count(self.kind, -isize::from(self.is_set_up)));
    }
}

pub struct Watched {
    precondition: Precondition,
    may_return: bool,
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
        if !self.precondition.is_set_up || self.scope != scope::expecting_depth() {
            return;
        }
        match (thread::panicking(), self.may_return) {
            (true, _) if is_running_in_child() => notify_child(Event::Failed),
            (true, _) => {}
            (false, true) => update(|all| all.has_returned = true).unwrap_or_default(),
            (false, false) => self.precondition.finish(),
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

/// Says that an error is leaving by a `?`. If another could follow, it would pass for that one, so in an
/// operand of a precondition it is that precondition's failure.
pub(crate) fn leave_operand(err_could_follow: bool) {
    update(|all| all.has_returned |= mem::take(&mut all.unfinished_tries) > 0 && err_could_follow);
}

/// Whether an `Err` that the code gives now comes from a failed precondition.
pub(crate) fn has_returned() -> bool {
    update(|all| all.has_returned).unwrap_or(false)
}

/// Whether a precondition that has a `?` in its operands is running.
pub(crate) fn is_trying() -> bool {
    update(|all| all.unfinished_tries > 0).unwrap_or(false)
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
