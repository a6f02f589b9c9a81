//! Rewriting the ways out of the code: its `?` and `return`.
//!
//! `?` and `return` become labelled `break`s. A label cannot cross a closure, so if some macro
//! moves one of them into a closure, the result is a compile error and never a wrong verdict.
//!
//! A macro such as `ensure!` quotes its arguments in a message, or even in a format string. There
//! `f()?` becomes `question_mark!(f())`, a macro that is defined around the code.
//!
//! In a macro with a syntax of its own, such as `json!`, a `?` converts its error as a hidden one does.
//! Only what cannot be converted, such as a `None`, leaves by the label.

use std::collections::BTreeMap;
use std::mem;

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprReturn, ExprTry, Macro};

use super::purpose::Purpose;
use super::survey::{has_own_flow, may_have_flow, returns_an_err, Survey};
use crate::editor::{for_compiler, user_span};
use crate::syntax::known_macros::Fact;
use crate::syntax::parse::{self, Role};
use crate::syntax::spans::{is_let_chain, moved_to};
use crate::syntax::tokens::macro_name;
use crate::syntax::walk::{self, Visit};

/// The last `?` is known by counting down, so the two walks must agree. Only this crate's tests insist on
/// that, since a user's code that they count differently may still compile and be right.
const SAME_AS_SURVEY: &str = "this rewrites each `?` that the survey has counted, and no other";

pub struct Flow<'a> {
    rt: &'a TokenStream,
    purpose: Purpose,
    survey: &'a Survey,
    has_preconditions: bool,
    /// How many `?` are still to be rewritten, outside and inside a macro's own syntax.
    plain_left: usize,
    embedded_left: usize,
    /// Whether this part is in a `let` chain, or in the arguments of a macro that may quote them.
    is_quoted: bool,
    /// Whether this part is in a macro's own syntax.
    is_embedded: bool,
    /// The macros that stand for a `?` there, by name.
    short_forms: BTreeMap<&'static str, TokenStream>,
}

