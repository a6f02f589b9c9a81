//! Finding the assertions in the block of a `subtest!`, and making each record its verdict.

use std::mem;

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{
    parse_quote, Attribute, Block, Error, Expr, ExprBlock, ExprMacro, Macro, Result, Stmt,
    StmtMacro,
};

use super::counted::{counted_as, is_other_assertion, tests_in_arguments, title, Counted};
use super::standard;
use crate::code::survey::{has_own_flow, Survey};
use crate::code::tail::{self, Part};
use crate::editor::{emit_error, for_compiler};
use crate::syntax::arguments;
use crate::syntax::classify::without_parentheses;
use crate::syntax::context::Context;
use crate::syntax::known_macros::{is_quoting_assertion, runs_its_arguments};
use crate::syntax::parse::{self, Role};
use crate::syntax::tokens::{macro_name, take, unparsed};
use crate::syntax::walk::{self, Visit};

/// Returns whether any call that it has turned into plain tokens awaits, which no survey can see then.
pub fn rewrite(
    krate: &dyn ToTokens,
    rt: &TokenStream,
    block: &mut Expr,
    has_plan: bool,
) -> Result<bool> {
    let mut recorder =
        Recorder { krate, rt, has_plan, in_unknown_macro: false, awaits: false, error: None };
    recorder.statement(block);
    recorder.error.map_or(Ok(()), emit_error).map(|()| recorder.awaits)
}

struct Recorder<'a> {
    krate: &'a dyn ToTokens,
    rt: &'a TokenStream,
    has_plan: bool,
    /// Whether this part is in the arguments of a macro that may catch its panic.
    in_unknown_macro: bool,
    awaits: bool,
    error: Option<Error>,
}

