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
use crate::syntax::tokens::{any_token, is_punct, is_word};
pub use arm::Arm;
use form::Form;
use part::Part;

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
    let (mut parts, source) = part::parse(rt, tokens, arm.as_mut().map(|arm| &mut arm.body))?;
    let is_type = |part: &Part| matches!(part.form, Form::Type(_));
    if let Some(Form::Type(second)) =
        parts.iter().filter(|part| is_type(part)).nth(1).map(|part| &part.form)
    {
        let message = "the exception can have only one type; for another, write a last part like \
                       `|_: &Other| true`";
        emit_error(Error::new_spanned(second, message))?;
    }
    if let (Some(arm), Some(last)) = (arm, parts.last()) {
        arm.pattern = last.pattern_for_arm();
    }
    let first = parts.remove(0);
    if parts.is_empty() {
        let caught = if may_await { code.caught(rt) } else { code.caught_with_temporaries(rt) };
        return Ok(without_temporaries(first.expand(rt, &code, &caught)));
    }
    let caught = code.caught_with_temporaries(rt);
    let whole = for_compiler(|| source);
    let wants_a_panic =
        for_compiler(|| first.wants_a_panic() || parts.iter().any(Part::wants_a_panic));
    let mut has_type = is_type(&first);
    let first = first.expand(rt, &code, &quote!(__caught));
    // The steps follow one another, since a nest of a thousand would overflow the compiler's stack.
    let later = parts.into_iter().map(|part| {
        let keeping =
            (has_type && part.pattern_for_arm().is_none()).then(|| quote!(.keeping(__found)));
        has_type |= is_type(&part);
        let verdict = part.expand(rt, &code, &quote!(__caught));
        quote! {
            let __verdict = match __parts.go_on(__verdict) {
                #rt::Ok((__caught, __found)) => #verdict #keeping,
                #rt::Err(__report) => #rt::Verdict(#rt::Err(__report)),
            };
        }
    });
    Ok(quote!(({
        let (__caught, mut __parts) = #caught.with_parts();
        let __verdict = #first;
        #(#later)*
        __parts.finish(__verdict, #whole, #wants_a_panic)
    })))
}
