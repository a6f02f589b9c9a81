//! The combinations that are left out, each by a rule that names its reason.

use crate::case::Rows;
use crate::model::has_result_of_body;
use crate::tables::{Around::*, Position::*, Shape::*};
use crate::tables::{Ending, Fact, Place, Type, Wants, Wrapper};

type Rule = (&'static str, fn(&Rows) -> bool);

/// These do not compile without this crate either.
const RUST: &[Rule] = &[
    ("`.await` needs an async context", |rows| {
        let is_in_sync_code = rows.shape.1 == Named || rows.shape.0.contains("->");
        (awaits(rows.shape.0) && rows.place.1 != Place::Async)
            || (awaits(rows.wrapper.0)
                && (rows.place.1 != Place::Async || is_in_sync_code || step_has_own_flow(rows)))
    }),
    ("Rust's own `?` and `return` need a function of their type", |rows| {
        let body_leaves = has_question_mark(rows) || matches!(rows.around.1, Ensure | Asserted);
        let has_own_flow = matches!(rows.shape.1, Named | OwnFlow);
        (body_leaves && has_own_flow)
            || (step_returns(rows) && (has_own_flow || step_has_own_flow(rows)))
            || (rows.check.1 && rows.wrapper.1 == Wrapper::RunsAsync)
    }),
    ("two macros return errors of different types", |rows| {
        let texts = [rows.around.0, rows.wrapper.0, rows.check.0];
        let has = |name: &str| texts.iter().any(|text| text.contains(name));
        has("prop_assert!") && (has("ensure!") || has("bail!"))
    }),
    ("the row needs a `bool`", |rows| {
        let shape_needs_bool = rows.shape.1 == Index || rows.shape.0.contains("-> bool");
        let body_is_bool = rows.ending.1 .1 == Type::Boolean;
        (rows.around.1 != SameValue && !body_is_bool)
            || (shape_needs_bool
                && (!body_is_bool || rows.around.1 == OwnResult || rows.position.1 == Last))
    }),
];

/// These are the manual's limits, in its words.
const MANUAL: &[Rule] = &[
    ("a check must give `()` or `bool`", |rows| {
        let is_wrapped = matches!(rows.shape.1, InSome | InOk);
        let is_unit = rows.position.1 == Last;
        let is_option = rows.ending.1 .1 == Type::Optional;
        match rows.assertion.1 {
            Wants::Truth => is_wrapped || (is_option && !is_unit),
            Wants::Bool(_) => is_wrapped || is_option || is_unit,
            _ => false,
        }
    }),
    ("a closure is called only if it is written or named as the code", |rows| {
        rows.assertion.0.contains("|()| CODE")
            && (rows.shape.1 == Named || rows.shape.0.contains("||"))
    }),
    ("a predicate without a type needs code that has an error type", |rows| {
        matches!(rows.assertion.1, Wants::Death(_, Fact::OwnError))
            && !(has_result_of_body(rows) || has_question_mark(rows))
    }),
    ("an error at a `?` that borrows, except in `lives_ok!` and `lives_and!`", |rows| {
        let only_reports = matches!(rows.assertion.1, Wants::Life | Wants::Truth | Wants::Bool(_));
        rows.error.0.starts_with("Borrowed") && has_question_mark(rows) && !only_reports
    }),
    (
        "arithmetic, an index or an unknown macro in the code, where their lints are forbidden",
        |rows| {
            let texts = [rows.around.0, rows.position.0, rows.wrapper.0, rows.check.0];
            let has = |part: &str| texts.iter().any(|text| text.contains(part));
            let has_index = rows.shape.1 == Index || rows.shape.0.contains("[0]");
            rows.place.1 == Place::ForbidsLints
                && (has_index || has("*") || has("assert_ok!") || has("let_assert!"))
        },
    ),
    ("an `impl Error` hides its own type", |rows| {
        rows.error.0.starts_with("opaque")
            && matches!(rows.assertion.1, Wants::Death(_, Fact::TheFault))
    }),
    ("an exit inside any other assertion than `exits_ok!` ends the run", |rows| {
        rows.ending.1 .0 == Ending::Exits && rows.assertion.1 != Wants::Exit
    }),
];

pub fn why_left_out(rows: &Rows) -> Option<&'static str> {
    RUST.iter().chain(MANUAL).find(|(_, applies)| applies(rows)).map(|(reason, _)| *reason)
}

fn awaits(text: &str) -> bool {
    [".await", "tokio::", "futures::"].iter().any(|sign| text.contains(sign))
}

fn has_question_mark(rows: &Rows) -> bool {
    rows.ending.0.ends_with('?')
}

fn step_returns(rows: &Rows) -> bool {
    rows.check.1 || ["ensure!", "bail!", "prop_"].iter().any(|name| rows.wrapper.0.contains(name))
}

fn step_has_own_flow(rows: &Rows) -> bool {
    matches!(rows.position.1, ClosureInStatement | ClosureInOperand | Helper)
}
