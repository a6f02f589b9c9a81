//! The facts about the code, which `Code` gathers before it rewrites any.
//!
//! The block of a `subtest!` comes here with its tests rewritten already. A `?` in one of those belongs
//! to that test's own code, and must not be counted for the block.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{parse_quote, Expr, ExprReturn, Macro, Stmt};

use super::tail::{self, End};
use crate::syntax::classify::Variant;
use crate::syntax::context::Context;
use crate::syntax::known_macros::{self, without_quoted, Fact};
use crate::syntax::parse::{self, Role};
use crate::syntax::spans::first_span;
use crate::syntax::tokens::{any_token, calls_macro, has_await, is_punct, is_word, macro_name};
use crate::syntax::walk::{self, Visit};

/// A closure, an async block or a nested item is somebody else's body. Only its assertions are noted.
#[derive(Default)]
pub struct Survey {
    pub awaits: bool,
    pub returns: bool,
    /// Whether it has a `break` or a `continue`.
    pub jumps: bool,
    pub question_marks: usize,
    /// How many more there are inside a macro's own syntax.
    pub embedded_question_marks: usize,
    /// Whether one of them is in the operands of an assertion.
    pub tries_in_an_assertion: bool,
    /// Whether the part that is being visited is in such a syntax.
    is_embedded: bool,
    /// Whether a `?` or a `return` is written where it cannot be rewritten.
    keeps_an_exit: bool,
    may_hide_an_exit: bool,
    /// Whether some branch ends in a bare `Ok(..)` or `Err(..)`, which leaves the other type open.
    pub ends_in_ok: bool,
    pub ends_in_err: bool,
    /// Whether some branch ends in anything but an `Ok(..)`, or a macro such as `bail!` returns.
    pub may_give_an_err: bool,
    pub assertions: Vec<Assertion>,
}

pub struct Assertion {
    pub name: String,
    pub span: Span,
    /// Whether it is in a closure or an async block that may run later, or on another thread.
    pub is_deferred: bool,
    /// Whether it is in the arguments of another macro.
    pub is_nested: bool,
}

impl Survey {
    /// This changes nothing. It needs the `&mut` because all walks share one visitor.
    pub fn of(code: &mut Expr) -> Survey {
        let mut survey = Survey::default();
        survey.note_value(code);
        survey.expr(code);
        survey
    }

    pub fn of_statements(statements: &mut [Stmt]) -> Survey {
        let mut survey = Survey::default();
        statements.iter_mut().for_each(|statement| walk::statement(&mut survey, statement));
        survey
    }

    pub fn of_macro(mac: &mut Macro) -> Survey {
        let mut survey = Survey::default();
        survey.mac(mac);
        survey
    }

    /// Whether the user wrote a `?` that leaves the code.
    pub fn tries(&self) -> bool {
        self.all_question_marks() > 0
    }

    fn all_question_marks(&self) -> usize {
        self.question_marks + self.embedded_question_marks
    }

    /// Whether the user wrote anything by which the code may be left before its end.
    pub fn has_a_way_out(&self) -> bool {
        self.awaits || self.returns || self.jumps || self.tries() || self.keeps_an_exit
    }

    /// Whether some macro may hold a `?` or a `return Err(..)` that stays Rust's own.
    pub fn has_hidden_exits(&self) -> bool {
        self.keeps_an_exit || self.may_hide_an_exit || self.embedded_question_marks > 0
    }

    /// Whether an error may leave early, as through a `?`.
    pub fn may_exit_early(&self) -> bool {
        self.question_marks > 0 || self.has_hidden_exits()
    }

    fn note_value(&mut self, value: &mut Expr) {
        for end in tail::ends(value) {
            let value = match end {
                // Its value is noted where the walk meets it.
                End::Value(Expr::Return(_)) => continue,
                End::Value(value) => value,
                End::Statement(_) | End::Nothing => {
                    self.may_give_an_err = true;
                    continue;
                }
            };
            self.ends_in_ok |= Variant::made_by_bare_name(value) == Some(Variant::Ok);
            self.ends_in_err |= Variant::made_by_bare_name(value) == Some(Variant::Err);
            self.may_give_an_err |= Variant::made_by(value) != Some(Variant::Ok);
        }
    }

    fn foreign_body(&mut self, body: &mut Expr, is_deferred: bool) {
        let mut inner = Survey::default();
        walk::children(&mut inner, body);
        inner.assertions.iter_mut().for_each(|assertion| assertion.is_deferred |= is_deferred);
        self.assertions.extend(inner.assertions);
    }

