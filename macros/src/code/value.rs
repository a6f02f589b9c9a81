//! The code's value: the expression that gives it, and how it is handed to the runtime.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::token::Brace;
use syn::{Expr, ExprBlock, MacroDelimiter};

use super::place::{is_indexed, is_name, root};
use super::purpose::Purpose;
use super::tail::{only_value, sole_expression};
use super::{without_temporaries, Code, Kind};
use crate::editor::for_compiler;
use crate::syntax::known_macros::Fact;
use crate::syntax::tokens::{macro_name, take, TieBreaker};

/// Makes `code` end by handing its value to the runtime.
///
/// The call is put inside the code's blocks, where their locals still exist, so that the value may
/// borrow from them. Code with a `return` has several values, so there the call goes around it all.
/// `is_bool` says that it is a check whose value an operator gives.
pub fn rewrite(
    rt: &TokenStream,
    purpose: Purpose,
    mut expr: Expr,
    code: &Code,
    is_bool: bool,
) -> TokenStream {
    let (kind, survey) = (code.kind, &code.survey);
    if let Expr::Block(ExprBlock { block, .. }) = &mut expr {
        // The user had to write these braces, so they get our span, and `unused_braces` stays
        // silent.
        block.brace_token = Default::default();
    }
    let has_locals = matches!(sole_expression(&mut expr), Expr::Block(_));
    let tail = only_value(&mut expr);
    // In the editor the call always goes around the code, because a half-typed line may change
    // which statement is last.
    let ends_inside_blocks = for_compiler(|| !survey.returns);
    if is_indexed(tail) && !(kind == Kind::Item && ends_inside_blocks) {
        let method = if is_name(root(tail)) && !has_locals {
            quote!(copy_or_borrow)
        } else {
            quote!(copy_or_clone)
        };
        *tail = Expr::Verbatim(quote!(#rt::small_probe(&#tail).#method()));
    }
    let finish = |probe: TokenStream| pass_to_runtime(rt, purpose, probe, code);
    if !ends_inside_blocks {
        let label = survey.returns.then(|| quote!('__value:));
        return finish(quote!(#rt::probe_with(#label { (#expr) })));
    }
    let result = match take(tail) {
        item if kind == Kind::Item => {
            let if_uncalled = if purpose.keeps_error() {
                quote!(#rt::MayBeAValue)
            } else {
                quote_spanned!(code.span=> ())
            };
            finish(quote!(#rt::small_probe(&#item).call_copy_or_borrow(#if_uncalled)))
        }
        condition if is_bool => quote!(#rt::check_condition(#condition)),
        // assert2's `assert!(a && b)` is two statements. In braces, a macro call is a statement too.
        Expr::Macro(mut call) if Fact::MayBeStatements.of(&macro_name(&call.mac)) => {
            call.mac.delimiter = MacroDelimiter::Brace(Brace(*call.mac.delimiter.span()));
            finish(quote!(#rt::probe_with({ #call })))
        }
        value => finish(quote!(#rt::probe_with(#value))),
    };
    // The value's temporaries are dropped before the locals that they may borrow.
    *tail = Expr::Verbatim(if has_locals { without_temporaries(result) } else { result });
    expr.into_token_stream()
}

/// `probe` holds the code's value.
fn pass_to_runtime(
    rt: &TokenStream,
    purpose: Purpose,
    probe: TokenStream,
    code: &Code,
) -> TokenStream {
    let (span, survey) = (code.span, &code.survey);
    let default_error = survey.ends_in_ok.then(|| quote!(.default_error()));
    let default_value = survey.ends_in_err.then(|| quote!(.default_value()));
    let split = if matches!(purpose, Purpose::Die | Purpose::Exit) {
        quote_spanned!(span=> split_and_render)
    } else {
        quote_spanned!(span=> split_result)
    };
    let result = quote!(#probe #default_error #default_value .#split());
    if !purpose.keeps_error() {
        let expect_to_live = expect_to_live(rt, span);
        quote!(#result #expect_to_live)
    } else if survey.may_exit_early() {
        quote!(#rt::Ok(#result))
    } else {
        quote_spanned!(span=> #result.inspect_error(#TieBreaker))
    }
}

/// The calls on an outcome that give the `Verdict` of code that should live.
pub fn expect_to_live(rt: &TokenStream, span: Span) -> TokenStream {
    let tie_breakers = [TieBreaker; 3];
    quote_spanned!(span=> .ask_if_known(#rt::HasMarker::marker).expect_to_live(#(#tie_breakers),*))
}
