//! From an expectation to the runtime calls that judge the code by it.

mod bindings;
mod form;
mod guard;
mod names;
mod pattern;
pub mod text;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{Error, Result};

use crate::code::Runnable;
use crate::editor::{emit_error, user_span};
use crate::syntax::source;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::{keyword_call, string_literal};
use form::Form;

#[derive(Clone, Copy, PartialEq)]
enum ModeKeyword {
    Either,
    ErrOnly,
    PanicOnly,
}

/// Runs `code`, evaluates the expectation, and gives the `Verdict`.
pub fn expand(rt: &TokenStream, tokens: TokenStream, code: Runnable) -> Result<TokenStream> {
    let (mode, form, source) = parse(rt, tokens)?;
    let (caught, only_returned) =
        (code.caught(rt), !code.may_exit_early && mode != ModeKeyword::PanicOnly);
    let by = match mode {
        ModeKeyword::Either if code.implies_err => quote!(#rt::ErrImplied),
        ModeKeyword::Either => quote!(#rt::Either),
        ModeKeyword::ErrOnly => quote!(#rt::ErrOnly),
        ModeKeyword::PanicOnly => quote!(#rt::PanicOnly),
    };
    let search_chain = quote!(.search_chain(#rt::downcasts));
    // For a type or a value, a cause adds nothing to the code's own error of the same type.
    let search_returned =
        if only_returned { quote!(.search_returned(#rt::downcasts)) } else { search_chain.clone() };
    let own = |test: &dyn ToTokens, form: TokenStream| {
        let span = pointing_at(test);
        let code = quote_spanned!(span=> ());
        let with_predicate = quote_spanned!(span=> with_predicate);
        quote!(.expect_own_error(#by).#with_predicate(#code, &mut #test, #form))
    };
    let steps = match form {
        Form::Anything => return Ok(quote!(#caught.expect_any_death(#by))),
        Form::Text(text) => return Ok(quote!(#caught.expect_text(#by, &#text))),
        Form::Value(value) if string_literal(&value).is_some() => {
            return Ok(quote!(#caught.expect_text(#by, #value)));
        }
        Form::Value(value) => {
            let expect_text = quote_spanned!(pointing_at(&value)=> expect_text);
            let value = quote_spanned!(user_span(value.span())=> &(#value));
            return Ok(quote!(#caught.#expect_text(#by, #value)));
        }
        Form::Equal(value, _) if string_literal(&value).is_some() => {
            return Ok(quote!(#caught.expect_text(#by, &#rt::Text::Equals(#value, "eq"))));
        }
        Form::Equal(value, _) => {
            let choose_comparison = quote_spanned!(pointing_at(&value)=> choose_comparison);
            let source = source::text(value.to_token_stream());
            quote!(.expect_equal(#by, &(#value), #source).classify_operand().#choose_comparison(#rt::PhantomData).relate_to_error() #search_returned)
        }
        Form::Type(wanted) => {
            quote!(.expect_type::<#wanted>(#by).relate_to_error() #search_returned)
        }
        Form::Predicate(test, None) => own(&test, quote!(#rt::Predicate(#source))),
        Form::Predicate(test, Some(wanted)) => {
            quote!(.expect_predicate::<#wanted>(#by, &mut #test, #rt::Predicate(#source)).relate_to_error() #search_chain)
        }
        Form::Pattern(pattern) => {
            let (test, form) = (pattern.closure(), quote!(#rt::Pattern(#source)));
            let wanted = pattern.is_none().then(|| quote!(::<#rt::NoneError>));
            match (
                pattern.whole_text(),
                pattern.type_skeleton().filter(|_| mode != ModeKeyword::PanicOnly),
            ) {
                (Some(text), _) => {
                    return Ok(
                        quote!(#caught.expect_text(#by, &#rt::Text::Equals(#text, "Err(..)"))),
                    );
                }
                _ if pattern.untyped => own(&test, form),
                (_, Some(type_skeleton)) => {
                    quote!(.infer_pattern_type(#by, #type_skeleton).relate_to_error().with_test(&mut #test, #form) #search_chain)
                }
                _ if pattern.guard.is_none() => {
                    quote!(.expect_pattern #wanted (#by, #[inline(always)] #test, #source).relate_to_error() #search_chain)
                }
                _ => {
                    quote!(.expect_predicate #wanted (#by, &mut #test, #form).relate_to_error() #search_chain)
                }
            }
        }
    };
    // The `let` ends the steps' temporaries, which are not `Send`, before any later `.await`.
    Ok(quote!(({ let __verdict = #caught #steps; __verdict })))
}

/// Gives the form's source text too.
fn parse(rt: &TokenStream, tokens: TokenStream) -> Result<(ModeKeyword, Form, String)> {
    let (mode, inner) = match keyword_call(&tokens) {
        Some((keyword, inner)) if keyword == "err" => (ModeKeyword::ErrOnly, inner),
        Some((keyword, inner)) if keyword == "panic" => (ModeKeyword::PanicOnly, inner),
        _ => (ModeKeyword::Either, tokens.clone()),
    };
    if inner.is_empty() {
        let message = "write an expectation in the parentheses, or `..` for any";
        emit_error(Error::new_spanned(&tokens, message))?;
    }
    let source = source::text(inner.clone());
    let form = if mode != ModeKeyword::Either && source == ".." {
        Form::Anything
    } else {
        Form::parse(rt, inner)?
    };
    let (in_err, names_no_type) = match &form {
        Form::Pattern(pattern) => (pattern.in_err, pattern.untyped),
        Form::Predicate(_, annotation) => (false, annotation.is_none()),
        Form::Equal(_, in_err) => (*in_err, false),
        _ => (false, false),
    };
    if mode == ModeKeyword::PanicOnly && (in_err || names_no_type) {
        let message = "this can only describe an `Err`; for a panic, \
                       name the payload's type, as in `|text: &str| ..`";
        emit_error(Error::new_spanned(tokens, message))?;
    }
    Ok((if in_err { ModeKeyword::ErrOnly } else { mode }, form, source))
}
