//! `exits_ok!`: reading its clauses.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

use crate::code::Purpose;
use crate::expectation::{keyword_call, Text};
use crate::invocation::Invocation;
use crate::syntax::{self, source};

pub fn exits_ok(mut call: Invocation) -> Result<TokenStream> {
    let code = call.code()?;
    let rt = &call.rt;
    let (mut status, mut timeout, mut texts) = (None, None, Vec::new());
    while let Some(clause) = call.arguments.front() {
        let (keyword, inner) =
            keyword_call(clause).unwrap_or_else(|| (source::text(clause.clone()), quote!()));
        let value = || syntax::expression(inner.clone());
        let repeated = match keyword.as_str() {
            "abort" => status.replace(quote!(Abort)),
            "code" if !inner.is_empty() => status.replace(value().map(|code| quote!(Code(#code)))?),
            "signal" if !inner.is_empty() => {
                status.replace(value().map(|number| quote!(Signal(#number)))?)
            }
            "timeout" if !inner.is_empty() => {
                timeout.replace(value().map(|limit| quote!(.timeout(#limit)))?)
            }
            "stdout" | "stderr" if !inner.is_empty() => {
                let stream = Ident::new(&keyword, Span::call_site());
                let text = Text::parse(inner)?.expand(rt);
                texts.push(quote!(.#stream(#text)));
                None
            }
            _ => break,
        };
        if repeated.is_some() {
            return Err(Error::new_spanned(
                clause,
                "`exits_ok!` takes one status and one `timeout(..)`; remove this",
            ));
        }
        call.arguments.pop_front();
    }
    let Some(status) = status else {
        let message =
            "`exits_ok!` needs a status after the code: `code(n)`, `signal(n)` or `abort`";
        return Err(Error::new(
            call.arguments.front().map_or(Span::call_site(), |next| syntax::pointing_at(next)),
            message,
        ));
    };
    let caught = code.expand(rt, Purpose::Die).caught_by(quote!(#rt::Child::CATCHER.));
    let verdict = quote! {
        ({
            let __role = #rt::Exit::with(#rt::Status::#status) #(#texts)* #timeout .role();
            match __role {
                #rt::Role::Child(__child) => __child.returned(#caught),
                #rt::Role::Judged(__verdict) => __verdict,
            }
        })
    };
    call.conclude(verdict)
}
