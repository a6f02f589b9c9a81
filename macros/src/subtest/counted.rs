//! Which macros a `subtest!` counts as tests, and how.

use syn::{Expr, Macro, Stmt};

use super::standard;
use crate::code::survey::{has_own_flow, Survey};
use crate::editor::is_editor;
use crate::syntax::known_macros::Fact;
use crate::syntax::tokens::macro_name;
use crate::syntax::walk::{self, Visit};
use crate::syntax::{arguments, parse, source};

pub fn title(mac: &Macro) -> String {
    format!("{}!({})", macro_name(mac), source::list(arguments::split_ours(mac.tokens.clone())))
}

/// Where a macro call stands in the block.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// A whole statement, which may declare variables.
    Statement,
    /// A last statement in braces, which gives its block a value that is used.
    LastStatement,
    /// An expression whose value is not used, such as a match arm.
    Discarded,
    Value,
}

/// The ways to count a macro call.
pub enum Counted {
    /// An assertion of this crate. It is told to record its verdict, and its own expansion does the
    /// rest.
    Ours,
    /// One of the standard library's, with this many arguments before its message. It runs in a closure.
    Standard(usize),
    /// assert2's `assert!(let ..)` that cannot run in a closure. It is announced before it runs.
    InPlace,
    /// A test in the arguments of an unknown macro, which may catch its panic. It stays as it is.
    IfItPasses,
    /// Any other assertion, such as `assert_matches!`. It stays as it is, and counts only in a block that
    /// has no other test.
    AsALastResort,
    Skip,
    /// No assertion, though its arguments may hold some.
    Never,
}

impl Counted {
    pub fn of(mac: &mut Macro, position: Position, in_unknown_macro: bool) -> Counted {
        let name = macro_name(mac);
        match standard::operands_of(&name) {
            _ if Fact::Skip.of(&name) => Counted::Skip,
            _ if Fact::Test.of(&name) && in_unknown_macro => Counted::IfItPasses,
            Some(_) if position == Position::Statement && standard::must_stay_in_place(mac) => {
                Counted::InPlace
            }
            Some(operands) => Counted::Standard(operands),
            None if Fact::Test.of(&name) => Counted::Ours,
            None if Fact::Ours.of(&name) || !Fact::Assertion.of(&name) => Counted::Never,
            None if position == Position::Value || in_unknown_macro || is_editor() => {
                Counted::Never
            }
            None => Counted::AsALastResort,
        }
    }
}

/// Whether `statement` has a test that is not in another macro's arguments.
pub fn has_a_test(statement: &mut Stmt) -> bool {
    let mut survey = Survey::default();
    walk::statement(&mut survey, statement);
    survey.assertions.iter().any(|(name, _)| Fact::Test.of(name))
}

/// The titles of the tests in the arguments of `mac`, if each is sure to run once when those do.
pub fn tests_in_arguments(mac: &mut Macro) -> Option<Vec<String>> {
    let mut tests = TestsInArguments(Some(Vec::new()));
    tests.mac(mac);
    tests.0
}

struct TestsInArguments(Option<Vec<String>>);

impl Visit for TestsInArguments {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::If(_) | Expr::Match(_) | Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => {
                self.0.take_if(|_| !Survey::of(expr).assertions.is_empty());
            }
            _ if has_own_flow(expr) => {}
            _ => walk::children(self, expr),
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        match macro_name(mac).as_str() {
            name if Fact::Skip.of(name) => self.0 = None,
            name if Fact::Test.of(name) => {
                self.0.iter_mut().for_each(|titles| titles.push(title(mac)))
            }
            name if Fact::Ours.of(name) => {}
            _ => drop(parse::arguments(mac, &mut |argument| self.expr(argument))),
        }
    }
}
