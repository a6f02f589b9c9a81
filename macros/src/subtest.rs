//! `subtest!`: finding the assertions of a block, and making each record its verdict.

use std::mem;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::{
    parse_quote, parse_quote_spanned, Block, Error, Expr, ExprMacro, Macro, Result, Stmt, StmtMacro,
};

use crate::code::check::locate_assertions;
use crate::code::flow::has_own_flow;
use crate::code::purpose::Purpose;
use crate::code::Code;
use crate::editor::{emit_error, for_compiler, user_span};
use crate::invocation::{description, eager_description, source_text, Invocation};
use crate::syntax::forwarded::regrouped;
use crate::syntax::known_macros::is_ours;
use crate::syntax::spans::{first_span, pointing_at};
use crate::syntax::tokens::{is_named, macro_name};
use crate::syntax::walk::{self, Rewrite};
use crate::syntax::{arguments, source};

pub fn subtest(mut call: Invocation) -> Result<TokenStream> {
    let rt = &call.rt;
    let mut block = call.arguments.back().cloned().map(walk::expression).transpose()?;
    block.take_if(|block| !matches!(block, Expr::Block(_)));
    if block.is_some() {
        call.arguments.pop_back();
    }
    let plan = match call.arguments.back().cloned().map(walk::expression).transpose()? {
        Some(Expr::Assign(plan)) if is_named(&plan.left, "tests") => {
            call.arguments.pop_back();
            let count = plan.right;
            quote!(#rt::Some(#count))
        }
        _ => quote!(#rt::None),
    };
    if block.is_none() || call.arguments.is_empty() {
        let usage =
            "write `subtest!(\"name\", { .. })`, with an optional `tests = N` before the block";
        emit_error(Error::new(Span::call_site(), usage))?;
    }
    let name =
        description(rt, call.arguments.into())?.unwrap_or_else(|| quote!(#rt::format_args!("")));
    let mut block = block.unwrap_or_else(|| parse_quote!({}));

    let mut recorder = Recorder { krate: &call.krate, rt, error: None };
    recorder.statement(&mut block);
    recorder.error.map_or(Ok(()), emit_error)?;
    // These are the assertions that do not count as tests. Their failure ends the block.
    let uncounted = for_compiler(|| locate_assertions(&mut block, is_ours));
    let span = pointing_at(&block);
    let caught = Code::of(block, span)
        .expand(rt, Purpose::Live)
        .caught_by(&quote!(#rt::Subtest), quote!(&__subtest));
    let end = quote_spanned!(span=> .end(__caught #uncounted));
    Ok(quote!({
        let __subtest = #rt::Subtest::begin(#name, #plan);
        let __caught = #caught;
        __subtest #end;
    }))
}

pub fn skip(mut call: Invocation) -> Result<TokenStream> {
    let Some(subtest) = call.subtest() else {
        let message = "`skip!` works only in the block of a `subtest!`, outside any closure";
        return Err(Error::new(Span::call_site(), message));
    };
    let count = if call.arguments.len() == 2 { call.arguments.pop_back() } else { None };
    let count = count.map_or_else(|| quote!(1), regrouped);
    let reason = description(&call.rt, call.arguments.into())?;
    Ok(quote!(#subtest.skip(#reason, #count)))
}

/// Rewrites each assertion in a block so that it records its verdict.
struct Recorder<'a> {
    krate: &'a dyn ToTokens,
    rt: &'a TokenStream,
    error: Option<Error>,
}

impl Recorder<'_> {
    /// Rewrites an expression whose value is not used.
    fn statement(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(_) => self.call(expr, true),
            Expr::Paren(paren) => self.statement(&mut paren.expr),
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => self.statements(block, true),
            Expr::If(branch) => {
                self.expr(&mut branch.cond);
                self.statements(&mut branch.then_branch, true);
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.statement(otherwise);
                }
            }
            Expr::Match(choice) => {
                self.expr(&mut choice.expr);
                for arm in &mut choice.arms {
                    self.pat(&mut arm.pat);
                    self.statement(&mut arm.body);
                }
            }
            _ => self.expr(expr),
        }
    }

    fn statements(&mut self, block: &mut Block, value_is_unused: bool) {
        let count = block.stmts.len();
        for (index, mut statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            if let Some(passed) = self.after_binding_assertion(&statement) {
                walk::statement(self, &mut statement);
                block.stmts.extend([statement, passed]);
                continue;
            }
            if let Stmt::Macro(call) = statement {
                statement = if counted_as(&call.mac).is_some() {
                    let semicolon =
                        call.semi_token.or_else(|| (index + 1 < count).then(Default::default));
                    Stmt::Expr(
                        Expr::Macro(ExprMacro { attrs: call.attrs, mac: call.mac }),
                        semicolon,
                    )
                } else {
                    Stmt::Macro(call)
                };
            }
            match &mut statement {
                Stmt::Expr(expr, end) if end.is_some() || index + 1 < count || value_is_unused => {
                    self.statement(expr)
                }
                _ => walk::statement(self, &mut statement),
            }
            block.stmts.push(statement);
        }
    }

    /// assert2's `assert!(let Ok(n) = f());` declares `n`, so it cannot move into a closure. It stays
    /// where it is, and this statement after it counts it. Its failure ends the block.
    fn after_binding_assertion(&self, statement: &Stmt) -> Option<Stmt> {
        let Stmt::Macro(StmtMacro { attrs, mac, .. }) = statement else {
            return None;
        };
        if macro_name(mac) != "assert" {
            return None;
        }
        let condition = arguments::split(mac.tokens.clone()).swap_remove(0);
        let title = format!("assert!({})", source::text(condition.clone()));
        has_let(&syn::parse2(condition).ok()?)
            .then(|| parse_quote!(#(#attrs)* __subtest.pass(#title);))
    }

    /// Rewrites the macro call `expr`, if it is an assertion or holds one.
    fn call(&mut self, expr: &mut Expr, is_statement: bool) {
        let Expr::Macro(ExprMacro { attrs, mac }) = expr else { return };
        let rewritten = match counted_as(mac) {
            None => return self.mac(mac),
            Some(Counted::Ours) => {
                let (method, tokens) =
                    (if is_statement { quote!(statement) } else { quote!(value) }, &mac.tokens);
                mac.tokens = quote!(@ #method #tokens);
                return;
            }
            Some(Counted::Standard(operands)) => self.standard(mac, operands, is_statement),
            Some(Counted::Skip) => self.skip(mac),
        };
        match rewritten {
            Ok(tokens) => *expr = Expr::Verbatim(quote!(#(#attrs)* #tokens)),
            Err(error) => self.error = self.error.take().or(Some(error)),
        }
    }

    /// Runs one of std's assertions without its message, which becomes the test's description.
    /// Where panics abort, the panic is all that is seen of a failure, so there the assertion keeps
    /// its message.
    fn standard(&self, mac: &Macro, operands: usize, is_statement: bool) -> Result<TokenStream> {
        let rt = self.rt;
        let mut kept = arguments::split(mac.tokens.clone());
        kept.retain(|argument| !argument.is_empty());
        let message = kept.split_off(operands.min(kept.len()));

        let verb = format!("{}!", macro_name(mac));
        let text = format!("{verb}({})", source::list(kept.clone()));
        let source_text = source_text(&verb, &text, &text);
        let (path, kept) = (&mac.path, quote!(#(#kept),*));
        let description = eager_description(rt, message.clone(), quote!(false))?;
        // With the span of the user's assertion, the runtime sees that as the caller's location.
        let span = user_span(first_span(path));
        let record = |call: Expr| {
            let code = Code::of(call, pointing_at(path)).expand(rt, Purpose::Live);
            if code.returns {
                return Err(Error::new(
                    span,
                    "in a `subtest!`, an assertion cannot hold a `return`; move it to a `let` before",
                ));
            }
            let caught = code.caught(rt);
            let record =
                quote_spanned!(span=> standard(#caught, #source_text, #description, #is_statement));
            Ok(quote!(__subtest.#record))
        };
        let bare = record(parse_quote_spanned!(span=> #path!(#kept)))?;
        if for_compiler(|| !message.is_empty()) {
            let whole = record(parse_quote!(#mac))?;
            return Ok(
                quote!({ #[cfg(not(panic = "abort"))] #bare; #[cfg(panic = "abort")] #whole; }),
            );
        }
        Ok(bare)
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
        Ok(quote!(#path!(@ statement #tokens)))
    }
}

impl Rewrite for Recorder<'_> {
    /// Rewrites an expression whose value is used.
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(_) => self.call(expr, false),
            Expr::ForLoop(syn::ExprForLoop { expr: head, body, .. })
            | Expr::While(syn::ExprWhile { cond: head, body, .. }) => {
                self.expr(head);
                self.statements(body, true);
            }
            Expr::Loop(forever) => self.statements(&mut forever.body, true),
            _ if has_own_flow(expr) => {}
            _ => walk::children(self, expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.statements(block, false);
    }

    fn mac(&mut self, mac: &mut Macro) {
        if !["eval", "subtest"].contains(&macro_name(mac).as_str()) {
            walk::arguments(mac, &mut |argument| self.expr(argument));
        }
    }
}

/// Whether a condition is like `let Ok(n) = f() && n > 1`.
fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => has_let(&both.left) || has_let(&both.right),
        _ => matches!(condition, Expr::Let(_)),
    }
}

/// The macros that a `subtest!` counts as tests.
enum Counted {
    /// An assertion of this crate. It is told to record its verdict, and its own expansion does the
    /// rest.
    Ours,
    /// One of the standard library's, with this many arguments before its message.
    Standard(usize),
    Skip,
}

fn counted_as(mac: &Macro) -> Option<Counted> {
    Some(match macro_name(mac).as_str() {
        "throws_ok" | "dies_ok" | "lives_ok" | "lives_and" | "exits_ok" => Counted::Ours,
        "assert" => Counted::Standard(1),
        "assert_eq" | "assert_ne" => Counted::Standard(2),
        "skip" => Counted::Skip,
        _ => return None,
    })
}
