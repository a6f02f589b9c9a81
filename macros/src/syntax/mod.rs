//! Tools for tokens and syntax trees.

pub mod arguments;
pub mod source;
pub mod walk;

use std::mem;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{Expr, Macro, Result};

use walk::Rewrite;

/// Parses an expression that will be printed again.
pub fn expression(tokens: TokenStream) -> Result<Expr> {
    let mut expr = syn::parse2(tokens)?;
    ungroup(&mut expr);
    Ok(expr)
}

/// Removes the invisible groups that `macro_rules!` puts around an `$x:expr`.
///
/// The compiler ignores them in a procedural macro's output, so `$x * 2` would lose its
/// precedence. Once they are gone, syn prints parentheses wherever they are needed.
pub fn ungroup(expr: &mut Expr) {
    struct Ungroup;

    impl Rewrite for Ungroup {
        fn expr(&mut self, expr: &mut Expr) {
            while let Expr::Group(group) = expr {
                *expr = take(&mut group.expr);
            }
            walk::children(self, expr);
        }

        fn mac(&mut self, mac: &mut Macro) {
            if any_token(mac.tokens.clone(), &is_invisible_group) {
                arguments::rewrite(mac, &mut |_| {});
            }
        }
    }

    Ungroup.expr(expr);
}

/// The tokens inside an argument that a `macro_rules!` forwarded whole.
pub fn unwrap_forwarded(tokens: TokenStream) -> TokenStream {
    let mut trees = tokens.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::None => {
            unwrap_forwarded(group.stream())
        }
        _ => tokens,
    }
}

pub fn is_invisible_group(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == wanted)
}

/// Whether `test` is true of any token, at any depth.
pub fn any_token(tokens: TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| {
        test(&token) || matches!(&token, TokenTree::Group(group) if any_token(group.stream(), test))
    })
}

/// Whether `expr` is the single identifier `name`.
pub fn is_named(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident(name))
}

/// The macro's name, without its path.
pub fn macro_name(mac: &Macro) -> String {
    mac.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

/// Whether `name` is a macro of this crate, which deals with its own code.
pub fn is_ours(name: &str) -> bool {
    ["throws_ok", "dies_ok", "lives_ok", "lives_and", "eval", "exits_ok", "subtest"].contains(&name)
}

pub fn take(expr: &mut Expr) -> Expr {
    mem::replace(expr, Expr::PLACEHOLDER)
}

/// A span that puts compile errors on the first of `tokens`, while names and lints still treat
/// what carries it as the macro's own.
pub fn pointing_at(tokens: &dyn ToTokens) -> Span {
    let first = tokens.to_token_stream().into_iter().next();
    first.map_or_else(Span::call_site, |token| Span::call_site().located_at(token.span()))
}

/// `rt`, moved to `span`. A call's span starts at its path, and errors about its arguments are
/// shown there unless the path stands at the user's token too.
pub fn moved_to(span: Span, rt: &TokenStream) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    rt.clone().into_iter().map(moved).collect()
}

/// `#rt::#function(&(value))`, such that an unmet bound is reported on `value`.
pub fn call_on(rt: &TokenStream, function: TokenStream, value: &Expr) -> TokenStream {
    let span = pointing_at(value);
    let rt = moved_to(span, rt);
    let borrowed = quote_spanned!(value.span()=> &(#value));
    quote_spanned!(span=> #rt::#function(#borrowed))
}
