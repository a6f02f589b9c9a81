//! What the manual says of a case. The quotations are from the manual and from Limits.

use test_exception_tests::generated::Runs;
use test_exception_tests::generated::Verdict::{self, Fails, FailsInSetUp, FailsWith, Passes};

use crate::case::Rows;
use crate::tables::{Around::*, Ending::*, Fact::*, Position::*, Shape::*, Trait::*, Wrapper::*};
use crate::tables::{Fact, Mode, Type, Wants, TEXT_PANIC};

#[derive(Clone, Copy, PartialEq)]
enum End {
    /// The value, if it is a `bool`.
    Lived(Option<bool>),
    Died(Death),
    FailedPrecondition,
    Exited,
}

#[derive(Clone, Copy, PartialEq)]
struct Death {
    way: Way,
    facts: &'static [Fact],
    is_panic: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Returned,
    QuestionMark,
    /// Through a `return` that a macro hides.
    Hidden,
    Unwound,
    /// By a panic on the way to a function in a table.
    Lookup,
}

const fn died(way: Way, facts: &'static [Fact], is_panic: bool) -> End {
    End::Died(Death { way, facts, is_panic })
}

const OTHER_PANIC: End = died(Way::Unwound, &[], true);
const OTHER_ERROR: End = died(Way::Hidden, &[], false);

/// The verdict, and how often the code under test and the description run in this process.
pub fn predict(rows: &Rows) -> (Verdict, Runs) {
    let (end, body_runs) = run(rows);
    let passes_if = |holds: bool| if holds { Passes } else { Fails };
    let false_part = rows.assertion.says().map_or(Fails, FailsWith);
    let verdict = match (rows.assertion.kind, end) {
        (Wants::AnyDeath | Wants::Death(..) | Wants::Exit, End::FailedPrecondition) => FailsInSetUp,
        (Wants::Death(mode, all), End::Died(death)) if !is_expected(rows, mode, all, death) => {
            Fails
        }
        (Wants::Death(..), End::Died(_)) if rows.assertion.has(NeverMet) => false_part,
        _ if rows.assertion.has(NeverMet) => Fails,
        (Wants::AnyDeath | Wants::Death(..), End::Died(_)) => Passes,
        (Wants::Life, End::Lived(_)) | (Wants::Exit, End::Exited) => Passes,
        (Wants::Truth, End::Lived(value)) => passes_if(value != Some(false)),
        (Wants::Bool(wanted), End::Lived(value)) if value == Some(wanted) => Passes,
        (Wants::Bool(_), End::Lived(_)) => false_part,
        _ => Fails,
    };
    // "The code runs only in a child process".
    let code = body_runs && rows.assertion.kind != Wants::Exit;
    // "A description is evaluated only if it is shown", and in a `subtest!` each one is.
    let is_shown = verdict != Passes || rows.place.has(InSubtest);
    let description = rows.assertion.has(Described) && is_shown;
    (verdict, Runs { code: code.into(), description: description.into() })
}

pub fn reaches_body(rows: &Rows) -> bool {
    run(rows).1
}

/// How the code ends, and whether it gets as far as its body.
fn run(rows: &Rows) -> (End, bool) {
    if rows.shape.kind == NotFound {
        return (died(Way::Lookup, TEXT_PANIC, true), false);
    }
    if let (Some(end), false) = (set_up(rows), rows.position.kind == Last) {
        return (end, false);
    }
    let end = body(rows);
    let has_value = matches!(end, End::Lived(_) | End::Died(Death { way: Way::Returned, .. }));
    // "Only the outermost `Result` counts."
    if has_value && (rows.body_has(Discards) || matches!(rows.shape.kind, Replaced | InSome | InOk))
    {
        return (set_up(rows).unwrap_or(End::Lived(None)), true);
    }
    (end, true)
}

fn body(rows: &Rows) -> End {
    let end = match rows.ending.kind.0 {
        Gives(false) if rows.around.kind == Ensure => OTHER_ERROR,
        // "A returned `None` or `false` is a value, so the code lives."
        Gives(value) => End::Lived(Some(value)),
        GivesNone => End::Lived(None),
        ReturnsErr => died(Way::Returned, rows.error.kind, false),
        ErrAtQuestionMark => died(Way::QuestionMark, rows.error.kind, false),
        NoneAtQuestionMark => died(Way::QuestionMark, &[IsNone], false),
        // "To test a panic in another thread, join the thread. Its `Err` counts as that panic."
        ReturnsJoinedPanic => died(Way::Returned, TEXT_PANIC, true),
        JoinedPanicAtQuestionMark => died(Way::QuestionMark, TEXT_PANIC, true),
        Panics(facts) => died(Way::Unwound, facts, true),
        Exits => End::Exited,
    };
    // "A panic in the operands of a precondition fails the test too."
    // "A `?` in those operands fails the test if the code could give an `Err` later on."
    let could_err_later = bails_beside_ok(rows) || (rows.position.kind == Last && step_tries(rows));
    let is_set_up = rows.around.kind == Asserted && rows.shape.kind != Named;
    match end {
        End::Died(death) if is_set_up && (death.way == Way::Unwound || could_err_later) => {
            End::FailedPrecondition
        }
        _ => end,
    }
}

