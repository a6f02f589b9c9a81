//! `subtest!` and `skip!`: reading their arguments.

mod in_place;
mod recorder;
mod standard;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{parse_quote, Error, Expr, Result};

use crate::code::purpose::Purpose;
use crate::code::Code;
use crate::editor::emit_error;
use crate::invocation::{description, Invocation};
use crate::syntax::known_macros::Fact;
use crate::syntax::parse;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::is_named;

pub fn subtest(mut call: Invocation) -> Result<TokenStream> {
    let rt = &call.rt;
    let mut block = call.arguments.back().cloned().map(parse::expression).transpose()?;
    block.take_if(|block| !matches!(block, Expr::Block(_)));
    if block.is_some() {
        call.arguments.pop_back();
    }
    let plan = match call.arguments.back().cloned().map(parse::expression).transpose()? {
        Some(Expr::Assign(plan)) if is_named(&plan.left, "tests") => {
            call.arguments.pop_back();
            Some(plan.right)
        }
        _ => None,
    };
    if block.is_none() || call.arguments.is_empty() {
        let usage =
            "write `subtest!(\"name\", { .. })`, with an optional `tests = N` before the block";
        emit_error(Error::new(Span::call_site(), usage))?;
    }
    let name =
        description(rt, call.arguments.into())?.unwrap_or_else(|| quote!(#rt::format_args!("")));
    let mut block = block.unwrap_or_else(|| parse_quote!({}));

    let awaits = recorder::rewrite(&call.krate, rt, &mut block)?;
    let plan = plan.map_or_else(|| quote!(#rt::None), |count| quote!(#rt::Some(#count)));
    let span = pointing_at(&block);
    let mut code = Code::of(block, span);
    // The tests are plain tokens by now, in which the survey sees no `.await`.
    code.survey.awaits |= awaits;
    // These are the assertions that run in place. Their failure ends the block.
    let in_place = code.locate_checks(|name| Fact::Ours.of(name));
    let caught = code.expand(rt, Purpose::Live).caught_by(quote!(__subtest));
    let end = quote_spanned!(span=> .end(__caught #in_place));
    Ok(quote!({
        let __subtest = #rt::Subtest::begin(#name, #plan);
        let __caught = #caught;
        __subtest #end;
    }))
}

pub fn skip(mut call: Invocation) -> Result<TokenStream> {
    let Some(subtest) = call.subtest() else {
        let message = "`skip!` works only in the block of a `subtest!`, outside any closure";
        return Err(Error::new(Span::call_site(), message));
    };
    let count = if call.arguments.len() == 2 { call.arguments.pop_back() } else { None };
    let count = count.unwrap_or_else(|| quote!(1));
    let reason = description(&call.rt, call.arguments.into())?;
    Ok(quote!(#subtest.skip(#reason, #count)))
}
