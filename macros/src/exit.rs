//! `exits_ok!`: reading its clauses.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Expr, ExprRange, RangeLimits, Result, UnOp};

use crate::code::purpose::Purpose;
use crate::editor::emit_error;
use crate::expectation::expand_for_output;
use crate::invocation::Invocation;
use crate::syntax::arguments::ungrouped;
use crate::syntax::classify::{number, without_parentheses};
use crate::syntax::spans::{moved_to, pointing_at};
use crate::syntax::tokens::{is_punct, split_call, unwrap_forwarded};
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
        let repeated = match keyword.as_str() {
            "abort" if has_value => {
                let message = "`abort` takes no argument; to check what the process printed, \
                               write `abort, stderr(..)`";
                return Err(Error::new_spanned(clause, message));
            }
            "abort" => status.replace(quote!(#rt::Status::Abort)),
            "code" if has_value => {
                status.replace(alternatives(inner, &|codes| exit_codes(rt, codes))?)
            }
            "signal" if has_value => status
                .replace(alternatives(inner, &|number| Ok(quote!(#rt::Status::Signal(#number))))?),
            "timeout" if has_value => {
                timeout.replace(parse::expression(inner).map(|limit| quote!(.timeout(#limit)))?)
            }
            "stdout" | "stderr" if has_value => {
                let stream = Ident::new(&keyword, Span::call_site());
                texts.push(expand_for_output(rt, &stream, inner)?);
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
    let status = status.unwrap_or_else(|| quote!(#rt::Status::Abort));
    let caught = code.expand(rt, Purpose::Exit).caught(rt);
    let verdict = quote! {
        ({
            let __role = #rt::ExpectedExit::with([#status]) #(#texts)* #timeout .role();
            match __role {
                #rt::Role::Child(__child) => __child.returned(#caught),
                #rt::Role::Finished(__verdict) => __verdict,
            }
        })
    };
    call.expand_end(verdict)
}

/// The `Status` for each part of `tokens` between `|`, which separates alternatives as in a pattern.
fn alternatives(
    tokens: TokenStream,
    status_of: &dyn Fn(&Expr) -> Result<TokenStream>,
) -> Result<TokenStream> {
    let trees = Vec::from_iter(unwrap_forwarded(ungrouped(tokens.clone())));
    let parts = Vec::from_iter(trees.split(|token| is_punct(token, '|')));
    // In `a || b`, that is no alternative.
    if parts.len() > 1 && parts.iter().all(|part| !part.is_empty()) {
        let all = parts.into_iter().map(|part| alternatives(quote!(#(#part)*), status_of));
        let all = all.collect::<Result<Vec<TokenStream>>>()?;
        return Ok(quote!(#(#all),*));
    }
    let value = parse::expression(tokens)?;
    if matches!(without_parentheses(&value), Expr::Unary(not) if matches!(not.op, UnOp::Not(_))) {
        let message = "`!` flips the bits of this number, and rules nothing out; write what is \
                       accepted, such as `code(1..)` for any failure";
        emit_error(Error::new_spanned(&value, message))?;
    }
    status_of(&value)
}

/// The runtime's `Status` for one alternative of `code(..)`.
fn exit_codes(rt: &TokenStream, codes: &Expr) -> Result<TokenStream> {
    if let Expr::Range(range) = without_parentheses(codes) {
        if let Some(reason) = why_invalid(range) {
            emit_error(Error::new_spanned(range, reason))?;
        }
    }
    let span = pointing_at(codes);
    let rt = moved_to(span, rt);
    Ok(quote_spanned!(span=> #rt::Status::of(#codes)))
}

/// What is wrong with a range of literals. The runtime says the same of any other.
fn why_invalid(range: &ExprRange) -> Option<&'static str> {
    let value = |end: Option<&Expr>, open: i32| {
        end.map_or(Some(open.into()), |end| number(end)?.parse::<i64>().ok())
    };
    let excludes_end = range.end.is_some() && matches!(range.limits, RangeLimits::HalfOpen(_));
    let first = value(range.start.as_deref(), i32::MIN)?;
    let last = value(range.end.as_deref(), i32::MAX)? - i64::from(excludes_end);
    if first > last {
        return Some("this range is empty, so it accepts no exit code");
    }
    (first <= 0 && last >= 255).then_some(
        "this range accepts every exit code from 0 to 255; for any failure, write `code(1..)`",
    )
}
