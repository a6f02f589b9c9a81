//! `subtest!`: finding the assertions of a block, and making each record its verdict.

use std::mem;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{parse_quote, parse_quote_spanned, Block, Error, Expr, ExprMacro, Macro, Result, Stmt};

use crate::code::{has_own_flow, Code, Purpose};
use crate::invocation::{description, site, Invocation};
use crate::syntax::walk::{self, Rewrite};
use crate::syntax::{self, arguments, is_named, macro_name, source};

pub fn subtest(mut call: Invocation) -> Result<TokenStream> {
    let rt = &call.rt;
    let usage = || {
        Error::new(
            Span::call_site(),
            "write `subtest!(\"name\", { .. })`, with an optional `tests = N` before the block",
        )
    };
    let tokens = call.arguments.pop_back().ok_or_else(usage)?;
    let mut block = syntax::expression(tokens)?;
    if !matches!(block, Expr::Block(_)) {
        return Err(usage());
    }
    let plan = match call.arguments.back().cloned().map(syntax::expression).transpose()? {
        Some(Expr::Assign(plan)) if is_named(&plan.left, "tests") => {
            call.arguments.pop_back();
            let count = plan.right;
            quote!(#rt::Some(#count))
        }
        _ => quote!(#rt::None),
    };
    let name = description(rt, call.arguments.into())?.ok_or_else(usage)?;

    let mut recorder = Recorder { rt, error: None };
    recorder.statement(&mut block);
    recorder.error.map_or(Ok(()), Err)?;
    let span = syntax::pointing_at(&block);
    let caught = Code::of(block, span).expand(rt, Purpose::Live).caught_by(quote!(__subtest.));
    let end = quote_spanned!(span=> .end(__caught));
    Ok(quote!({
        let __subtest = #rt::Subtest::begin(#name, #plan);
        let __caught = #caught;
        __subtest #end;
    }))
}

struct Recorder<'a> {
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
            if let Stmt::Macro(call) = statement {
                statement = if kind(&call.mac).is_some() {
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

    /// `expr` is a macro call.
    fn call(&mut self, expr: &mut Expr, is_statement: bool) {
        let Expr::Macro(ExprMacro { attrs, mac }) = expr else { return };
        let rewritten = match kind(mac) {
            None => return self.mac(mac),
            Some(Kind::Ours) => {
                let (method, tokens) =
                    (if is_statement { quote!(statement) } else { quote!(value) }, &mac.tokens);
                mac.tokens = quote!(@ __subtest #method #tokens);
                return;
            }
            Some(Kind::Standard(operands)) => self.standard(mac, operands, is_statement),
            Some(Kind::Skip) => self.skip(mac),
        };
        match rewritten {
            Ok(tokens) => *expr = Expr::Verbatim(quote!(#(#attrs)* #tokens)),
            Err(error) => self.error = self.error.take().or(Some(error)),
        }
    }

    /// Runs the assertion without its message, which becomes the description. Where panics abort,
    /// a failure is never recorded, so there the message stays in it.
    fn standard(&self, mac: &Macro, operands: usize, is_statement: bool) -> Result<TokenStream> {
        let rt = self.rt;
        let tokens: Vec<TokenTree> = mac.tokens.clone().into_iter().collect();
        let mut kept = arguments::split(&tokens);
        kept.retain(|argument| !argument.is_empty());
        let message = kept.split_off(operands.min(kept.len()));
        let (path, kept) = (&mac.path, quote!(#(#kept),*));

        let verb = format!("{}!", macro_name(mac));
        let text = format!("{verb}({})", source::text(kept.clone()));
        let site = site(rt, &text, &text, message.clone(), quote!(false))?;
        // This span is the user's own, which makes the assertion the caller's location.
        let span = path.segments[0].ident.span();
        let record = |call: Expr| {
            let code = Code::of(call, syntax::pointing_at(path)).expand(rt, Purpose::Live);
            if code.returns {
                return Err(Error::new(
                    span,
                    "in a `subtest!`, an assertion cannot hold a `return`; move it to a `let` before",
                ));
            }
            let caught = code.caught(rt);
            let record = quote_spanned!(span=> standard(#caught, #site, #verb, #is_statement));
            Ok(quote!(__subtest.#record))
        };
        let bare = record(parse_quote_spanned!(span=> #path!(#kept)))?;
        if message.is_empty() {
            return Ok(bare);
        }
        let whole = record(parse_quote!(#mac))?;
        Ok(quote!({ #[cfg(not(panic = "abort"))] #bare; #[cfg(panic = "abort")] #whole; }))
    }

    fn skip(&self, mac: &Macro) -> Result<TokenStream> {
        let tokens: Vec<TokenTree> = mac.tokens.clone().into_iter().collect();
        let mut arguments = arguments::split(&tokens);
        arguments.retain(|argument| !argument.is_empty());
        let count = if arguments.len() == 2 { arguments.pop() } else { Some(quote!(1)) };
        if arguments.len() != 1 {
            return Err(Error::new_spanned(
                mac,
                "write `skip!(\"reason\")` or `skip!(\"reason\", count)`",
            ));
        }
        let reason = description(self.rt, arguments)?;
        Ok(quote!(__subtest.skip(#reason, #count)))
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
        if !["eval", "subtest", "stringify"].contains(&macro_name(mac).as_str()) {
            arguments::rewrite(mac, &mut |argument| self.expr(argument));
        }
    }
}

enum Kind {
    /// An assertion of this crate. Its own macro does the recording, once it is told to.
    Ours,
    /// One of the standard library's, with this many arguments before its message.
    Standard(usize),
    Skip,
}

fn kind(mac: &Macro) -> Option<Kind> {
    Some(match macro_name(mac).as_str() {
        "throws_ok" | "dies_ok" | "lives_ok" | "lives_and" | "exits_ok" => Kind::Ours,
        "assert" => Kind::Standard(1),
        "assert_eq" | "assert_ne" => Kind::Standard(2),
        "skip" => Kind::Skip,
        _ => return None,
    })
}
