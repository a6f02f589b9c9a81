//! Finding the assertions in the block of a `subtest!`, and making each record its verdict.

use std::mem;

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{Block, Error, Expr, ExprMacro, Macro, Result, Stmt, StmtMacro};

use super::{in_place, standard};
use crate::code::survey::{has_own_flow, Survey};
use crate::code::tail::{self, Element};
use crate::editor::{emit_error, for_compiler};
use crate::syntax::classify::without_parentheses;
use crate::syntax::context::Context;
use crate::syntax::known_macros::Fact;
use crate::syntax::tokens::{as_value, between, block, macro_name, take, unparsed};
use crate::syntax::walk::{self, Visit};
use crate::syntax::{arguments, arm, parse};

/// Returns whether any call that it has turned into plain tokens awaits, which no survey can see then.
pub fn rewrite(krate: &dyn ToTokens, rt: &TokenStream, block: &mut Expr) -> Result<bool> {
    let mut recorder = Recorder { krate, rt, awaits: false, error: None };
    recorder.rewrite(block, true);
    recorder.error.map_or(Ok(()), emit_error).map(|()| recorder.awaits)
}

struct Recorder<'a> {
    krate: &'a dyn ToTokens,
    rt: &'a TokenStream,
    awaits: bool,
    error: Option<Error>,
}

impl Recorder<'_> {
    /// The block can go on after a failed assertion only if its value `is_discarded`.
    fn rewrite(&mut self, expr: &mut Expr, is_discarded: bool) {
        let chain = in_place::start_of_chain(expr);
        if let Some([before, after]) = chain.and_then(|mac| in_place::around_another(mac, expr)) {
            return *expr = if is_discarded {
                block(vec![
                    unparsed(before),
                    Stmt::Expr(take(expr), Some(Default::default())),
                    unparsed(after),
                ])
            } else {
                between(before, take(expr), after)
            };
        }
        match tail::elements(expr) {
            Ok(elements) => elements.into_iter().for_each(|element| match element {
                Element::Head(head) => self.expr(head),
                Element::Pattern(pattern) => self.pat(pattern),
                Element::LastBlock(block) => self.statements(block, is_discarded),
                Element::Last(last) => self.rewrite(last, is_discarded),
                Element::NoElse => {}
            }),
            Err(expr) => match expr {
                Expr::Macro(ExprMacro { attrs, mac }) => {
                    if let Some(instead) = self.record(mac, is_discarded) {
                        *expr = Expr::Verbatim(quote!(#(#attrs)* #instead));
                    }
                }
                Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => self.repetition(expr),
                _ if has_own_flow(expr) => {}
                _ => walk::children(self, expr),
            },
        }
    }

    fn statements(&mut self, block: &mut Block, is_discarded: bool) {
        let count = block.stmts.len();
        for (index, statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            let gives_value = index + 1 == count && !is_discarded;
            let mut statement = as_value(statement, gives_value);
            match &mut statement {
                Stmt::Macro(call) => {
                    if let Some(around) = self.around_statement(call) {
                        let attrs = &call.attrs;
                        let [before, after] = around.map(|call| unparsed(quote!(#(#attrs)* #call)));
                        call.semi_token.get_or_insert_default();
                        block.stmts.extend([before, statement, after]);
                        continue;
                    }
                    if let Some(instead) = self.record(&mut call.mac, true) {
                        let attrs = &call.attrs;
                        statement = unparsed(quote!(#(#attrs)* #instead));
                    }
                }
                Stmt::Expr(expr, end) => self.rewrite(expr, end.is_some() || !gives_value),
                other => walk::statement(self, other),
            }
            block.stmts.push(statement);
        }
    }

    /// An assertion that runs in place stays a statement of its block, since it may declare variables.
    fn around_statement(&mut self, call: &mut StmtMacro) -> Option<in_place::Around> {
        if !in_place::must_stay_in_place(&mut call.mac) {
            return in_place::around_another(&call.mac, &call.mac);
        }
        let around = in_place::around_let(self.rt, &mut call.mac);
        self.or_keep_error(around)
    }

    /// Makes the macro record its verdict, or those of the assertions in its arguments. Returns what
    /// replaces the call, if anything does.
    fn record(&mut self, mac: &mut Macro, is_discarded: bool) -> Option<TokenStream> {
        let name = macro_name(mac);
        let instead = match standard::operands_of(&name) {
            Some(operands) => standard::record(self.rt, mac, operands, is_discarded),
            None if Fact::Skip.of(&name) => self.skip(mac),
            // An assertion of this crate is told to record its verdict, and its own expansion does the rest.
            None if Fact::Test.of(&name) => {
                arm::visit(mac, &mut |arm| self.rewrite(arm, is_discarded));
                let context = if is_discarded { Context::Statement } else { Context::Value };
                let tokens = &mac.tokens;
                mac.tokens = quote!(#context #tokens);
                return None;
            }
            // Any other macro than these might catch a panic in its arguments, or quote them.
            None if Fact::RunsItsArguments.of(&name) && !Fact::Assertion.of(&name) => {
                parse::arguments(mac, &mut |argument| self.expr(argument));
                return None;
            }
            None => return None,
        };
        self.awaits |= Survey::of_macro(mac).awaits;
        self.or_keep_error(instead)
    }

    /// Rewrites a loop. One with no end of its own may count on a failed assertion to end it, so the
    /// runtime is told of each turn.
    fn repetition(&mut self, expr: &mut Expr) {
        let (head, body, may_be_endless) = match expr {
            Expr::ForLoop(each) => {
                let is_open = is_open_range(&each.expr);
                (Some(&mut each.expr), &mut each.body, is_open)
            }
            Expr::While(repeat) => (Some(&mut repeat.cond), &mut repeat.body, true),
            Expr::Loop(forever) => (None, &mut forever.body, true),
            _ => return,
        };
        if let Some(head) = head {
            self.expr(head);
        }
        self.statements(body, true);
        if for_compiler(|| may_be_endless) {
            let rt = self.rt;
            body.stmts.insert(0, unparsed(quote!(__subtest.next_turn(&mut __turns))));
            let begin = unparsed(quote!(let mut __turns = #rt::NO_TURNS));
            *expr = block(vec![begin, Stmt::Expr(take(expr), None)]);
        }
    }

    fn or_keep_error<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.error = self.error.take().or(Some(error))).ok()
    }

    /// Calls the crate's own `skip!`, so that it needs no import.
    fn skip(&self, mac: &Macro) -> Result<TokenStream> {
        let arguments = arguments::split(mac.tokens.clone());
        if !(1..=2).contains(&arguments.iter().filter(|argument| !argument.is_empty()).count()) {
            let usage = "write `skip!(\"reason\")` or `skip!(\"reason\", count)`";
            emit_error(Error::new_spanned(mac, usage))?;
        }
        let (krate, Macro { path, tokens, .. }) = (self.krate, mac);
        let path = path.get_ident().map_or_else(|| quote!(#path), |name| quote!(#krate::#name));
        let context = Context::Statement;
        Ok(quote!(#path!(#context #tokens)))
    }
}

impl Visit for Recorder<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        self.rewrite(expr, false);
    }

    fn block(&mut self, block: &mut Block) {
        self.statements(block, false);
    }
}

/// Whether `expr` is like `0..`.
fn is_open_range(expr: &Expr) -> bool {
    matches!(without_parentheses(expr), Expr::Range(range) if range.end.is_none())
}
