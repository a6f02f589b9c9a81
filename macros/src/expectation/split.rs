//! Splitting an expectation at each `&&` between two whole ones.
//!
//! A guard or a closure runs to the end. Any other `&&` that has something whole before it would give a
//! `bool`, which is no expectation. So `&&text` and `if a && b { .. } else { .. }` stay one part.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use crate::editor::{emit_error, is_editor, placeholder};
use crate::syntax::arguments::ungrouped;
use crate::syntax::tokens::{is_punct, is_word, unwrap_forwarded};
use crate::syntax::{arguments, repair};

const ONE_OF_SEVERAL: &str = "to accept one of several, write a pattern like `E::A | E::B`, \
                              or `regex(\"a|b\")` for text, in which \
                              characters such as `(` and `.` must be escaped";

/// The parts of `tokens`, of which there is at least one.
pub fn into_parts(tokens: TokenStream) -> Result<Vec<TokenStream>> {
    let bare = ungrouped(tokens.clone());
    let pieces = split_at(&bare, '&');
    if pieces.len() == 1 {
        if split_at(&bare, '|').len() > 1 {
            emit_error(Error::new_spanned(&tokens, ONE_OF_SEVERAL))?;
        }
        // Rust has no parentheses around a guard.
        let has_guard = bare.clone().into_iter().skip(1).any(|token| is_word(&token, "if"));
        return Ok(vec![if has_guard { bare } else { tokens }]);
    }
    let mut parts = Vec::new();
    for piece in pieces {
        if piece.is_empty() {
            emit_error(Error::new_spanned(&tokens, "write an expectation after the `&&`"))?;
        }
        parts.extend(into_parts(repair::if_empty(piece))?.into_iter().map(ungrouped));
    }
    Ok(parts)
}

/// Splits `tokens` at each doubled `mark` that ends a part.
fn split_at(tokens: &TokenStream, mark: char) -> Vec<TokenStream> {
    let (trees, mut pieces) = (Vec::from_iter(unwrap_forwarded(tokens.clone())), Vec::new());
    let mut rest = &trees[..];
    while let Some(end) = end_of_part(rest, mark) {
        pieces.push(rest[..end].iter().cloned().collect());
        rest = &rest[end + 2..];
    }
    pieces.push(rest.iter().cloned().collect());
    pieces
}

/// The position of the first doubled `mark` that has a whole part before it.
fn end_of_part(trees: &[TokenTree], mark: char) -> Option<usize> {
    if trees.first().is_some_and(|first| is_punct(first, '|') || is_word(first, "move")) {
        return None;
    }
    (1..trees.len()).find(|&at| match trees.split_at(at) {
        (before, [TokenTree::Punct(one), other, ..])
            if one.as_char() == mark
                && one.spacing() == Spacing::Joint
                && is_punct(other, mark) =>
        {
            let (before, name) = (quote!(#(#before)*), placeholder());
            let is_half_typed =
                || is_editor() && (is_punct(&trees[at - 1], '.') || is_punct(&trees[at - 1], ':'));
            arguments::is_whole(&before)
                || (is_half_typed() && arguments::is_whole(&quote!(#before #name)))
        }
        _ => false,
    })
}
