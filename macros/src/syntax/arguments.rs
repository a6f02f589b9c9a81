//! The comma-separated arguments of a macro: ours, or one that the code calls.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Pat, Result, Token, Type};

use super::{is_punct, macro_name, source, ungroup};

/// Splits at each comma that ends an argument. A trailing comma gives a last, empty argument.
pub fn split(tokens: &[TokenTree]) -> Vec<TokenStream> {
    let commas = (0..tokens.len()).filter(|&at| is_punct(&tokens[at], ','));
    let ends: Vec<usize> = commas.chain([tokens.len()]).collect();
    let mut arguments = Vec::new();
    let mut start = 0;
    for (index, &nearest) in ends.iter().enumerate() {
        if nearest < start {
            continue;
        }
        let up_to = |end: usize| -> TokenStream { tokens[start..end].iter().cloned().collect() };
        // Only `f::<A, B>` and `|a, b|` hold a comma that no bracket encloses.
        let may_go_on =
            tokens[start..nearest].iter().any(|token| is_punct(token, '<') || is_punct(token, '|'));
        let first = |is_whole: fn(TokenStream) -> bool| {
            ends[index..]
                .iter()
                .copied()
                .take_while(|_| may_go_on)
                .find(|&end| is_whole(up_to(end)))
        };
        // Types come first, since the start of `Map<K, V>` is also a comparison.
        let end = first(is_type).or_else(|| first(is_expression_or_pattern)).unwrap_or(nearest);
        arguments.push(up_to(end));
        start = end + 1;
    }
    arguments
}

fn is_type(tokens: TokenStream) -> bool {
    let a_type = |input: ParseStream<'_>| -> Result<Type> {
        input.parse::<Option<Token![type]>>()?;
        input.parse()
    };
    a_type.parse2(tokens).is_ok()
}

fn is_expression_or_pattern(tokens: TokenStream) -> bool {
    syn::parse2::<Expr>(tokens.clone()).is_ok() || guarded_pattern.parse2(tokens).is_ok()
}

/// The left side of a match arm.
pub fn guarded_pattern(input: ParseStream<'_>) -> Result<(Pat, Option<Expr>)> {
    let pattern = Pat::parse_multi(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    Ok((pattern, guard))
}

/// Lets `change` rewrite each argument of `mac` that is an expression, or a list like `x; n`.
/// What it leaves alone keeps its very tokens. Returns the arguments that are anything else.
pub fn rewrite(mac: &mut Macro, change: &mut dyn FnMut(&mut Expr)) -> TokenStream {
    let tokens: Vec<TokenTree> = mac.tokens.clone().into_iter().collect();
    let mut arguments = split(&tokens);
    let mut others = TokenStream::new();
    let mut changed = false;
    for argument in &mut arguments {
        let Ok(mut parts) =
            Punctuated::<Expr, Token![;]>::parse_terminated.parse2(argument.clone())
        else {
            others.extend(argument.clone());
            continue;
        };
        let before = parts.to_token_stream().to_string();
        for part in &mut parts {
            ungroup(part);
            change(part);
        }
        let after = parts.into_token_stream();
        if after.to_string() != before {
            *argument = after;
            changed = true;
        }
    }
    if changed {
        mac.tokens = quote!(#(#arguments),*);
        if ["assert", "debug_assert"].contains(&macro_name(mac).as_str()) {
            quote_condition(mac, &tokens);
        }
    }
    others
}

/// A bare `assert!` quotes its condition, which must read as the user wrote it.
fn quote_condition(mac: &mut Macro, original: &[TokenTree]) {
    let (condition, comma) = match &split(original)[..] {
        [condition] => (source::text(condition.clone()), quote!(,)),
        [condition, nothing] if nothing.is_empty() => (source::text(condition.clone()), quote!()),
        _ => return,
    };
    mac.tokens.extend(quote!(#comma "assertion failed: {}", #condition));
}
