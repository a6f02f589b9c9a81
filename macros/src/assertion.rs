//! The five macros that run code in place: each is a catch, one runtime call, and a conclusion.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Expr, Result};

use crate::code::{Code, Purpose};
use crate::expectation::Expectation;
use crate::invocation::Invocation;
use crate::syntax::{self, source};

pub fn throws_ok(mut call: Invocation) -> Result<TokenStream> {
    let code = call.code()?;
    let Some(expectation) = call.arguments.pop_front() else {
        let message =
            "`throws_ok!` needs an expectation after the code; use `dies_ok!` to accept any death";
        return Err(Error::new(Span::call_site(), message));
    };
    let expectation = Expectation::parse(expectation)?;
    let code = code.expand(&call.rt, Purpose::Die);
    let verdict = expectation.expand(&call.rt, code);
    call.conclude(verdict)
}

pub fn dies_ok(mut call: Invocation) -> Result<TokenStream> {
    let caught = call.code()?.expand(&call.rt, Purpose::Die).caught(&call.rt);
    call.conclude(quote!(#caught.dies()))
}

pub fn lives_ok(mut call: Invocation) -> Result<TokenStream> {
    let caught = call.code()?.expand(&call.rt, Purpose::Live).caught(&call.rt);
    call.conclude(quote!(#caught.lives("lives_ok!")))
}

pub fn eval(mut call: Invocation) -> Result<TokenStream> {
    let caught = call.code()?.expand(&call.rt, Purpose::Eval).caught(&call.rt);
    if let Some(extra) = call.arguments.front() {
        return Err(Error::new_spanned(
            extra,
            "`eval!` asserts nothing, so it takes only the code",
        ));
    }
    call.conclude(quote!(#caught.eval()))
}

pub fn lives_and(mut call: Invocation) -> Result<TokenStream> {
    let code = call.code()?;
    let rt = call.rt.clone();
    let second = call.arguments.front().cloned().unwrap_or_default();
    let Ok(Expr::Closure(closure)) = syntax::expression(second.clone()) else {
        let check = code.expand(&rt, Purpose::Check).check(&rt, quote!(#rt::None));
        return call.conclude(check);
    };
    call.arguments.pop_front();
    let source = source::text(second);
    let caught = code.expand(&rt, Purpose::Live).caught(&rt);
    let check = Code::applying(&rt, closure, quote!(__value))?
        .expand(&rt, Purpose::Check)
        .check(&rt, quote!(#rt::Some(__subject)));
    call.conclude(quote! {
        (match #caught.lives("lives_and!").0 {
            #rt::Ok(__value) => {
                let __subject = #rt::Subject(#source, #rt::ladder(&__value).shown());
                #check
            }
            #rt::Err(__failure) => #rt::Verdict(#rt::Err(__failure)),
        })
    })
}
