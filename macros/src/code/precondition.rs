//! Marking the set-up assertions: all but those that end every block around them.

use std::mem;

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::{parse_quote, Block, Expr, ExprMacro, Macro, Stmt};

use crate::syntax::known_macros::{is_assertion, runs_its_arguments};
use crate::syntax::tokens::{any_token, is_word, macro_name};
use crate::syntax::walk::{self, Rewrite};

pub fn mark(rt: &TokenStream, code: &mut Expr) {
    Marker { rt, marks: 0, in_closure: false }.ending(code);
}

fn has_assertion(mac: &Macro) -> bool {
    let is_name = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if is_assertion(&name.to_string()));
    any_token(mac.tokens.clone(), &is_name)
}

/// The closure or async block that `expr` writes out and runs on the spot.
fn run_at_once(expr: &mut Expr) -> Option<&mut Expr> {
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

/// As a `Rewrite`, this marks every assertion that it meets.
struct Marker<'a> {
    rt: &'a TokenStream,
    marks: usize,
    /// Whether this part may run at some later time, as in a closure or an async block.
    in_closure: bool,
}

impl Marker<'_> {
    /// Rewrites an expression after which the code, or a round of its loop, is over.
    fn ending(&mut self, expr: &mut Expr) {
        if let Some(inner) = run_at_once(expr) {
            return self.ending(inner);
        }
        match expr {
            Expr::Macro(call) => self.mac(&mut call.mac),
            Expr::Paren(syn::ExprParen { expr: inner, .. })
            | Expr::Return(syn::ExprReturn { expr: Some(inner), .. })
            | Expr::Closure(syn::ExprClosure { body: inner, .. }) => self.ending(inner),
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. })
            | Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Loop(syn::ExprLoop { body: block, .. }) => self.ending_block(block),
            Expr::ForLoop(syn::ExprForLoop { expr: head, body, .. })
            | Expr::While(syn::ExprWhile { cond: head, body, .. }) => {
                self.expr(head);
                self.ending_block(body);
            }
            Expr::If(branch) => {
                self.expr(&mut branch.cond);
                self.ending_block(&mut branch.then_branch);
                branch.else_branch.iter_mut().for_each(|(_, otherwise)| self.ending(otherwise));
            }
            Expr::Match(choice) => {
                self.expr(&mut choice.expr);
                for arm in &mut choice.arms {
                    self.pat(&mut arm.pat);
                    self.ending(&mut arm.body);
                }
            }
            _ => self.expr(expr),
        }
    }

    fn ending_block(&mut self, block: &mut Block) {
        let is_statement = |statement: &Stmt| !matches!(statement, Stmt::Item(_));
        let Some(last) = block.stmts.iter().rposition(is_statement) else { return };
        let (rt, marks, mut rest) = (self.rt, self.marks, block.stmts.split_off(last));
        self.block(block);
        if self.marks > 0 && last > 0 {
            // A failure on another thread arrives as an ordinary panic, from whatever joins it. So
            // where threads are spawned, all that precedes the last statement is one precondition.
            let is_spawn = |token: &TokenTree| is_word(token, "spawn");
            if self.marks > marks && any_token(block.to_token_stream(), &is_spawn) {
                block.stmts.insert(0, parse_quote!(#rt::begin_precondition(true);));
            }
            block.stmts.insert(0, parse_quote!(#rt::begin_statements(false);));
            block.stmts.push(parse_quote!(#rt::begin_statements(true);));
        }
        match &mut rest[0] {
            Stmt::Expr(last, _) => self.ending(last),
            Stmt::Macro(call) => self.mac(&mut call.mac),
            Stmt::Local(syn::Local { init: Some(init), .. }) if init.diverge.is_none() => {
                self.ending(&mut init.expr)
            }
            other => walk::statement(self, other),
        }
        block.stmts.extend(rest);
    }
}

impl Rewrite for Marker<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(inner) = run_at_once(expr) {
            return walk::children(self, inner);
        }
        let (rt, in_closure) = (self.rt, self.in_closure);
        match expr {
            Expr::Macro(ExprMacro { attrs, mac }) if is_assertion(&macro_name(mac)) => {
                self.marks += 1;
                let begin = quote!(#rt::begin_precondition(#in_closure));
                *expr =
                    parse_quote!(#(#attrs)* #rt::end_precondition(#in_closure, (#begin, #mac).1));
            }
            Expr::Closure(_) | Expr::Async(_) => {
                self.in_closure = true;
                walk::children(self, expr);
                self.in_closure = in_closure;
            }
            Expr::Const(_) => {}
            _ => walk::children(self, expr),
        }
    }

    /// A statement stays a statement, since some crates' assertions declare variables.
    fn block(&mut self, block: &mut Block) {
        let (rt, in_closure) = (self.rt, self.in_closure);
        for mut statement in mem::take(&mut block.stmts) {
            match &statement {
                Stmt::Macro(call) if is_assertion(&macro_name(&call.mac)) => {
                    self.marks += 1;
                    block.stmts.push(parse_quote!(#rt::begin_precondition(#in_closure);));
                    block.stmts.push(statement);
                    block.stmts.push(parse_quote!(#rt::end_precondition(#in_closure, ());));
                }
                _ => {
                    walk::statement(self, &mut statement);
                    block.stmts.push(statement);
                }
            }
        }
    }

    /// Marks what is in the macro's arguments.
    fn mac(&mut self, mac: &mut Macro) {
        let (name, tokens) = (macro_name(mac), &mac.tokens);
        match name.as_str() {
            _ if !has_assertion(mac) => {}
            // These mark their own code, so that their reports quote it as it was written.
            "lives_ok" | "lives_and" => mac.tokens = quote!(@ set_up #tokens),
            _ if !runs_its_arguments(&name) => {}
            _ => drop(walk::arguments(mac, &mut |argument| self.expr(argument))),
        }
    }
}
