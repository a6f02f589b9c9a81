//! `exits_ok!`: reading its clauses.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

use crate::code::purpose::Purpose;
use crate::editor::emit_error;
use crate::expectation::expand_for_output;
use crate::invocation::Invocation;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::split_call;
use crate::syntax::{parse, repair, source};

pub fn exits_ok(mut call: Invocation) -> Result<TokenStream> {
    let code = call.code()?;
    let rt = &call.rt;
    let (mut status, mut timeout, mut texts) = (None, None, Vec::new());
    while let Some(clause) = call.arguments.front() {
        let (keyword, inner) = match split_call(clause) {
            Some((keyword, inner)) if keyword != "abort" => (keyword, repair::if_empty(inner)),
            call => call.unwrap_or_else(|| (source::text(clause.clone()), quote!())),
        };
        let has_value = !inner.is_empty();
        let value = || parse::expression(inner.clone());
        let repeated = match keyword.as_str() {
            "abort" if has_value => {
                let message = "`abort` takes no argument; to check what the process printed, \
                               write `abort, stderr(..)`";
                return Err(Error::new_spanned(clause, message));
            }
            "abort" => status.replace(quote!(Abort)),
            "code" if has_value => status.replace(value().map(|code| quote!(Code(#code)))?),
            "signal" if has_value => status.replace(value().map(|number| quote!(Signal(#number)))?),
            "timeout" if has_value => {
                timeout.replace(value().map(|limit| quote!(.timeout(#limit)))?)
            }
            "stdout" | "stderr" if has_value => {
                let stream = Ident::new(&keyword, Span::call_site());
                let calls = expand_for_output(rt, inner)?;
                texts.push(quote!(.#stream(#rt::ExpectedOutput::ANYTHING #calls)));
                None
            }
            _ => break,
        };
        if repeated.is_some() {
            let message = "`exits_ok!` takes one status and one `timeout(..)`; remove this";
            emit_error(Error::new_spanned(clause, message))?;
        }
        call.arguments.pop_front();
    }
    if status.is_none() {
        let message =
            "`exits_ok!` needs a status after the code: `code(n)`, `signal(n)` or `abort`";
        let span = call.arguments.front().map_or(Span::call_site(), |next| pointing_at(next));
        emit_error(Error::new(span, message))?;
    }
    let status = status.unwrap_or_else(|| quote!(Abort));
    let caught = code.expand(rt, Purpose::Exit).caught(rt);
    let verdict = quote! {
        ({
            let __role = #rt::ExpectedExit::with(#rt::Status::#status) #(#texts)* #timeout .role();
            match __role {
                #rt::Role::Child(__child) => __child.returned(#caught),
                #rt::Role::Finished(__verdict) => __verdict,
            }
        })
    };
    call.expand_end(verdict)
}