/// Whether the code is written as `Ok(..)`, and has a macro that may return an `Err` instead.
fn bails_beside_ok(rows: &Rows) -> bool {
    rows.shape.kind == InOk && rows.code_has(ReturnsAnyhow)
}

/// Whether the set-up has a `?` that leaves the code.
fn step_tries(rows: &Rows) -> bool {
    rows.check.has(Tries) && !rows.wrapper.has(IsOurs) && rows.wrapper.kind != Skips
}

/// How the set-up ends the code, if it does.
fn set_up(rows: &Rows) -> Option<End> {
    let (position, wrapper) = (rows.position.kind, rows.wrapper.kind);
    if matches!(position, NoSetUp | Caught) || wrapper == Skips || rows.condition.kind {
        return (wrapper == Bails).then_some(OTHER_ERROR);
    }
    let is_operand = matches!(rows.shape.kind, Passed | Replaced);
    // "An assertion in a helper function is an ordinary panic".
    let in_helper = position == Helper || rows.shape.kind == Named;
    // "An assertion in a closure or an async block that the last statement passes to a function is an
    // ordinary panic too."
    let in_last_statement = is_operand || matches!(position, Operand | ClosureInOperand | Last);
    let in_closure =
        wrapper == RunsAsync || matches!(position, ClosureInStatement | ClosureInOperand);
    // "An assertion that comes last is the code under test."
    let comes_last = position == Last && !is_operand && matches!(wrapper, Bare | Catches);
    // "A `?` in an assertion macro of your own is a death".
    let leaves_users_own = rows.check.has(Tries) && rows.wrapper.has(IsUsers);
    let body_tries = position != Last && (rows.ending.has(Tries) || rows.around.has(Tries));
    let could_err_later = has_result_of_body(rows) || bails_beside_ok(rows) || body_tries;
    if step_tries(rows) && !could_err_later {
        return Some(OTHER_ERROR);
    }
    if !(in_helper || (in_closure && in_last_statement) || comes_last || leaves_users_own) {
        return Some(End::FailedPrecondition);
    }
    Some(if rows.check.kind && wrapper == Bare { OTHER_ERROR } else { OTHER_PANIC })
}

fn is_expected(rows: &Rows, mode: Mode, wanted: &[Fact], death: Death) -> bool {
    // "`E` is the code's own error: that of its `Result`, else that of its last `?`".
    let is_own = match death.way {
        Way::Returned => true,
        Way::QuestionMark => !has_result_of_body(rows),
        Way::Hidden => !has_result_of_body(rows) && !rows.ending.has(Tries),
        Way::Unwound | Way::Lookup => false,
    };
    // "Code whose value is a `Result` must die by an `Err`."
    // "Code that ends in a `?` on every path must die by an `Err` too."
    let ends_in_question_mark =
        rows.ending.has(Tries) && rows.shape.kind == Inline && !rows.body_has(GoesOn);
    let promises_err = has_result_of_body(rows) || rows.shape.kind == InOk || ends_in_question_mark;
    // "A joined thread's panic or a `None` that leaves through a `?` does not count as the `Err` of
    // that `Result` either."
    let is_stray_none = death.facts.contains(&IsNone) && wanted != [IsNone];
    let is_err = is_own || !(death.is_panic || is_stray_none);
    let is_right_way = match mode {
        Mode::Unstated => is_err || !promises_err || death.way == Way::Lookup,
        Mode::ErrOnly => is_err,
        Mode::PanicOnly => death.is_panic,
    };
    let holds = |fact: &Fact| match fact {
        OwnError => is_own,
        NoPart => !death.facts.contains(&Part) && !death.facts.contains(&NoMessage),
        _ => death.facts.contains(fact),
    };
    is_right_way && wanted.iter().all(holds)
}

/// Whether the code's value is the `Result` that its body gives.
pub fn has_result_of_body(rows: &Rows) -> bool {
    (rows.ending.kind.1 == Type::Fallible || rows.around.kind == OwnResult)
        && !rows.body_has(Discards)
        && !matches!(rows.shape.kind, Replaced | InSome | InOk)
}