impl Recorder<'_> {
    /// Rewrites an expression whose value is not used.
    fn statement(&mut self, expr: &mut Expr) {
        match tail::parts(expr) {
            Ok(parts) => parts.into_iter().for_each(|part| match part {
                Part::Head(head) => self.expr(head),
                Part::Pattern(pattern) => self.pat(pattern),
                Part::LastBlock(block) => self.statements(block, true),
                Part::Last(last) => self.statement(last),
                Part::NoElse => {}
            }),
            Err(call) if matches!(&*call, Expr::Macro(call) if self.is_noted(&call.mac)) => {
                let Expr::Macro(ExprMacro { attrs, mut mac }) = take(call) else { return };
                *call = match self.other_assertion(&[], &mut mac) {
                    (before, after) if after.is_empty() => {
                        parse_quote!(#(#attrs)* { #before #mac })
                    }
                    (_, after) => parse_quote!(#(#attrs)* (#mac, { #(#after)* }).0),
                };
            }
            Err(call @ Expr::Macro(_)) => self.call(call, true),
            Err(other) => self.expr(other),
        }
    }

    fn statements(&mut self, block: &mut Block, value_is_unused: bool) {
        let count = block.stmts.len();
        for (index, mut statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            if let Stmt::Macro(mut call) = statement {
                if standard::must_stay_in_place(&mut call.mac) {
                    block.stmts.extend(self.in_place(call));
                    continue;
                }
                if self.is_noted(&call.mac) {
                    let (before, mut after) = self.other_assertion(&call.attrs, &mut call.mac);
                    // The value of a last `name! { .. }` would be lost, so there they come first.
                    let is_last = call.semi_token.is_none() && index + 1 == count;
                    after.insert(if is_last { after.len() } else { 0 }, Stmt::Macro(call));
                    block.stmts.extend([before].into_iter().chain(after));
                    continue;
                }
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

    fn is_noted(&self, mac: &Macro) -> bool {
        for_compiler(|| !self.in_unknown_macro && is_other_assertion(mac))
    }

    /// The statements before and after an assertion of another crate.
    ///
    /// That may quote its arguments, so the tests in them are counted afterwards. A plan needs their
    /// exact number, so then this is done only if the macro is known to run each argument once.
    fn other_assertion(&mut self, attrs: &[Attribute], mac: &mut Macro) -> (Stmt, Vec<Stmt>) {
        let own_title = title(mac);
        let may_count_later = !self.has_plan || is_quoting_assertion(&macro_name(mac));
        let later = may_count_later.then(|| tests_in_arguments(mac)).flatten();
        if later.is_none() {
            self.mac(mac);
        }
        let pass = |title: String| unparsed(quote!(#(#attrs)* __subtest.pass(#title)));
        let before = unparsed(quote!(#(#attrs)* __subtest.begin_other(#own_title)));
        (before, later.into_iter().flatten().map(pass).collect())
    }

    /// The statements that count an assertion which cannot move into a closure.
    fn in_place(&mut self, call: StmtMacro) -> Vec<Stmt> {
        if self.in_unknown_macro {
            let (attrs, title) = (&call.attrs, title(&call.mac));
            let passed = parse_quote!(#(#attrs)* __subtest.pass(#title););
            return vec![Stmt::Macro(call), passed];
        }
        let recorded = standard::record_in_place(self.rt, call);
        self.or_keep_error(recorded).map(Vec::from).unwrap_or_default()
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
        // Nothing is recorded in an unknown macro, which may even move the loop to another thread.
        if for_compiler(|| may_be_endless && !self.in_unknown_macro) {
            let rt = self.rt;
            body.stmts.insert(0, unparsed(quote!(__subtest.next_turn(&mut __turns))));
            let begin = unparsed(quote!(let mut __turns = #rt::NO_TURNS));
            let block = Block {
                brace_token: Default::default(),
                stmts: vec![begin, Stmt::Expr(take(expr), None)],
            };
            *expr = Expr::Block(ExprBlock { attrs: Vec::new(), label: None, block });
        }
    }

    /// Rewrites the macro call `expr`, if it is an assertion or holds one.
    fn call(&mut self, expr: &mut Expr, is_statement: bool) {
        let Expr::Macro(ExprMacro { attrs, mac }) = expr else { return };
        let rewritten = match counted_as(mac) {
            None => return self.mac(mac),
            Some(Counted::Ours | Counted::Standard(_)) if self.in_unknown_macro => {
                Ok(counted_if_it_passes(mac, is_statement))
            }
            Some(Counted::Ours) => {
                let context = if is_statement { Context::Statement } else { Context::Value };
                let tokens = &mac.tokens;
                return mac.tokens = quote!(#context #tokens);
            }
            Some(Counted::Standard(operands)) => {
                standard::record(self.rt, mac, operands, is_statement)
            }
            Some(Counted::Skip) => self.skip(mac),
        };
        if let Some(tokens) = self.or_keep_error(rewritten) {
            let tokens = quote!(#(#attrs)* #tokens);
            self.awaits |= Survey::of(expr).awaits;
            *expr = Expr::Verbatim(tokens);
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
    /// Rewrites an expression whose value is used.
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(_) => self.call(expr, false),
            Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => self.repetition(expr),
            _ if has_own_flow(expr) => {}
            _ => walk::children(self, expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.statements(block, false);
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if name != "eval" && name != "subtest" {
            let is_unknown = self.in_unknown_macro || !runs_its_arguments(&name);
            let outer = mem::replace(&mut self.in_unknown_macro, is_unknown);
            parse::arguments(mac, &mut |argument, role| {
                if role == Role::Argument {
                    self.expr(argument)
                }
            });
            self.in_unknown_macro = outer;
        }
    }
}

/// Whether `expr` is like `0..`.
fn is_open_range(expr: &Expr) -> bool {
    matches!(without_parentheses(expr), Expr::Range(range) if range.end.is_none())
}

/// Leaves the assertion as it is, so that its failure is a panic like any other.
fn counted_if_it_passes(mac: &Macro, is_statement: bool) -> TokenStream {
    let title = title(mac);
    if is_statement {
        return quote!(({ #mac; __subtest.pass(#title); }));
    }
    quote!((#mac, __subtest.pass(#title)).0)
}