impl<'a> Flow<'a> {
    pub fn rewrite(
        rt: &'a TokenStream,
        purpose: Purpose,
        survey: &'a Survey,
        has_preconditions: bool,
        code: &mut Expr,
    ) -> Flow<'a> {
        let short_forms = BTreeMap::new();
        let mut flow = Flow {
            rt,
            purpose,
            survey,
            has_preconditions,
            plain_left: survey.question_marks,
            embedded_left: survey.embedded_question_marks,
            is_quoted: false,
            is_embedded: false,
            short_forms,
        };
        if survey.tries() || survey.returns {
            flow.expr(code);
        }
        assert!(!cfg!(test) || flow.plain_left + flow.embedded_left == 0, "{SAME_AS_SURVEY}");
        flow
    }

    /// Wraps `body` in the labelled block that a `?` breaks out of, and in a closure for any
    /// `return` that a macro hides.
    pub fn enclose(&self, mut body: TokenStream) -> TokenStream {
        let rt = self.rt;
        if self.survey.tries() {
            let macros = self.short_forms.values();
            body = quote!('__code: { #(#macros)* #body });
        }
        if self.survey.has_hidden_exits() {
            let inner = if self.survey.awaits {
                quote!(async { #rt::Ok(#body) }.await)
            } else {
                quote!(#rt::call(|| #rt::Ok(#body)))
            };
            let error = self.early_exit(
                quote!(#rt::probe(__error).left_by_hidden_return()),
                self.survey.question_marks == 0,
                Span::call_site(),
            );
            body =
                quote!(match #inner { #rt::Ok(__result) => __result, #rt::Err(__error) => #error });
        }
        if self.survey.may_exit_early() && self.purpose.keeps_error() {
            body = quote!(#rt::probe(#body).default_error_box().merge_errors(#rt::unbox).inspect_error(0));
        }
        body
    }

    /// The value of the code when `error` leaves it early. `gives_type` says whether its type may be the
    /// code's own error type.
    fn early_exit(&self, error: TokenStream, gives_type: bool, span: Span) -> TokenStream {
        let rt = self.rt;
        if !self.purpose.keeps_error() {
            return quote!(#error.expect_to_live().into_early_exit());
        }
        let forget = (!gives_type).then(|| quote!(.forget_error_type()));
        quote_spanned!(span=> #rt::Err(#rt::probe(#error.inspect_error(0)).box_error() #forget))
    }

    fn question_mark(&mut self, question_mark: &ExprTry) -> TokenStream {
        let left = if self.is_embedded { &mut self.embedded_left } else { &mut self.plain_left };
        assert!(!cfg!(test) || *left > 0, "{SAME_AS_SURVEY}");
        *left = left.saturating_sub(1);
        let ExprTry { attrs, expr, question_token } = question_mark;
        let mark = user_span(question_token.span);
        if !for_compiler(|| self.is_quoted) {
            let unwrapped = self.unwrap_or_leave(quote!(#expr), mark);
            return quote!(#(#attrs)* #unwrapped);
        }
        let name = match (self.is_embedded, self.has_a_later_one()) {
            (true, false) => "inner_question_mark",
            (true, true) => "earlier_inner_question_mark",
            (false, false) => "question_mark",
            (false, true) if self.plain_left == 0 => "outer_question_mark",
            (false, true) => "earlier_question_mark",
        };
        let body = self.unwrap_or_leave(quote!($($operand)*), Span::call_site());
        // A `#[cfg]` may remove every call. The empty one keeps the macro from being unused then.
        let defined = Ident::new(name, Span::call_site());
        let rules = quote!(() => {}; ($($operand:tt)*) => { #body });
        self.short_forms.insert(name, quote!(macro_rules! #defined { #rules } #defined! {}));
        // The place of a call in a macro is that of the macro's name, so this has the span of the `?`.
        let (ident, bang) = (Ident::new(name, mark), Punct::new('!', Spacing::Joint));
        quote_spanned!(mark=> #(#attrs)* #ident #bang (#expr))
    }

    /// Whether the error of a later `?` could be taken for that of the one that is being rewritten.
    fn has_a_later_one(&self) -> bool {
        self.purpose.keeps_error() && self.plain_left + self.embedded_left > 0
    }

    /// Whether the code could give an `Err` after this `?`, if it may be in a precondition. It is `None` too
    /// if only the code's type can tell. `catch/precondition.rs` in the runtime has the rule.
    fn later_err(&self) -> Option<TokenStream> {
        if !self.has_preconditions || !self.survey.tries_in_an_assertion {
            return None;
        }
        // In a `lives_ok!` inside other code, any `Err` becomes a panic that could pass for that code's.
        if self.has_a_later_one() || !self.purpose.keeps_error() {
            return Some(quote!(Possible));
        }
        (!self.survey.may_give_an_err).then(|| quote!(Impossible))
    }

    /// What `operand?` does. `mark` is the span of the `?`.
    fn unwrap_or_leave(&self, operand: TokenStream, mark: Span) -> TokenStream {
        let (rt, gives_type) = (self.rt, !self.is_embedded && self.plain_left == 0);
        let span = Span::call_site().located_at(mark);
        // With the span of the user's `?`, the runtime sees that as the caller's location.
        let escape = quote_spanned!(mark=> into_outcome());
        let error = self.early_exit(quote!(#rt::AtQuestionMark(__error).#escape), gives_type, span);
        let at_mark = moved_to(span, rt);
        let branch = match self.later_err() {
            Some(later) => {
                quote_spanned!(span=> #at_mark::branch_in_precondition(#operand, #rt::LaterErr::#later))
            }
            None => quote_spanned!(span=> #at_mark::branch(#operand)),
        };
        let mut leave = quote!(break '__code #error);
        if self.is_embedded {
            leave = quote!(match #rt::probe(__error).convert_if_boxable() {
                #rt::Ok(__error) => return #rt::Err(__error),
                #rt::Err(__error) => #leave,
            });
        }
        quote!((match #branch { #rt::Ok(__value) => __value, #rt::Err(__error) => #leave, }))
    }
}

impl Visit for Flow<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if has_own_flow(expr) {
            return;
        }
        let is_quoted = self.is_quoted || is_let_chain(expr);
        let outer = mem::replace(&mut self.is_quoted, is_quoted);
        walk::children(self, expr);
        self.is_quoted = outer;
        match expr {
            Expr::Try(question_mark) => *expr = Expr::Verbatim(self.question_mark(question_mark)),
            Expr::Return(exit) if self.is_embedded && returns_an_err(exit) => {}
            Expr::Return(ExprReturn { attrs, expr: value, .. }) => {
                let value = value.as_ref().map(|value| quote!((#value)));
                *expr = Expr::Verbatim(quote!(#(#attrs)* break '__value #value));
            }
            _ => {}
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if Fact::Ours.of(&name) || !may_have_flow(mac) {
            return;
        }
        let is_quoted = self.is_quoted || !Fact::ShowsNoSource.of(&name);
        let outer = mem::replace(&mut self.is_quoted, is_quoted);
        parse::arguments(mac, &mut |argument, role| {
            let is_embedded = self.is_embedded || role != Role::Argument;
            let outer = mem::replace(&mut self.is_embedded, is_embedded);
            self.expr(argument);
            self.is_embedded = outer;
        });
        self.is_quoted = outer;
    }
}
