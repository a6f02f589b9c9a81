//! Which macros a `subtest!` counts as tests.

use syn::{Expr, Macro};

use crate::code::survey::{has_own_flow, Survey};
use crate::syntax::known_macros::{is_assertion, is_ours};
use crate::syntax::tokens::macro_name;
use crate::syntax::walk::{self, Visit};
use crate::syntax::{arguments, parse, source};

pub fn title(mac: &Macro) -> String {
    format!("{}!({})", macro_name(mac), source::list(arguments::split_ours(mac.tokens.clone())))
}

pub enum Counted {
    /// An assertion of this crate. It is told to record its verdict, and its own expansion does the
    /// rest.
    Ours,
    /// One of the standard library's, with this many arguments before its message.
    Standard(usize),
    Skip,
}

pub fn counted_as(mac: &Macro) -> Option<Counted> {
    Some(match macro_name(mac).as_str() {
        "throws_ok" | "dies_ok" | "lives_ok" | "lives_and" | "exits_ok" => Counted::Ours,
        "assert" => Counted::Standard(1),
        "assert_eq" | "assert_ne" => Counted::Standard(2),
        "skip" => Counted::Skip,
        _ => return None,
    })
}

/// Whether `mac` is an assertion that stays as it is, as `assert_matches!` does. Such ones count only in
/// a block that has no other test.
pub fn is_other_assertion(mac: &Macro) -> bool {
    let name = macro_name(mac);
    is_assertion(&name) && !is_ours(&name) && counted_as(mac).is_none()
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
        match counted_as(mac) {
            Some(Counted::Skip) => self.0 = None,
            Some(_) => self.0.iter_mut().for_each(|titles| titles.push(title(mac))),
            None if is_ours(&macro_name(mac)) => {}
            None => drop(parse::arguments(mac, &mut |argument, _| self.expr(argument))),
        }
    }
}
