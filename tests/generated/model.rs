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
    DiedInSetUp,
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
        (Wants::AnyDeath | Wants::Death(..) | Wants::Exit, End::DiedInSetUp) => FailsInSetUp,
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
        return (died(Way::Unwound, TEXT_PANIC, true), false);
    }
    if let (Some(end), false) = (set_up(rows), rows.position.kind == Last) {
        return (end, false);
    }
    let end = body(rows);
    let has_value = matches!(end, End::Lived(_) | End::Died(Death { way: Way::Returned, .. }));
    // "It fails too if the value holds an `Err`".
    let is_wrapped = matches!(rows.shape.kind, InSome | InOk) && rows.assertion.kind != Wants::Life;
    // "Only the outermost `Result` counts."
    if has_value && (rows.body_has(Discards) || rows.shape.kind == Replaced || is_wrapped) {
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
    let ends_the_code = !matches!(end, End::Lived(_) | End::Died(Death { way: Way::Returned, .. }));
    if ends_the_code && body_is_set_up(rows) {
        return End::DiedInSetUp;
    }
    end
}

/// Whether a call gets the value of the whole position.
fn shape_calls(rows: &Rows) -> bool {
    matches!(rows.shape.kind, Passed | Replaced)
}

fn body_is_set_up(rows: &Rows) -> bool {
    // "Inside a function, any line may die."
    if rows.shape.kind == Named {
        return false;
    }
    let is_needed = shape_calls(rows) || rows.position.has(Calls);
    let is_assertion = rows.around.kind == Asserted;
    // "An assertion before its last step still fails the test."
    if rows.assertion.has(Evals) {
        return is_assertion && (is_needed || rows.position.has(Early));
    }
    // "A `?`, an `unwrap`, an `expect` or an assertion is set-up if a call or another of those gets its value."
    let ends_there = !matches!(rows.ending.kind.0, Gives(_));
    let is_checking = ends_there && (rows.ending.has(Tries) || rows.ending.has(Unwraps));
    rows.body_has(Early)
        || (is_checking && (is_needed || rows.around.has(Calls)))
        || (is_assertion && is_needed)
}

/// How the step beside the body ends the code, if it does.
fn set_up(rows: &Rows) -> Option<End> {
    let (position, wrapper) = (rows.position.kind, rows.wrapper.kind);
    let holds = matches!(position, NoSetUp | Caught) || wrapper == Skips || rows.condition.kind;
    if holds && (wrapper != Bails || matches!(position, NoSetUp | Caught)) {
        return None;
    }
    let (evals, is_ours) = (rows.assertion.has(Evals), rows.wrapper.has(IsOurs));
    // "Everything before the last step is set-up."
    let is_earlier = matches!(position, Statement | Head | ClosureInStatement | Helper);
    let is_needed = is_earlier || shape_calls(rows) || rows.position.has(Calls);
    let in_closure =
        wrapper == RunsAsync || matches!(position, ClosureInStatement | ClosureInOperand | Helper);
    // The check is an assertion, and so is a wrapper that `Asserts`. The crate's own are not looked into.
    let is_marked = match (is_ours, rows.wrapper.has(Asserts)) {
        (true, asserts) => asserts && is_needed,
        (false, asserts) => asserts || is_needed || (rows.check.has(Tries) && !evals),
    };
    let is_set_up = (is_earlier && !evals) || (is_marked && !in_closure && !holds);
    Some(match (is_set_up && rows.shape.kind != Named, holds || (rows.check.kind && !is_ours)) {
        (true, _) => End::DiedInSetUp,
        (false, true) => OTHER_ERROR,
        (false, false) => OTHER_PANIC,
    })
}

fn is_expected(rows: &Rows, mode: Mode, wanted: &[Fact], death: Death) -> bool {
    // "`E` is the code's own error: that of its `Result`, else that of its last `?`".
    let is_own = match death.way {
        Way::Returned => true,
        Way::QuestionMark => !has_result_of_body(rows),
        Way::Hidden => !has_result_of_body(rows) && !rows.ending.has(Tries),
        Way::Unwound => false,
    };
    // "Code whose value is a `Result` must die by an `Err`."
    // "So must code whose last step ends in a `?`."
    let ends_in_question_mark = rows.ending.has(Tries)
        && matches!(rows.shape.kind, Inline | InSome)
        && !rows.body_has(GoesOn);
    let promises_err = has_result_of_body(rows) || rows.shape.kind == InOk || ends_in_question_mark;
    // "Neither a `None` nor a thread's panic passes for the `Err` of that `Result`."
    let is_stray_none = death.facts.contains(&IsNone) && wanted != [IsNone];
    let is_err = is_own || !(death.is_panic || is_stray_none);
    let is_right_way = match mode {
        Mode::Unstated => is_err || !promises_err,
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
