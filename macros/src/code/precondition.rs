//! Marking the assertions that stand before the code's last statement.

use std::mem;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{parse_quote, Block, Expr, Macro, Stmt};

use super::is_ours;
use super::tail::sole_expression;
use crate::syntax::walk::{self, Rewrite};
use crate::syntax::{any_token, arguments, is_word, macro_name};

pub fn mark(rt: &TokenStream, code: &mut Expr) {
    let Some(body) = body(code) else { return };
    let Some(last) = body.stmts.iter().rposition(|statement| !matches!(statement, Stmt::Item(_)))
    else {
        return;
    };
    let rest = body.stmts.split_off(last);
    let mut marker = Marker { rt, found: false };
    marker.block(body);
    if marker.found {
        // A failure on another thread arrives as an ordinary panic, from whatever joins it. So
        // where threads are spawned, all that precedes the last statement is one precondition.
        if any_token(body.to_token_stream(), &|token| is_word(token, "spawn")) {
            body.stmts.insert(0, parse_quote!(#rt::begin_precondition();));
        }
        body.stmts.push(parse_quote!(#rt::last_statement();));
    }
    body.stmts.extend(rest);
}

/// The block whose statements are the code's, however it is wrapped.
fn body(code: &mut Expr) -> Option<&mut Block> {
    let block = match sole_expression(code) {
        Expr::Block(syn::ExprBlock { block, .. })
        | Expr::Unsafe(syn::ExprUnsafe { block, .. })
        | Expr::Async(syn::ExprAsync { block, .. }) => block,
        Expr::Closure(closure) => return body(&mut closure.body),
        Expr::Await(awaited) => return body(&mut awaited.base),
        Expr::Call(call) => return body(&mut call.func),
        _ => return None,
    };
    Some(block)
}

fn is_assertion(mac: &Macro) -> bool {
    let name = macro_name(mac);
    name.starts_with("assert")
        || name.starts_with("debug_assert")
        || (is_ours(&name) && name != "eval")
}

struct Marker<'a> {
    rt: &'a TokenStream,
    found: bool,
}

impl Rewrite for Marker<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(call) if is_assertion(&call.mac) => {
                let rt = self.rt;
                self.found = true;
                *expr = parse_quote!(#rt::end_precondition((#rt::begin_precondition(), #call).1));
            }
            Expr::Const(_) => {}
            _ => walk::children(self, expr),
        }
    }

    /// A statement stays a statement, since some crates' assertions declare variables.
    fn block(&mut self, block: &mut Block) {
        let rt = self.rt;
        for mut statement in mem::take(&mut block.stmts) {
            match &statement {
                Stmt::Macro(call) if is_assertion(&call.mac) => {
                    self.found = true;
                    block.stmts.push(parse_quote!(#rt::begin_precondition();));
                    block.stmts.push(statement);
                    block.stmts.push(parse_quote!(#rt::end_precondition(());));
                }
                _ => {
                    walk::statement(self, &mut statement);
                    block.stmts.push(statement);
                }
            }
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        // What `eval!` runs has its own preconditions.
        if !is_ours(&macro_name(mac)) {
            arguments::rewrite(mac, &mut |argument| self.expr(argument));
        }
    }
}
