//! The arm after the pattern of a `throws_ok!`, which belongs to the code around that assertion.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, Macro};

use super::arguments::split_ours;
use super::context::Context;
use super::known_macros::Fact;
use super::parse::ungroup;
use super::tokens::{is_punct, macro_name, unwrap_forwarded};

/// Splits `expectation => arm`.
pub fn split(tokens: &TokenStream) -> Option<(TokenStream, TokenStream)> {
    let trees = Vec::from_iter(unwrap_forwarded(tokens.clone()));
    let is_arrow = |two: &[TokenTree]| {
        matches!(&two[0], TokenTree::Punct(first) if first.as_char() == '=' && first.spacing() == Spacing::Joint)
            && is_punct(&two[1], '>')
    };
    let at = trees.windows(2).position(is_arrow)?;
    let (expectation, arm) = (&trees[..at], &trees[at + 2..]);
    Some((quote!(#(#expectation)*), quote!(#(#arm)*)))
}

/// Lets `visit` read or change the arm, if `mac` has one.
pub fn visit(mac: &mut Macro, visit: &mut dyn FnMut(&mut Expr)) {
    if !Fact::MayHaveAnArm.of(&macro_name(mac)) {
        return;
    }
    let (context, tokens) = Context::split(mac.tokens.clone());
    let mut arguments = split_ours(tokens);
    let Some((expectation, arm)) = arguments.get(1).and_then(split) else { return };
    let Ok(mut arm) = syn::parse2(arm) else { return };
    ungroup(&mut arm);
    visit(&mut arm);
    arguments[1] = quote!(#expectation => #arm);
    // The context keeps its own tokens, whose span finds the variable of its `subtest!`.
    let context = mac.tokens.clone().into_iter().take(if context.is_some() { 2 } else { 0 });
    mac.tokens = context.chain(quote!(#(#arguments),*)).collect();
}
