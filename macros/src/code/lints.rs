//! Allowing the lints that code which is meant to die would trigger.
//!
//! An `allow` is an error where the user has forbidden that lint. So code gets only those that it can
//! trigger. That keeps `throws_ok!(f(), "text")` compiling under `#![forbid(arithmetic_overflow)]`.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::Expr;

use crate::editor::for_compiler;
use crate::syntax::known_macros::is_known;
use crate::syntax::tokens::{ends_in_operand, is_operator_keyword, is_punct};

pub fn allowed(code: &Expr) -> TokenStream {
    if for_compiler(|| is_plain_call(code)) {
        quote!(#[allow(unreachable_code)])
    } else if for_compiler(|| !may_compute(code.to_token_stream())) {
        quote!(#[allow(unreachable_code, clippy::diverging_sub_expression)])
    } else {
        quote! {
            #[allow(
                unreachable_code, unconditional_panic, arithmetic_overflow,
                clippy::out_of_bounds_indexing, clippy::diverging_sub_expression
            )]
        }
    }
}

/// Whether `code` is like `f` or `f(name, 1)`.
fn is_plain_call(code: &Expr) -> bool {
    let is_atom = |expr: &Expr| matches!(expr, Expr::Path(_) | Expr::Lit(_));
    match code {
        Expr::Call(call) => is_atom(&call.func) && call.args.iter().all(is_atom),
        _ => is_atom(code),
    }
}

/// Whether `tokens` may hold arithmetic or an index, or a macro that might.
fn may_compute(tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    (0..tokens.len()).any(|at| match (&tokens[..at], &tokens[at]) {
        (_, TokenTree::Punct(punct)) => {
            let next = tokens.get(at + 1).filter(|_| punct.spacing() == Spacing::Joint);
            match punct.as_char() {
                '-' => !next.is_some_and(|next| is_punct(next, '>')),
                shift @ ('<' | '>') => next.is_some_and(|next| is_punct(next, shift)),
                other => "+*/%".contains(other),
            }
        }
        ([.., TokenTree::Ident(name), bang], TokenTree::Group(group)) if is_punct(bang, '!') => {
            let name = name.to_string();
            !(is_operator_keyword(&name) || is_known(&name)) || may_compute(group.stream())
        }
        (earlier, TokenTree::Group(group)) => {
            (ends_in_operand(earlier) && group.delimiter() == Delimiter::Bracket)
                || may_compute(group.stream())
        }
        _ => false,
    })
}
