//! Rewriting the ways out of the code: its `?` and `return`.
//!
//! `?` and `return` become labelled `break`s. A label cannot cross a closure, so if some macro
//! moves one of them into a closure, the result is a compile error and never a wrong verdict.
//!
//! A macro such as `ensure!` quotes its arguments in a message, or even in a format string. There
//! `f()?` becomes `question_mark!(f())`, a macro that is defined around the code.

use std::collections::BTreeMap;
use std::mem;

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprReturn, ExprTry, Macro};

use super::purpose::Purpose;
use super::survey::{has_own_flow, may_have_flow, Survey};
use super::value::expect_to_live;
use crate::editor::{for_compiler, user_span};
use crate::syntax::known_macros::Fact;
use crate::syntax::spans::{is_let_chain, moved_to};
use crate::syntax::tokens::{macro_name, TieBreaker};
use crate::syntax::walk::{self, Visit};
use crate::syntax::{arm, parse};

pub struct Flow<'a> {
    rt: &'a TokenStream,
    purpose: Purpose,
    survey: &'a Survey,
    /// The definitions of the macros that stand for a `?` where it may be quoted, by name.
    short_forms: BTreeMap<&'static str, TokenStream>,
}

impl<'a> Flow<'a> {
    pub fn rewrite(
        rt: &'a TokenStream,
        purpose: Purpose,
        survey: &'a Survey,
        code: &mut Expr,
    ) -> Flow<'a> {
        let mut flow = Flow { rt, purpose, survey, short_forms: BTreeMap::new() };
        if !survey.tries && !survey.returns {
            return flow;
        }
        let mut tries_left = 0;
        each_exit(code, &mut |exit, _| tries_left += usize::from(matches!(exit, Expr::Try(_))));
        each_exit(code, &mut |exit, is_quoted| match exit {
            Expr::Try(question_mark) => {
                tries_left -= 1;
                *exit =
                    Expr::Verbatim(flow.question_mark(question_mark, tries_left == 0, is_quoted));
            }
            Expr::Return(ExprReturn { attrs, expr: value, .. }) => {
                let value = value.as_ref().map(|value| quote!((#value)));
                *exit = Expr::Verbatim(quote!(#(#attrs)* break '__value #value));
            }
            _ => {}
        });
        flow
    }

    /// Wraps `body` in the labelled block that a `?` breaks out of, and in a closure for any
    /// `return` that a macro hides.
    pub fn enclose(&self, mut body: TokenStream) -> TokenStream {
        let (rt, survey) = (self.rt, self.survey);
        if survey.tries {
            let macros = self.short_forms.values();
            body = quote!('__code: { #(#macros)* #body });
        }
        if survey.has_hidden_exits {
            let inner = if survey.awaits {
                quote!(async { #rt::Ok(#body) }.await)
            } else {
                quote!(#rt::call(|| #rt::Ok(#body)))
            };
            let error = quote!(#rt::probe(__error).left_by_hidden_return());
            let error = self.early_exit(error, !survey.tries, Span::call_site());
            body =
                quote!(match #inner { #rt::Ok(__result) => __result, #rt::Err(__error) => #error });
        }
        if survey.may_exit_early() && self.purpose.keeps_error() {
            let may_give_an_err = survey.may_give_an_err && self.purpose != Purpose::Eval;
            body = quote! {
                #rt::probe(#body).default_error_box()
                    .merge_errors(#rt::unbox, #may_give_an_err).inspect_error(#TieBreaker)
            };
        }
        body
    }

    /// The value of the code when `error` leaves it early. `gives_type` says whether its type may be the
    /// code's own error type.
    fn early_exit(&self, error: TokenStream, gives_type: bool, span: Span) -> TokenStream {
        let rt = self.rt;
        if !self.purpose.keeps_error() {
            let expect_to_live = expect_to_live(rt, Span::call_site());
            return quote!(#error #expect_to_live.into_early_exit());
        }
        let forget = (!gives_type).then(|| quote!(.forget_error_type()));
        quote_spanned!(span=> #rt::Err(#rt::probe(#error.inspect_error(#TieBreaker)).box_error() #forget))
    }

    fn question_mark(&mut self, written: &ExprTry, is_last: bool, is_quoted: bool) -> TokenStream {
        let ExprTry { attrs, expr, question_token } = written;
        let mark = user_span(question_token.span);
        if !for_compiler(|| is_quoted) {
            let unwrapped = self.unwrap_or_leave(quote!(#expr), is_last, mark);
            return quote!(#(#attrs)* #unwrapped);
        }
        let is_earlier = !is_last && self.purpose.keeps_error();
        let name = if is_earlier { "earlier_question_mark" } else { "question_mark" };
        let body = self.unwrap_or_leave(quote!($($argument)*), is_last, Span::call_site());
        // A `#[cfg]` may remove every call. The empty one keeps the macro from being unused then.
        let defined = Ident::new(name, Span::call_site());
        let rules = quote!(() => {}; ($($argument:tt)*) => { #body });
        self.short_forms.insert(name, quote!(macro_rules! #defined { #rules } #defined! {}));
        // The place of a call in a macro is that of the macro's name, so this has the span of the `?`.
        let (ident, bang) = (Ident::new(name, mark), Punct::new('!', Spacing::Joint));
        quote_spanned!(mark=> #(#attrs)* #ident #bang (#expr))
    }

    /// What `operand?` does. `mark` is the span of the `?`.
    fn unwrap_or_leave(&self, operand: TokenStream, is_last: bool, mark: Span) -> TokenStream {
        let (rt, span) = (self.rt, Span::call_site().located_at(mark));
        // With the span of the user's `?`, the runtime sees that as the caller's location.
        let escape = quote_spanned!(mark=> into_outcome());
        let error = self.early_exit(quote!(#rt::AtQuestionMark(__error).#escape), is_last, span);
        let at_mark = moved_to(span, rt);
        let branch = quote_spanned!(span=> #at_mark::branch(#operand));
        quote!((match #branch { #rt::Ok(__value) => __value, #rt::Err(__error) => break '__code #error, }))
    }
}

/// Calls `visit` on each `?` and `return` that leaves `code`, in the order in which they run. It is told
/// whether that is in a `let` chain, or in the arguments of a macro that may quote them.
fn each_exit(code: &mut Expr, visit: &mut dyn FnMut(&mut Expr, bool)) {
    Exits { visit, is_quoted: false }.expr(code);
}

struct Exits<'a> {
    visit: &'a mut dyn FnMut(&mut Expr, bool),
    is_quoted: bool,
}

impl Visit for Exits<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if has_own_flow(expr) {
            return;
        }
        let is_quoted = self.is_quoted || is_let_chain(expr);
        let outer = mem::replace(&mut self.is_quoted, is_quoted);
        walk::children(self, expr);
        self.is_quoted = outer;
        if matches!(expr, Expr::Try(_) | Expr::Return(_)) {
            (self.visit)(expr, outer);
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if !may_have_flow(mac) {
            return;
        }
        if Fact::Ours.of(&name) {
            return arm::visit(mac, &mut |arm| self.expr(arm));
        }
        let is_quoted = self.is_quoted || !Fact::ShowsNoSource.of(&name);
        let outer = mem::replace(&mut self.is_quoted, is_quoted);
        parse::arguments(mac, &mut |argument| self.expr(argument));
        self.is_quoted = outer;
    }
}
