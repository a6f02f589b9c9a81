//! Marking the code's set-up, so that the runtime knows whether the last step has begun.
//!
//! ```text
//! { open(); take(9) }     { SetUp.begin(); open(); SetUp.end(); take(9) }
//! open()?.take(9)         (SetUp.begin(), open()?, SetUp.end()).1.take(9)
//! if is_open() { .. }     if (SetUp.begin(), is_open(), SetUp.end()).1 { .. }
//! ```
//!
//! Code starts outside the set-up, so a single call needs no mark.

use std::mem;

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned, ToTokens};
use syn::{BinOp, Block, Expr, Macro, Pat, Stmt};

use super::place::is_place;
use super::purpose::Purpose;
use super::steps::{is_step, is_step_statement, last_step, passed_on};
use super::survey::{has_own_flow, Survey};
use crate::syntax::classify::without_parentheses;
use crate::syntax::known_macros::{is_known, Fact};
use crate::syntax::parse;
use crate::syntax::spans::{first_span, is_let_chain};
use crate::syntax::tokens::{as_value, between, is_word, macro_name, take, unparsed};
use crate::syntax::walk::{self, Visit};

/// Returns the import that the marks need, if there are any. They use a short name, since a macro in the
/// code may quote them.
pub fn mark(rt: &TokenStream, purpose: Purpose, code: &mut Expr) -> Option<TokenStream> {
    let mut marker = Marker { only_assertions: purpose == Purpose::Eval, ..Marker::default() };
    marker.called(code);
    marker.has_marked.then(|| quote!(#[allow(unused_imports)] use #rt::SetUp as __SetUp;))
}

#[derive(Default)]
struct Marker {
    /// `eval!` catches a death in any step, so only its assertions are set-up.
    only_assertions: bool,
    /// Whether a later step needs this part: as a receiver, an argument or a condition.
    is_needed: bool,
    /// Whether this part is in a closure whose value is not written as `Ok(..)`. A `?` there is set-up.
    /// Elsewhere the runtime decides that, by the code's type.
    may_give_an_err: bool,
    has_marked: bool,
}

impl Marker {
    /// The call that starts some set-up. With the span of `part`, the runtime sees that as its location.
    fn begin(&mut self, part: &dyn ToTokens) -> TokenStream {
        self.has_marked = true;
        let begin = quote_spanned!(first_span(part)=> begin());
        quote!(__SetUp.#begin)
    }

    fn mark(&mut self, part: &mut Expr) {
        *part = between(self.begin(part), take(part), end());
    }

    /// Whether `expr` is an assertion, a `?` or an `unwrap`, which give a value only if all is well.
    fn is_checking(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Macro(call) => Fact::Assertion.of(&macro_name(&call.mac)),
            _ if self.only_assertions => false,
            Expr::MethodCall(call) => ["unwrap", "expect", "unwrap_err", "expect_err"]
                .iter()
                .any(|one| call.method == one),
            _ => matches!(expr, Expr::Try(_)),
        }
    }

    /// Visits a part that a later step needs if `is_needed`, or if it needs what is around that part.
    fn inside(&mut self, is_needed: bool, visit: impl FnOnce(&mut Self)) {
        let outer = self.is_needed;
        self.is_needed |= is_needed;
        visit(self);
        self.is_needed = outer;
    }

    /// Visits something that runs on the spot even if it is a closure or an async block.
    fn called(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Paren(syn::ExprParen { expr: inner, .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. }) => self.called(inner),
            Expr::Closure(syn::ExprClosure { body, .. }) => self.own_body(body),
            Expr::Async(syn::ExprAsync { block, .. }) => self.block(block),
            _ => self.expr(expr),
        }
    }

    fn own_body(&mut self, body: &mut Expr) {
        let outer = mem::replace(&mut self.may_give_an_err, Survey::of(body).may_give_an_err);
        self.expr(body);
        self.may_give_an_err = outer;
    }

    /// Marks what decides whether a branch runs: a condition, a scrutinee, a guard or the rows of a `for`.
    fn head(&mut self, head: &mut Expr) {
        let is_chain = is_let_chain(head);
        // A place would be moved by its marks.
        let may_be_place = is_place(head)
            || matches!(head, Expr::Macro(call) if !is_known(&macro_name(&call.mac)));
        self.inside(true, |this| match head {
            Expr::Let(condition) => this.head(&mut condition.expr),
            Expr::Binary(both) if is_chain && matches!(both.op, BinOp::And(_)) => {
                this.head(&mut both.left);
                this.head(&mut both.right);
            }
            _ if this.only_assertions || may_be_place || !is_step(head) => this.expr(head),
            _ => this.mark(head),
        });
    }

    fn branches(&mut self, expr: &mut Expr) {
        let has_step = |block: &Block| last_step(block).is_some();
        match expr {
            Expr::If(branch)
                if has_step(&branch.then_branch)
                    || branch.else_branch.iter().any(|(_, other)| is_step(other)) =>
            {
                self.head(&mut branch.cond);
                self.block(&mut branch.then_branch);
                branch.else_branch.iter_mut().for_each(|(_, other)| self.expr(other));
            }
            Expr::Match(choice) if choice.arms.iter().any(|arm| is_step(&arm.body)) => {
                self.head(&mut choice.expr);
                for arm in &mut choice.arms {
                    if let Pat::Guard(guarded) = &mut arm.pat {
                        self.head(&mut guarded.guard);
                    }
                    self.expr(&mut arm.body);
                }
            }
            Expr::ForLoop(syn::ExprForLoop { expr: head, body, .. })
            | Expr::While(syn::ExprWhile { cond: head, body, .. })
                if has_step(body) =>
            {
                self.head(head);
                self.block(body);
            }
            _ => walk::children(self, expr),
        }
    }
}

impl Visit for Marker {
    fn expr(&mut self, expr: &mut Expr) {
        let is_needed = self.is_needed || (self.may_give_an_err && matches!(expr, Expr::Try(_)));
        if is_needed && self.is_checking(expr) {
            return self.mark(expr);
        }
        let is_call = matches!(expr, Expr::Call(_)) && passed_on(expr).is_none();
        match expr {
            // These are `(|| ..)()` and `async { .. }.await`.
            Expr::Call(call) if call.args.is_empty() && is_body(&call.func) => {
                self.called(&mut call.func)
            }
            Expr::Await(awaited) if is_body(&awaited.base) => self.called(&mut awaited.base),
            _ if has_own_flow(expr) => {}
            _ if is_call || matches!(expr, Expr::MethodCall(_) | Expr::Await(_) | Expr::Try(_)) => {
                self.inside(true, |this| walk::children(this, expr))
            }
            _ => self.branches(expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        let Some(last) = first_of_the_last_steps(block) else { return };
        let (count, mut is_in_set_up) = (block.stmts.len(), false);
        for (index, statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            let (mut statement, is_earlier) =
                (as_value(statement, index + 1 == count), index < last);
            // An assertion stays a statement of its block, since it may declare variables.
            let is_assertion = matches!(&statement, Stmt::Macro(call) if Fact::Assertion.of(&macro_name(&call.mac)));
            let is_set_up = if is_assertion {
                is_earlier || self.is_needed
            } else {
                is_earlier && !self.only_assertions && is_step_statement(&statement)
            };
            if is_set_up {
                block.stmts.push(unparsed(self.begin(&statement)));
            } else {
                block.stmts.extend(is_in_set_up.then(|| unparsed(end())));
                self.inside(is_earlier, |this| walk::statement(this, &mut statement));
            }
            block.stmts.push(statement);
            is_in_set_up = is_set_up;
        }
        block.stmts.extend(is_in_set_up.then(|| unparsed(end())));
    }

    /// This crate's own macros are left alone, since their reports quote their code.
    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        let is_assertion = Fact::Assertion.of(&name);
        if !Fact::Ours.of(&name) && (is_assertion || Fact::RunsItsArguments.of(&name)) {
            self.inside(is_assertion, |this| {
                parse::arguments(mac, &mut |argument| this.expr(argument));
            });
        }
    }
}

fn end() -> TokenStream {
    quote!(__SetUp.end())
}

fn is_body(expr: &Expr) -> bool {
    matches!(without_parentheses(expr), Expr::Closure(_) | Expr::Async(_))
}

/// Of several final steps that each have a `#[cfg]`, any may turn out to be the last.
fn first_of_the_last_steps(block: &Block) -> Option<usize> {
    let has_cfg = |statement: &Stmt| {
        let attribute = statement.to_token_stream().into_iter().nth(1);
        matches!(attribute, Some(TokenTree::Group(group))
            if group.stream().into_iter().take(1).any(|name| is_word(&name, "cfg")))
    };
    let last = last_step(block)?;
    let conditional = block.stmts[..=last].iter().rev().take_while(|one| has_cfg(one)).count();
    Some(last + 1 - conditional.max(1))
}
