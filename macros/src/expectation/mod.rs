//! Expanding an expectation to the runtime calls that check it.

mod arm;
mod bindings;
mod form;
mod guard;
pub mod keyword;
mod misplaced;
mod names;
mod part;
mod pattern;
mod split;
mod text;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, Result};

use crate::code::{without_temporaries, Runnable};
use crate::editor::{emit_error, for_compiler, is_editor};
use crate::syntax::source;
use crate::syntax::tokens::{any_token, is_punct, is_word};
pub use arm::Arm;
use form::Form;
use part::Part;
use pattern::Pattern;

/// The calls on the runtime's `ExpectedExit` for what `stdout(..)` or `stderr(..)` holds.
pub fn expand_for_output(
    rt: &TokenStream,
    stream: &Ident,
    tokens: TokenStream,
) -> Result<TokenStream> {
    let call = |part: TokenStream| {
        let absent = form::absent_text(rt, &part)?;
        let is_absent = absent.is_some();
        let text = absent.map_or_else(|| text::parse(rt, part, text::IN_OUTPUT), Ok)?;
        Ok(quote!(.#stream(#text, #is_absent)))
    };
    split::into_parts(tokens)?.into_iter().map(call).collect()
}

/// The expression that runs `code`, checks the expectation in `tokens`, and gives the `Verdict`. An
/// `arm` is given the pattern that comes before it.
pub fn expand(
    rt: &TokenStream,
    tokens: TokenStream,
    code: Runnable,
    mut arm: Option<&mut Arm>,
) -> Result<TokenStream> {
    // A macro may hide an `.await`.
    let may_await = is_editor()
        || any_token(tokens.clone(), &|token| is_word(token, "await") || is_punct(token, '!'));
    let mut parts = part::parse(rt, tokens.clone(), arm.as_mut().map(|arm| &mut arm.body))?;
    let second_type = parts.iter().filter(|part| part.is_type()).nth(1);
    if let Some(Part { form: Form::Type(second), .. }) = second_type {
        let message = "the exception can have only one type; for another, write a last part like \
                       `|_: &Other| true`";
        emit_error(Error::new_spanned(second, message))?;
    }
    let verdict = match &parts[..] {
        [only] if may_await => without_temporaries(only.expand(rt, &code, &code.caught(rt))),
        [only] => without_temporaries(only.expand(rt, &code, &code.caught_with_temporaries(rt))),
        _ => {
            let sources = Vec::from_iter(split::into_parts(tokens)?.into_iter().map(source::text));
            expand_parts(rt, &parts, &code, &for_compiler(|| sources.join(" && ")))
        }
    };
    if let (Some(arm), Some(Part { form: Form::Pattern(pattern), .. })) = (arm, parts.pop()) {
        arm.pattern = Some(pattern).filter(Pattern::is_matched_again);
    }
    Ok(verdict)
}

/// `whole` is the source text of all the parts.
fn expand_parts(rt: &TokenStream, parts: &[Part], code: &Runnable, whole: &str) -> TokenStream {
    let caught = code.caught_with_temporaries(rt);
    let wants_a_panic = for_compiler(|| parts.iter().any(Part::wants_a_panic));
    let first = parts[0].expand(rt, code, &quote!(__caught));
    let typed = parts.iter().position(Part::is_type);
    // The steps follow one another, since a nest of a thousand would overflow the compiler's stack.
    let later = parts.iter().enumerate().skip(1).map(|(index, part)| {
        let is_for_arm = matches!(&part.form, Form::Pattern(pattern) if pattern.is_matched_again());
        let keeps_the_type = typed.is_some_and(|typed| typed < index) && !is_for_arm;
        let keeping = keeps_the_type.then(|| quote!(.keeping(__found)));
        let verdict = part.expand(rt, code, &quote!(__caught));
        quote! {
            let __verdict = match __parts.go_on(__verdict) {
                #rt::Ok((__caught, __found)) => #verdict #keeping,
                #rt::Err(__report) => #rt::Verdict(#rt::Err(__report)),
            };
        }
    });
    quote!(({
        let (__caught, mut __parts) = #caught.with_parts();
        let __verdict = #first;
        #(#later)*
        __parts.finish(__verdict, #whole, #wants_a_panic)
    }))
}
