//! The facts about the code, which `Code` gathers before it rewrites any.
//!
//! The block of a `subtest!` comes here with its tests rewritten already. A `?` in one of those belongs
//! to that test's own code, and must not be counted for the block.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::{Expr, ExprMethodCall, ExprReturn, Macro};

use super::tail::{self, End};
use crate::syntax::classify::Variant;
use crate::syntax::known_macros::{has_await, hides_an_await, without_quoted, Fact};
use crate::syntax::spans::first_span;
use crate::syntax::tokens::{
    any_token, calls_macro, is_punct, is_word, macro_name, string_literal,
};
use crate::syntax::walk::{self, Visit};
use crate::syntax::{arm, parse};

/// A closure, an async block or a nested item is somebody else's body. Only its assertions are noted.
#[derive(Default)]
pub struct Survey {
    pub awaits: bool,
    pub returns: bool,
    /// Whether it has a `break` or a `continue`.
    pub jumps: bool,
    /// Whether it has a `?` that leaves the code.
    pub tries: bool,
    /// Whether some macro may hold a `?` or a `return Err(..)` that stays Rust's own.
    pub has_hidden_exits: bool,
    /// Whether some branch ends in a bare `Ok(..)` or `Err(..)`, which leaves the other type open.
    pub ends_in_ok: bool,
    pub ends_in_err: bool,
    /// Whether some branch ends in anything but an `Ok(..)` or a panic.
    pub may_give_an_err: bool,
    /// The name and the span of each assertion that is in no other macro.
    pub assertions: Vec<(String, Span)>,
    /// Each `unwrap` and `expect`, with the start of the message with which it panics on an `Err`.
    pub unwraps: Vec<(Ident, String)>,
}

impl Survey {
    /// This changes nothing. It needs the `&mut` because all walks share one visitor.
    pub fn of(code: &mut Expr) -> Survey {
        let mut survey = Survey::default();
        survey.note_value(code);
        survey.expr(code);
        survey
    }

    pub fn of_macro(mac: &mut Macro) -> Survey {
        let mut survey = Survey::default();
        survey.mac(mac);
        survey
    }

    /// Whether an error may leave early, as through a `?`.
    pub fn may_exit_early(&self) -> bool {
        self.tries || self.has_hidden_exits
    }

    fn note_value(&mut self, value: &mut Expr) {
        for end in tail::ends(value) {
            match end {
                // The value of a `return` is noted where the walk meets it.
                End::Value(Expr::Return(_)) => {}
                End::Value(Expr::Macro(call)) if Fact::Panics.of(&macro_name(&call.mac)) => {}
                End::Value(value) => {
                    self.ends_in_ok |= Variant::made_by_bare_name(value) == Some(Variant::Ok);
                    self.ends_in_err |= Variant::made_by_bare_name(value) == Some(Variant::Err);
                    self.may_give_an_err |= Variant::made_by(value) != Some(Variant::Ok);
                }
                // Such a branch gives no `Result`. It may only end in a `return` or a panic.
                End::Statement(_) | End::Nothing => {}
            }
        }
    }

    /// Notes the ways out of tokens that are not parsed, and so not rewritten.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens = without_quoted(tokens);
        let leaves = |token: &TokenTree| is_punct(token, '?') || is_word(token, "return");
        self.has_hidden_exits |= any_token(tokens.clone(), &leaves)
            || calls_macro(tokens.clone(), &|name| Fact::ReturnsAnErr.of(name));
        self.jumps |=
            any_token(tokens.clone(), &|word| is_word(word, "break") || is_word(word, "continue"));
        self.awaits |= has_await(tokens);
    }
}

impl Visit for Survey {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Await(_) => self.awaits = true,
            Expr::Break(_) | Expr::Continue(_) => self.jumps = true,
            Expr::Try(_) => self.tries = true,
            Expr::MethodCall(call) => {
                self.unwraps.extend(panic_prefix(call).map(|text| (call.method.clone(), text)));
            }
            Expr::Return(ExprReturn { expr: value, .. }) => {
                self.returns = true;
                value.iter_mut().for_each(|value| self.note_value(value));
            }
            _ => {}
        }
        if has_own_flow(expr) {
            let mut inner = Survey::default();
            walk::children(&mut inner, expr);
            self.assertions.extend(inner.assertions);
        } else {
            walk::children(self, expr);
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if Fact::Assertion.of(&name) {
            self.assertions.push((name.clone(), first_span(&mac.path)));
        }
        self.has_hidden_exits |= !Fact::StaysInTheCode.of(&name);
        self.awaits |= hides_an_await(&name, &mac.tokens);
        if Fact::Ours.of(&name) {
            // Each of these rewrites its own code.
            self.scan(mac.tokens.clone());
            arm::visit(mac, &mut |arm| self.expr(arm));
        } else if may_have_flow(mac) {
            let outside = self.assertions.len();
            let unparsed = parse::arguments(mac, &mut |argument| self.expr(argument));
            self.scan(unparsed);
            self.assertions.truncate(outside);
        }
    }
}

fn panic_prefix(call: &ExprMethodCall) -> Option<String> {
    match call.args.first() {
        None if call.method == "unwrap" => Some("called `Result::unwrap()`".to_owned()),
        Some(text) if call.method == "expect" => Some(string_literal(text)?.value() + ": "),
        _ => None,
    }
}

/// False if the arguments have nothing that a survey notes. Most have not, and parsing them is slow.
pub fn may_have_flow(mac: &Macro) -> bool {
    any_token(mac.tokens.clone(), &|token| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '?' | '!'),
        TokenTree::Ident(word) => {
            ["await", "break", "continue", "return"].contains(&&*word.to_string())
        }
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    })
}

/// Whether a `?` or a `return` in `expr` leaves only `expr`, and not the code around it.
pub fn has_own_flow(expr: &Expr) -> bool {
    matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) | Expr::TryBlock(_))
}