    /// Surveys the arguments of one of this crate's macros, which rewrites its own code. A `?` or a
    /// `return` in any other of its arguments stays as it is.
    fn our_arguments(&mut self, mac: &Macro) {
        let (mut inner, mut bare): (Survey, Macro) = (Survey::default(), parse_quote!(#mac));
        bare.tokens = Context::split(bare.tokens).1;
        let unparsed = parse::arguments(&mut bare, &mut |argument, _| match argument {
            // The closure of `dies_ok!(|| ..)` is the code itself.
            Expr::Closure(code) => inner.expr(&mut code.body),
            _ => inner.expr(argument),
        });
        inner.scan(unparsed);
        self.awaits |= inner.awaits;
        self.keeps_an_exit |= inner.keeps_an_exit || inner.returns || inner.tries();
        self.assertions.extend(inner.assertions);
    }

    fn arguments(&mut self, mac: &mut Macro) {
        let unparsed = parse::arguments(mac, &mut |argument, role| {
            let outer = self.is_embedded;
            self.is_embedded |= role != Role::Argument;
            self.expr(argument);
            self.is_embedded = outer;
        });
        self.scan(unparsed);
    }

    /// Notes the ways out of tokens that do not parse.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens = without_quoted(tokens);
        let leaves = |token: &TokenTree| is_punct(token, '?') || is_word(token, "return");
        self.keeps_an_exit |= any_token(tokens.clone(), &leaves);
        self.may_hide_an_exit |= calls_macro(tokens.clone(), &|name| Fact::ReturnsAnErr.of(name));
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
            Expr::Try(_) if self.is_embedded => self.embedded_question_marks += 1,
            Expr::Try(_) => self.question_marks += 1,
            Expr::Return(exit) if self.is_embedded && returns_an_err(exit) => {
                (self.keeps_an_exit, self.may_give_an_err) = (true, true)
            }
            Expr::Return(ExprReturn { expr: value, .. }) => {
                self.returns = true;
                value.iter_mut().for_each(|value| self.note_value(value));
            }
            _ => {}
        }
        if let Some(body) = run_at_once(expr) {
            self.foreign_body(body, false);
        } else if has_own_flow(expr) {
            self.foreign_body(expr, !matches!(expr, Expr::Const(_)));
        } else {
            walk::children(self, expr);
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if Fact::Assertion.of(&name) {
            let (name, span) = (name.clone(), first_span(&mac.path));
            self.assertions.push(Assertion { name, span, is_deferred: false, is_nested: false });
        }
        self.may_hide_an_exit |= !Fact::StaysInTheCode.of(&name);
        self.may_give_an_err |= Fact::ReturnsAnErr.of(&name) && !Fact::Assertion.of(&name);
        self.awaits |= known_macros::hides_an_await(mac);
        if !may_have_flow(mac)
            || (Fact::Ours.of(&name) && Fact::Assertion.of(&name) && is_self_contained(mac))
        {
            return;
        }
        let (earlier, earlier_tries) = (self.assertions.len(), self.all_question_marks());
        if Fact::Ours.of(&name) {
            self.our_arguments(mac);
        } else {
            self.arguments(mac);
        }
        self.tries_in_an_assertion |=
            Fact::Assertion.of(&name) && self.all_question_marks() > earlier_tries;
        if !known_macros::fails_with_its_arguments(&name) {
            self.assertions.truncate(earlier);
        }
        self.assertions[earlier..].iter_mut().for_each(|assertion| assertion.is_nested = true);
    }
}

/// In a macro's own syntax, a `return Err(..)` stays Rust's own, so the code need not give a `Result`.
pub fn returns_an_err(exit: &ExprReturn) -> bool {
    exit.expr.as_deref().and_then(Variant::made_by_bare_name) == Some(Variant::Err)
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

/// Whether nothing in one of this crate's assertions can matter to the code around it.
fn is_self_contained(mac: &Macro) -> bool {
    !any_token(mac.tokens.clone(), &|token| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '?' | '|'),
        TokenTree::Ident(word) => {
            let word = word.to_string();
            matches!(&*word, "async" | "await" | "return") || Fact::MayAwait.of(&word)
        }
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    })
}

/// Whether a `?` or a `return` in `expr` leaves only `expr`, and not the code around it.
pub fn has_own_flow(expr: &Expr) -> bool {
    matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) | Expr::TryBlock(_))
}

/// The closure or async block in `(|| ..)()` or `async { .. }.await`, which runs on the spot.
pub fn run_at_once(expr: &mut Expr) -> Option<&mut Expr> {
    let mut inner = match expr {
        Expr::Await(awaited) => &mut *awaited.base,
        Expr::Call(call) if call.args.is_empty() => &mut *call.func,
        _ => return None,
    };
    while let Expr::Paren(paren) = inner {
        inner = &mut paren.expr;
    }
    matches!(inner, Expr::Closure(_) | Expr::Async(_)).then_some(inner)
}
