//! Completing half-typed code for the editor, by adding tokens and never dropping one.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::Parser;
use syn::{Block, Expr, Type};

use super::arguments::{guarded_pattern, split};
use super::tokens::{is_punct, with_contents};
use crate::editor::{is_editor, placeholder};

/// In the editor, empty parentheses get the name that is about to be typed.
pub fn if_empty(tokens: TokenStream) -> TokenStream {
    if tokens.is_empty() && is_editor() {
        return placeholder().into_token_stream();
    }
    tokens
}

/// Whether the editor needs `tokens` repaired, as it cannot parse them.
pub fn is_needed(tokens: &TokenStream) -> bool {
    is_editor() && !is_argument(tokens.clone())
}

/// Completes `tokens` to an expression, a pattern or a type.
pub fn argument(tokens: TokenStream) -> TokenStream {
    if is_argument(tokens.clone()) {
        return tokens;
    }
    let tokens = inside_brackets(tokens);
    completed(&tokens, &is_argument).unwrap_or_else(|| left_to_the_editor(tokens))
}

fn is_argument(tokens: TokenStream) -> bool {
    syn::parse2::<Expr>(tokens.clone()).is_ok()
        || guarded_pattern.parse2(tokens.clone()).is_ok()
        || syn::parse2::<Type>(tokens).is_ok()
}

/// Wraps tokens that cannot be repaired in a macro of std, where rust-analyzer's own parser
/// recovers what it can.
pub fn left_to_the_editor(tokens: TokenStream) -> TokenStream {
    quote!(::core::debug_assert!(#tokens))
}

/// `tokens` with the first ending that makes them parse, according to `is_whole`.
fn completed(tokens: &TokenStream, is_whole: &dyn Fn(TokenStream) -> bool) -> Option<TokenStream> {
    let name = placeholder();
    let endings = [
        quote!(),
        quote!(#name),
        quote!({}),
        quote!(#name {}),
        quote!(()),
        quote!(| #name),
        quote!(#name | #name),
        quote!(in #name {}),
        quote!(= #name {}),
        quote!(=> #name),
        quote!(#name => #name),
        quote!(>),
        quote!(#name >),
    ];
    endings.iter().map(|ending| quote!(#tokens #ending)).find(|whole| is_whole(whole.clone()))
}

/// Repairs the content of each group, except for the arguments of a macro, which may have any
/// syntax. A `.` before an operator gets its name.
fn inside_brackets(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let repaired = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) if !(at > 1 && is_macro(&trees[at - 2..])) => {
            with_contents(group, contents(group)).into_token_stream()
        }
        _ if lacks_a_member(&trees, at) => {
            let name = placeholder();
            quote!(#token #name)
        }
        _ => token.to_token_stream(),
    };
    trees.iter().enumerate().map(repaired).collect()
}

/// Whether the token at `at` is like the `.` in `text. == 2`, and no part of a `..`.
fn lacks_a_member(trees: &[TokenTree], at: usize) -> bool {
    let is_dot = |token: &TokenTree| is_punct(token, '.');
    is_dot(&trees[at])
        && !trees[..at].last().is_some_and(is_dot)
        && matches!(trees.get(at + 1), Some(next @ TokenTree::Punct(_)) if !is_dot(next))
}

fn is_macro(trees: &[TokenTree]) -> bool {
    matches!(trees, [name @ TokenTree::Ident(_), bang, ..]
        if is_punct(bang, '!') && syn::parse2::<syn::Ident>(name.clone().into()).is_ok())
}

fn contents(group: &Group) -> TokenStream {
    let tokens = inside_brackets(group.stream());
    let is_braced = group.delimiter() == Delimiter::Brace;
    let is_whole = |inner: TokenStream| {
        if is_braced {
            is_argument(quote!(match name { #inner })) || is_argument(quote!(Name { #inner }))
        } else {
            is_argument(quote!([#inner])) || is_argument(quote!((#inner)))
        }
    };
    if is_whole(tokens.clone()) || (is_braced && is_block(tokens.clone())) {
        return tokens;
    }
    // A lone name in braces is a statement, and not the start of a match arm.
    let as_block = if is_braced { completed(&tokens, &is_block) } else { None };
    let items: Option<Vec<TokenStream>> =
        split(tokens.clone()).iter().map(|item| completed(item, &is_whole)).collect();
    match as_block.or(items.map(|items| quote!(#(#items),*))) {
        Some(repaired) => repaired,
        None if is_braced => statements(&tokens.into_iter().collect::<Vec<TokenTree>>()),
        None => left_to_the_editor(tokens),
    }
}

fn is_block(tokens: TokenStream) -> bool {
    Block::parse_within.parse2(tokens).is_ok()
}

/// Ends each unfinished statement after the longest part of it that can be completed, so that it
/// does not swallow the next one.
fn statements(mut rest: &[TokenTree]) -> TokenStream {
    let stream = |trees: &[TokenTree]| trees.iter().cloned().collect::<TokenStream>();
    let mut repaired = TokenStream::new();
    while !is_block(stream(rest)) {
        let line =
            rest.iter().position(|token| is_punct(token, ';')).map_or(rest.len(), |at| at + 1);
        let splits_a_macro =
            |end: usize| (end.saturating_sub(2)..end).any(|at| is_macro(&rest[at..line]));
        let is_statement = |tokens: TokenStream| is_block(quote!(#tokens;));
        let longest = (1..=line).rev().filter(|&end| !splits_a_macro(end)).find_map(|end| {
            completed(&stream(&rest[..end]), &is_statement).map(|statement| (statement, end))
        });
        let (statement, end) =
            longest.unwrap_or_else(|| (left_to_the_editor(stream(&rest[..line])), line));
        repaired.extend(quote!(#statement;));
        rest = &rest[end..];
    }
    repaired.extend(stream(rest));
    repaired
}
