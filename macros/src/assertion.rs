//! The five macros that run code in place. Each catches the code, checks the outcome, and fails the
//! test or returns a value.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Result};

use crate::code::purpose::Purpose;
use crate::code::{without_temporaries, Code};
use crate::expectation::{self, Arm};
use crate::invocation::Invocation;
use crate::syntax::context::Context;
use crate::syntax::tokens::{unwrap_forwarded, TieBreaker};
use crate::syntax::{arm, parse, source};

pub fn throws_ok(mut call: Invocation) -> Result<TokenStream> {
    let code = call.code()?.expand(&call.rt, Purpose::Die);
    let facts = code.facts_for_hints();
    let missing =
        "`throws_ok!` needs an expectation after the code; use `dies_ok!` to accept any death";
    let expectation = call.required(&|| missing.to_owned())?;
    let Some((expectation, arm)) = arm::split(&expectation) else {
        let verdict = expectation::expand(&call.rt, expectation, code, None)?;
        return call.expand_end(quote!(#verdict #facts));
    };
    call.written[1] = expectation.clone();
    let mut arm = Arm::parse(arm)?;
    let verdict = expectation::expand(&call.rt, expectation, code, Some(&mut arm))?;
    let exception = without_temporaries(call.expand_failure(quote!(#verdict #facts))?);
    Ok(arm.expand(&call.rt, exception, call.is_in(Context::Statement)))
}

pub fn dies_ok(mut call: Invocation) -> Result<TokenStream> {
    let (code, rt) = (call.code()?, &call.rt);
    let code = code.expand(rt, Purpose::Die);
    let (caught, facts) = (code.caught(rt), code.facts_for_hints());
    let verdict = quote!(#caught.expect_either_death() #facts);
    call.expand_end(verdict)
}

pub fn lives_ok(mut call: Invocation) -> Result<TokenStream> {
    let (mut code, rt) = (call.code()?, call.rt.clone());
    code.refuse_conditions(&rt)?;
    let caught = code.expand(&rt, Purpose::Live).caught(&rt);
    let tie_breakers = [TieBreaker; 4];
    let lived = call.expand_failure(quote!(#caught.expect_no_inner_err(#(#tie_breakers),*)))?;
    Ok(if call.is_in(Context::Statement) { quote!(({ #lived; })) } else { quote!(#lived.value()) })
}

pub fn eval(mut call: Invocation) -> Result<TokenStream> {
    let caught = call.code()?.expand(&call.rt, Purpose::Eval).caught(&call.rt);
    if let Some(extra) = call.arguments.front() {
        return Err(Error::new_spanned(
            extra,
            "`eval!` asserts nothing, so it takes only the code",
        ));
    }
    let code = &call.code_source;
    Ok(quote!(#caught.eval(#code)))
}

pub fn lives_and(mut call: Invocation) -> Result<TokenStream> {
    let (code, rt) = (call.code()?, call.rt.clone());
    let second = call.arguments.front().cloned().map(unwrap_forwarded);
    let Some(Ok(Expr::Closure(closure))) = second.map(parse::expression) else {
        return call.expand_end(code.run_as_check(&rt));
    };
    let source = source::text(call.arguments.pop_front().unwrap_or_default());
    let caught = code.expand(&rt, Purpose::Live).caught(&rt);
    let check = Code::applying(&rt, closure, quote!(__value))?
        .run_on_a_value(&rt, quote!(__shown, #source));
    call.expand_end(quote! {
        (match #caught.into_shown_value(#TieBreaker) {
            #rt::Ok((__shown, __value)) => #check,
            #rt::Err(__verdict) => __verdict,
        })
    })
}
