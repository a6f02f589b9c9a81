//! The code's control flow: its `?`, `return` and `.await`.
//!
//! `?` and `return` become labelled `break`s. A label cannot cross a closure, so if some macro
//! moves one of them into a closure, the result is a compile error and never a wrong verdict.
//!
//! A macro such as `ensure!` quotes its arguments in a message, or even in a format string. There
//! `f()?` becomes `question_mark!(f())`, a macro that is defined around the code.

use std::collections::BTreeMap;
use std::mem;

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Block, Expr, ExprTry, Macro, Stmt};

use super::awaits::{self, has_await};
use super::nested::has_own_flow;
use super::purpose::Purpose;
use crate::editor::{for_compiler, user_span};
use crate::syntax::known_macros::{self, is_ours, without_quoted};
use crate::syntax::parse::{self, Role};
use crate::syntax::spans::moved_to;
use crate::syntax::tokens::{any_token, calls_macro, is_named, is_punct, is_word, macro_name};
use crate::syntax::walk::{self, Visit};

pub struct Flow<'a> {
    rt: &'a TokenStream,
    purpose: Purpose,
    /// How many `?` have been rewritten so far.
    rewritten: usize,
    /// How many `?` there are in all.
    question_marks: usize,
    /// Whether some macro may hold a `?` or a `return Err(..)` that cannot be rewritten.
    hidden_exits: bool,
    /// Whether this part is in the arguments of a macro that may quote them.
    is_quoted: bool,
    /// The macros that stand for a `?` there, by name.
    short_forms: BTreeMap<&'static str, TokenStream>,
    pub returns: bool,
    pub awaits: bool,
    /// Whether some branch ends in a bare `Ok(..)` or `Err(..)`, which leaves the other type open.
    pub ends_in_ok: bool,
    pub ends_in_err: bool,
}

