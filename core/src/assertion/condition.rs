//! The part of a guard, a predicate or a check that was false, on its way to the report.
//!
//! The part is noted where it is evaluated, since its operands live no longer. Whatever has run the
//! condition then takes the note.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::Not;

use crate::report::Report;

thread_local! {
    // This has no destructor, so assertions still work while other thread-locals are being dropped.
    static FALSE_PART: ManuallyDrop<Cell<Option<Box<Report>>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// Notes a false part, and returns `false`. A guard may run on several causes, and the first counts.
pub(crate) fn note_false_part(describe: &dyn Fn() -> Report) -> bool {
    let first = take_false_part().unwrap_or_else(|| Box::new(describe()));
    FALSE_PART.with(|part| part.set(Some(first)));
    false
}

pub(super) fn take_false_part() -> Option<Box<Report>> {
    FALSE_PART.with(|part| part.take())
}

/// Evaluates to `holds`, which is a part of an `&&` and no comparison.
pub fn tested(holds: bool, source: &str) -> bool {
    holds || note_false_part(&|| Report::false_part(source))
}

/// `Not`, with the error for text that was meant as a further part of the expectation.
#[diagnostic::on_unimplemented(
    message = "this `!` is part of a guard or a closure, so it needs a `bool`, not `{Self}`",
    label = "a guard or a closure runs to the end of the expectation; move this text before it"
)]
pub trait Negate {
    fn negate(self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: Not<Output = bool>> Negate for T {
    fn negate(self) -> bool {
        !self
    }
}

pub fn negate(operand: impl Negate) -> bool {
    operand.negate()
}
