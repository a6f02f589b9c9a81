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
use crate::editor::{borrowed, refuse};
use crate::syntax::source;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::{keyword_call, string_literal};
use form::Form;

#[derive(Clone, Copy, PartialEq)]
enum FailureMode {
    Either,
    ErrOnly,
    PanicOnly,
}

/// Runs `code`, evaluates the expectation, and gives the `Verdict`.
pub fn judge(rt: &TokenStream, tokens: TokenStream, code: Runnable) -> Result<TokenStream> {
    let (mode, form, source) = parse(rt, tokens)?;
    let (caught, only_returned) =
        (code.caught(rt), !code.escapes && mode != FailureMode::PanicOnly);
    let by = match mode {
        FailureMode::Either if code.implies_err => quote!(#rt::ErrImplied),
        FailureMode::Either => quote!(#rt::Either),
        FailureMode::ErrOnly => quote!(#rt::ErrOnly),
        FailureMode::PanicOnly => quote!(#rt::PanicOnly),
    };
    let sought = quote!(.sought(#rt::downcasts));
    // For a type or a value, a cause adds nothing to the code's own error of the same type.
    let sought_once =
        if only_returned { quote!(.sought_once(#rt::downcasts)) } else { sought.clone() };
    let own = |test: &dyn ToTokens, form: TokenStream| {
        let span = pointing_at(test);
        let code = quote_spanned!(span=> ());
        let passes = quote_spanned!(span=> passes);
        quote!(.own(#by).#passes(#code, &mut #test, #form))
    };
    let steps = match form {
        Form::Anything => return Ok(quote!(#caught.dies(#by))),
        Form::Text(text) => return Ok(quote!(#caught.says(#by, &#text))),
        Form::Value(value) if string_literal(&value).is_some() => {
            return Ok(quote!(#caught.says(#by, #value)));
        }
        Form::Value(value) => {
            let says = quote_spanned!(pointing_at(&value)=> says);
            let value = quote_spanned!(borrowed(value.span())=> &(#value));
            return Ok(quote!(#caught.#says(#by, #value)));
        }
        Form::Equal(value, _) if string_literal(&value).is_some() => {
            return Ok(quote!(#caught.says(#by, &#rt::Text::Equals(#value, "eq"))));
        }
        Form::Equal(value, _) => {
            let compared = quote_spanned!(pointing_at(&value)=> compared);
            let source = source::text(value.to_token_stream());
            quote!(.equals(#by, &(#value), #source).operand().#compared(#rt::PhantomData).direct() #sought_once)
        }
        Form::Type(wanted) => quote!(.has::<#wanted>(#by).direct() #sought_once),
        Form::Predicate(test, None) => own(&test, quote!(#rt::Predicate(#source))),
        Form::Predicate(test, Some(wanted)) => {
            quote!(.fits::<#wanted>(#by, &mut #test, #rt::Predicate(#source)).direct() #sought)
        }
        Form::Pattern(pattern) => {
            let (test, form) = (pattern.closure(), quote!(#rt::Pattern(#source)));
            let wanted = pattern.is_none().then(|| quote!(::<#rt::NoneError>));
            match (
                pattern.whole_text(),
                pattern.outline().filter(|_| mode != FailureMode::PanicOnly),
            ) {
                (Some(text), _) => {
                    return Ok(quote!(#caught.says(#by, &#rt::Text::Equals(#text, "Err(..)"))));
                }
                _ if pattern.untyped => own(&test, form),
                (_, Some(outline)) => {
                    quote!(.outlined(#by, #outline).direct().filled(&mut #test, #form) #sought)
                }
                _ if pattern.guard.is_none() => {
                    quote!(.shaped #wanted (#by, #[inline(always)] #test, #source).direct() #sought)
                }
                _ => quote!(.fits #wanted (#by, &mut #test, #form).direct() #sought),
            }
        }
    };
    // The `let` ends the steps' temporaries, which are not `Send`, before any later `.await`.
    Ok(quote!(({ let __verdict = #caught #steps; __verdict })))
}

/// Gives the form's source text too.
fn parse(rt: &TokenStream, tokens: TokenStream) -> Result<(FailureMode, Form, String)> {
    let (mode, inner) = match keyword_call(&tokens) {
        Some((keyword, inner)) if keyword == "err" => (FailureMode::ErrOnly, inner),
        Some((keyword, inner)) if keyword == "panic" => (FailureMode::PanicOnly, inner),
        _ => (FailureMode::Either, tokens.clone()),
    };
    if inner.is_empty() {
        let message = "write an expectation in the parentheses, or `..` for any";
        refuse(Error::new_spanned(&tokens, message))?;
    }
    let source = source::text(inner.clone());
    let form = if mode != FailureMode::Either && source == ".." {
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
    if mode == FailureMode::PanicOnly && (in_err || names_no_type) {
        let message = "this can only describe an `Err`; for a panic, \
                       name the payload's type, as in `|text: &str| ..`";
        refuse(Error::new_spanned(tokens, message))?;
    }
    Ok((if in_err { FailureMode::ErrOnly } else { mode }, form, source))
}