impl<'a> Flow<'a> {
    pub fn rewrite(rt: &'a TokenStream, purpose: Purpose, code: &mut Expr) -> Flow<'a> {
        let mut count = CountQuestionMarks(0);
        count.expr(code);
        let mut flow = Flow {
            rt,
            purpose,
            rewritten: 0,
            question_marks: count.0,
            hidden_exits: false,
            is_quoted: false,
            short_forms: BTreeMap::new(),
            returns: false,
            awaits: false,
            ends_in_ok: false,
            ends_in_err: false,
        };
        flow.note_value(code);
        flow.expr(code);
        flow
    }

    pub fn may_exit_early(&self) -> bool {
        self.question_marks > 0 || self.hidden_exits
    }

    /// Wraps `body` in the labelled block that a `?` breaks out of, and in a closure for any
    /// `return` that a macro hides.
    pub fn enclose(&self, mut body: TokenStream) -> TokenStream {
        let rt = self.rt;
        if self.question_marks > 0 {
            let macros = self.short_forms.values();
            body = quote!('__code: { #(#macros)* #body });
        }
        if self.hidden_exits {
            let inner = if self.awaits {
                quote!(async { #rt::Ok(#body) }.await)
            } else {
                quote!(#rt::call(|| #rt::Ok(#body)))
            };
            let error = self.early_exit(
                quote!(#rt::probe(__error).left_by_hidden_return()),
                self.question_marks == 0,
                Span::call_site(),
            );
            body =
                quote!(match #inner { #rt::Ok(__result) => __result, #rt::Err(__error) => #error });
        }
        if self.may_exit_early() && self.purpose.keeps_error() {
            body = quote!(#rt::probe(#body).default_error_box().merge_errors(#rt::unbox).inspect_error(0));
        }
        body
    }

    /// The value of the code when `error` leaves it early.
    fn early_exit(&self, error: TokenStream, is_last: bool, span: Span) -> TokenStream {
        let rt = self.rt;
        if !self.purpose.keeps_error() {
            return quote!(#error.expect_to_live().into_early_exit());
        }
        let not_last = (!is_last).then(|| quote!(.forget_error_type()));
        quote_spanned!(span=> #rt::Err(#rt::probe(#error.inspect_error(0)).box_error() #not_last))
    }

    fn question_mark(&mut self, question_mark: &ExprTry) -> TokenStream {
        self.rewritten += 1;
        let ExprTry { attrs, expr, question_token } = question_mark;
        let (mark, is_last) =
            (user_span(question_token.span), self.rewritten == self.question_marks);
        if !for_compiler(|| self.is_quoted) {
            let unwrapped = self.unwrap_or_leave(quote!(#expr), mark, is_last);
            return quote!(#(#attrs)* #unwrapped);
        }
        let is_last = is_last || !self.purpose.keeps_error();
        let name = if is_last { "question_mark" } else { "earlier_question_mark" };
        let body = self.unwrap_or_leave(quote!($($operand)*), Span::call_site(), is_last);
        // The place of a call in a macro is that of the macro's name, so this has the span of the `?`.
        let ident = Ident::new(name, mark);
        self.short_forms
            .insert(name, quote!(macro_rules! #ident { ($($operand:tt)*) => { #body } }));
        let bang = Punct::new('!', Spacing::Joint);
        quote_spanned!(mark=> #(#attrs)* #ident #bang (#expr))
    }

    /// What `operand?` does. `mark` is the span of the `?`.
    fn unwrap_or_leave(&self, operand: TokenStream, mark: Span, is_last: bool) -> TokenStream {
        let rt = self.rt;
        let span = Span::call_site().located_at(mark);
        // With the span of the user's `?`, the runtime sees that as the caller's location.
        let escape = quote_spanned!(mark=> into_outcome());
        let error = self.early_exit(quote!(#rt::AtQuestionMark(__error).#escape), is_last, span);
        let at_mark = moved_to(span, rt);
        let branch = quote_spanned!(span=> #at_mark::branch(#operand));
        quote! {
            (match #branch {
                #rt::Ok(__value) => __value,
                #rt::Err(__error) => break '__code #error,
            })
        }
    }

    /// Notes whether a branch of `value` ends in a bare `Ok(..)` or `Err(..)`.
    fn note_value(&mut self, value: &Expr) {
        match value {
            Expr::Call(call) => {
                self.ends_in_ok |= is_named(&call.func, "Ok");
                self.ends_in_err |= is_named(&call.func, "Err");
            }
            Expr::Paren(paren) => self.note_value(&paren.expr),
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => self.note_block(block),
            Expr::If(branch) => {
                self.note_block(&branch.then_branch);
                if let Some((_, otherwise)) = &branch.else_branch {
                    self.note_value(otherwise);
                }
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.note_value(&arm.body)),
            _ => {}
        }
    }

    fn note_block(&mut self, block: &Block) {
        if let Some(Stmt::Expr(last, None)) = block.stmts.last() {
            self.note_value(last);
        }
    }

    /// Notes any `?`, `return` or `.await` in tokens that cannot be rewritten.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens = without_quoted(tokens);
        self.hidden_exits |=
            any_token(tokens.clone(), &|token| is_punct(token, '?') || is_word(token, "return"));
        self.awaits |= has_await(tokens);
    }
}

impl Visit for Flow<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if has_own_flow(expr) {
            return;
        }
        if let Expr::Return(syn::ExprReturn { expr: Some(value), .. }) = expr {
            self.note_value(value);
        }
        walk::children(self, expr);
        match expr {
            Expr::Try(question_mark) => *expr = Expr::Verbatim(self.question_mark(question_mark)),
            Expr::Return(syn::ExprReturn { attrs, expr: value, .. }) => {
                self.returns = true;
                let value = value.as_ref().map(|value| quote!((#value)));
                *expr = Expr::Verbatim(quote!(#(#attrs)* break '__value #value));
            }
            Expr::Await(_) => self.awaits = true,
            Expr::Verbatim(tokens) => self.awaits |= has_await(tokens.clone()),
            _ => {}
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if is_ours(&name) {
            self.awaits |= awaits::is_hidden_in(mac);
            return self.scan(mac.tokens.clone());
        }
        if known_macros::quotes_its_arguments(&name) {
            return;
        }
        self.hidden_exits |= known_macros::may_hide_a_return(&name);
        self.awaits |= known_macros::hides_an_await(mac);

        let may_leave = |token: &TokenTree| {
            is_punct(token, '?')
                || is_punct(token, '!')
                || is_word(token, "return")
                || is_word(token, "await")
        };
        if !any_token(mac.tokens.clone(), &may_leave) {
            return;
        }
        let is_quoted = self.is_quoted || known_macros::may_show_its_arguments(&name);
        let outer = mem::replace(&mut self.is_quoted, is_quoted);
        let others = parse::arguments(mac, &mut |argument, role| {
            if role == Role::Argument {
                self.expr(argument)
            }
        });
        self.is_quoted = outer;
        self.hidden_exits |=
            calls_macro(without_quoted(others.clone()), &known_macros::returns_an_error);
        self.scan(others);
    }
}

struct CountQuestionMarks(usize);

impl Visit for CountQuestionMarks {
    fn expr(&mut self, expr: &mut Expr) {
        if !has_own_flow(expr) {
            self.0 += usize::from(matches!(expr, Expr::Try(_)));
            walk::children(self, expr);
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if !is_ours(&name) && any_token(mac.tokens.clone(), &|token| is_punct(token, '?')) {
            parse::arguments(mac, &mut |argument, role| {
                if role == Role::Argument {
                    self.expr(argument)
                }
            });
        }
    }
}
