//! What the manual says of a case. The quotations are from the reference and from Limits.

use test_exception_tests::generated::Verdict::{self, Fails, FailsInSetUp, Passes};

use crate::case::Rows;
use crate::tables::{Around::*, Ending::*, Fact::*, Position::*, Shape::*, Wrapper::*};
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
}

const fn died(way: Way, facts: &'static [Fact], is_panic: bool) -> End {
    End::Died(Death { way, facts, is_panic })
}

const OTHER_PANIC: End = died(Way::Unwound, &[], true);
const OTHER_ERROR: End = died(Way::Hidden, &[], false);

/// The verdict, and how often the code under test runs in this process.
pub fn predict(rows: &Rows) -> (Verdict, i32) {
    let (end, body_runs) = run(rows);
    let passes = match (rows.assertion.1, end) {
        (Wants::AnyDeath | Wants::Death(..) | Wants::Exit, End::FailedPrecondition) => None,
        (Wants::Life, End::Lived(_)) | (Wants::AnyDeath, End::Died(_)) => Some(true),
        (Wants::Truth, End::Lived(value)) => Some(value != Some(false)),
        (Wants::Bool(wanted), End::Lived(value)) => Some(value == Some(wanted)),
        (Wants::Death(mode, fact), End::Died(death)) => Some(is_expected(rows, mode, fact, death)),
        (Wants::Exit, End::Exited) => Some(true),
        _ => Some(false),
    };
    let verdict = passes.map_or(FailsInSetUp, |passes| if passes { Passes } else { Fails });
    // "The code runs only in a child process."
    (verdict, i32::from(body_runs && rows.assertion.1 != Wants::Exit))
}

/// How the code ends, and whether it gets as far as its body.
fn run(rows: &Rows) -> (End, bool) {
    let is_last = rows.position.1 == Last;
    if let (Some(end), false) = (set_up(rows), is_last) {
        return (end, false);
    }
    let end = body(rows);
    let has_value = matches!(end, End::Lived(_) | End::Died(Death { way: Way::Returned, .. }));
    // "Only the outermost `Result` counts."
    if has_value && (is_last || matches!(rows.shape.1, InSome | InOk)) {
        return (set_up(rows).unwrap_or(End::Lived(None)), true);
    }
    (end, true)
}

fn body(rows: &Rows) -> End {
    match rows.ending.1 .0 {
        Gives(false) if rows.around.1 == Ensure => OTHER_ERROR,
        // "A returned `None` or `false` is a value, so the code lives."
        Gives(value) => End::Lived(Some(value)),
        GivesNone => End::Lived(None),
        ReturnsErr => died(Way::Returned, rows.error.1, false),
        ErrAtQuestionMark => died(Way::QuestionMark, rows.error.1, false),
        NoneAtQuestionMark => died(Way::QuestionMark, &[IsNone], false),
        // "A panic's message is its text, and so is that of the `Err` from `JoinHandle::join`."
        ReturnsJoinedPanic => died(Way::Returned, TEXT_PANIC, true),
        JoinedPanicAtQuestionMark => died(Way::QuestionMark, TEXT_PANIC, true),
        Panics(_) if rows.around.1 == Asserted => End::FailedPrecondition,
        Panics(facts) => died(Way::Unwound, facts, true),
        Exits => End::Exited,
    }
}

/// How the set-up ends the code, if it does.
fn set_up(rows: &Rows) -> Option<End> {
    let (position, wrapper) = (rows.position.1, rows.wrapper.1);
    if position == NoSetUp || wrapper == Quotes || rows.condition.1 {
        return (wrapper == Bails).then_some(OTHER_ERROR);
    }
    let is_operand = matches!(rows.shape.1, Passed | Index);
    // "An assertion in a helper function is an ordinary panic."
    let in_helper = position == Helper || rows.shape.1 == Named;
    // "So is one in a closure or `block_on(async { .. })` in the last statement."
    let in_last_statement = is_operand || matches!(position, Operand | ClosureInOperand | Last);
    let in_closure =
        wrapper == RunsAsync || matches!(position, ClosureInStatement | ClosureInOperand);
    // "An assertion that comes last is the code under test."
    let comes_last = position == Last && !is_operand && matches!(wrapper, Bare | Catches);
    if !(in_helper || (in_closure && in_last_statement) || comes_last) {
        return Some(End::FailedPrecondition);
    }
    Some(if rows.check.1 && wrapper == Bare { OTHER_ERROR } else { OTHER_PANIC })
}

fn is_expected(rows: &Rows, mode: Mode, fact: Fact, death: Death) -> bool {
    let [code, ..] = rows.code();
    // "`E` is the code's own error: that of its `Result`, else that of its last `?`."
    let is_own = match death.way {
        Way::Returned => true,
        Way::QuestionMark => !has_result_of_body(rows),
        Way::Hidden => !has_result_of_body(rows) && !code.contains('?'),
        Way::Unwound => false,
    };
    // "Code whose value is a `Result`, or that ends in a `?`, must die by an `Err`."
    let ends_in_question_mark = code.trim_end_matches([' ', '}']).ends_with('?');
    let promises_err = has_result_of_body(rows) || rows.shape.1 == InOk || ends_in_question_mark;
    // "A joined thread's panic or a `None` that leaves through a `?` does not count as the `Err` of
    // that `Result`."
    let is_stray_none = death.facts.contains(&IsNone) && fact != IsNone;
    let is_err = is_own || !(death.is_panic || is_stray_none);
    let is_right_way = match mode {
        Mode::Unstated => is_err || !promises_err,
        Mode::ErrOnly => is_err,
        Mode::PanicOnly => death.is_panic,
    };
    is_right_way
        && (fact == Anything || (fact == OwnError && is_own) || death.facts.contains(&fact))
}

/// Whether the code's value is the `Result` that its body gives.
pub fn has_result_of_body(rows: &Rows) -> bool {
    (rows.ending.1 .1 == Type::Fallible || rows.around.1 == OwnResult)
        && rows.position.1 != Last
        && !matches!(rows.shape.1, InSome | InOk)
}
