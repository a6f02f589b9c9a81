//! Expanding an expectation to the runtime calls that check it.

mod bindings;
mod form;
mod guard;
pub mod keyword;
mod names;
mod part;
mod parts;
mod pattern;
pub mod text;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result};

use crate::code::Runnable;
use crate::editor::{emit_error, for_compiler};
use form::Form;
use part::Part;

/// The expression that runs `code`, checks the expectation in `tokens`, and gives the `Verdict`.
pub fn expand(rt: &TokenStream, tokens: TokenStream, code: Runnable) -> Result<TokenStream> {
    let ((mut parts, source), caught) = (part::parse(rt, tokens)?, code.caught(rt));
    let is_type = |part: &Part| matches!(part.form, Form::Type(_));
    if let Some(Form::Type(second)) =
        parts.iter().filter(|part| is_type(part)).nth(1).map(|part| &part.form)
    {
        let message = "the exception can have only one type; for another, write a last part like \
                       `|_: &Other| true`";
        emit_error(Error::new_spanned(second, message))?;
    }
    let last = parts.pop().expect("an expectation has a part");
    if parts.is_empty() {
        return Ok(last.expand(rt, &code, &caught));
    }
    let whole = for_compiler(|| source);
    let verdict_on = |part: Part, number: usize| {
        let verdict = part.expand(rt, &code, &quote!(__caught));
        quote!(#verdict.of_part(#number, #whole))
    };
    let keeping = parts.iter().any(is_type).then(|| quote!(.keeping(__found)));
    let last = verdict_on(last, parts.len() + 1);
    let all = parts.into_iter().enumerate().rfold(quote!(#last #keeping), |rest, (index, part)| {
        let expected = if is_type(&part) { quote!(__found) } else { quote!(()) };
        let verdict = verdict_on(part, index + 1);
        quote!(match __items.go_on(#verdict) {
            #rt::Ok((__caught, #expected)) => #rest,
            #rt::Err(__report) => #rt::Verdict(#rt::Err(__report)),
        })
    });
    Ok(
        quote!(({ let (__caught, __items) = #caught.with_parts(); let __verdict = #all; __verdict })),
    )
}
