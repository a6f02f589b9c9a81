//! The combinations that are left out, each by a rule that names its reason.

use crate::case::Rows;
use crate::model::has_result_of_body;
use crate::tables::{Around::*, Position::*, Shape::*, Trait::*};
use crate::tables::{Ending, Fact, Place, Type, Wants, Wrapper};

type Rule = (&'static str, fn(&Rows) -> bool);

/// These do not compile without this crate either.
const RUST: &[Rule] = &[
    ("a `let` chain needs edition 2024, and Rust 1.88", |rows| {
        rows.code_has(LetChain) && (rows.edition.kind < 2024 || rustversion::cfg!(before(1.88)))
    }),
    ("`.await` needs an async context", |rows| {
        let is_in_sync_code = is_named(rows) || rows.shape.has(NotAsync);
        (rows.code_has(Awaits) && (rows.place.kind != Place::Async || is_in_sync_code))
            || (rows.step_has(Awaits) && step_has_own_flow(rows))
    }),
    ("Rust's own `?` and `return` need a function of their type", |rows| {
        let has_own_flow = is_named(rows) || rows.shape.kind == OwnFlow || rows.shape.has(NotAsync);
        let body_leaves = rows.body_has(Tries) || rows.body_has(Returns);
        let step_leaves = rows.step_has(Tries) || rows.step_has(Returns);
        (body_leaves && has_own_flow)
            || (step_leaves && (has_own_flow || step_has_own_flow(rows)))
            || (rows.check.kind && rows.wrapper.kind == Wrapper::RunsAsync)
    }),
    ("a lint that is forbidden cannot be allowed", |rows| {
        rows.place.kind == Place::ForbidsLints && rows.code_has(AllowsUnused)
    }),
    ("two macros return errors of different types", |rows| {
        rows.code_has(ReturnsProptest) && rows.code_has(ReturnsAnyhow)
    }),
    ("the row needs a `bool`", |rows| {
        let is_bool = rows.ending.kind.1 == Type::Boolean;
        let stays_bool = is_bool && rows.around.kind != OwnResult && !rows.position.has(Discards);
        (rows.around.has(NeedsBool) && !is_bool) || (rows.shape.has(NeedsBool) && !stays_bool)
    }),
];

/// The manual or Limits states each of these.
const MANUAL: &[Rule] = &[
    ("a check must give `()` or `bool`", |rows| {
        let is_wrapped = matches!(rows.shape.kind, Replaced | InSome | InOk);
        let is_unit = rows.body_has(Discards);
        let is_option = rows.ending.kind.1 == Type::Optional;
        match rows.assertion.kind {
            Wants::Truth => is_wrapped || (is_option && !is_unit),
            Wants::Bool(_) => is_wrapped || is_option || is_unit,
            _ => false,
        }
    }),
    ("a closure is called only if it is written or named as the code", |rows| {
        rows.assertion.has(InCheck) && (is_named(rows) || rows.shape.has(IsClosure))
    }),
    ("a predicate without a type needs code that has an error type", |rows| {
        wants(rows, Fact::OwnError) && !(has_result_of_body(rows) || rows.ending.has(Tries))
    }),
    ("an error at a `?` that borrows, except in `lives_ok!` and `lives_and!`", |rows| {
        let only_reports =
            matches!(rows.assertion.kind, Wants::Life | Wants::Truth | Wants::Bool(_));
        rows.error.has(Borrows) && rows.ending.has(Tries) && !only_reports
    }),
    (
        "arithmetic, an index or an unknown macro in the code, where their lints are forbidden",
        |rows| rows.place.kind == Place::ForbidsLints && rows.code_has(Computes),
    ),
    ("`lives_ok!` refuses a condition", |rows| {
        rows.assertion.kind == Wants::Life && rows.body_has(IsCondition) && !is_named(rows)
    }),
    ("an `impl Error` hides its own type", |rows| {
        rows.error.has(IsOpaque) && wants(rows, Fact::TheFault)
    }),
    ("an exit inside any other assertion than `exits_ok!` ends the run", |rows| {
        rows.ending.kind.0 == Ending::Exits && rows.assertion.kind != Wants::Exit
    }),
];

/// The model does not work these out.
const MODEL: &[Rule] =
    &[("which `?` gives the code its error type, if there are several", |rows| {
        let has_other = rows.around.has(Tries) || rows.check.has(Tries);
        let needs_own_type = wants(rows, Fact::OwnError)
            || matches!(
                rows.ending.kind.0,
                Ending::NoneAtQuestionMark | Ending::JoinedPanicAtQuestionMark
            ) && matches!(rows.assertion.kind, Wants::Death(..));
        needs_own_type && has_other
    })];

pub fn why_left_out(rows: &Rows) -> Option<&'static str> {
    let mut rules = RUST.iter().chain(MANUAL).chain(MODEL);
    rules.find(|(_, applies)| applies(rows)).map(|(reason, _)| *reason)
}

fn wants(rows: &Rows, fact: Fact) -> bool {
    matches!(rows.assertion.kind, Wants::Death(_, facts) if facts.contains(&fact))
}

fn is_named(rows: &Rows) -> bool {
    matches!(rows.shape.kind, Named | NotFound)
}

fn step_has_own_flow(rows: &Rows) -> bool {
    matches!(rows.position.kind, ClosureInStatement | ClosureInOperand | Caught | Helper)
}
