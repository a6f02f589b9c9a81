//! Putting the compiler's errors about an expansion on the user's tokens.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::Expr;

use crate::editor::user_span;

/// A span at the first of `tokens`, for compile errors. Name resolution and lints still treat a
/// token with this span as the macro's own.
pub fn pointing_at(tokens: &dyn ToTokens) -> Span {
    Span::call_site().located_at(user_span(first_span(tokens)))
}

pub fn first_span(tokens: &dyn ToTokens) -> Span {
    let first = tokens.to_token_stream().into_iter().next();
    first.map_or_else(Span::call_site, |token| token.span())
}

/// The path `rt`, located at `span`. The compiler reports an error in a call at the start of the
/// call's path, so that must be at the user's token too.
pub fn moved_to(span: Span, rt: &TokenStream) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    rt.clone().into_iter().map(moved).collect()
}

/// Builds `rt::function(&(value))`, with spans that report an unmet bound on `value`.
pub fn call_on(rt: &TokenStream, function: TokenStream, value: &Expr) -> TokenStream {
    let span = pointing_at(value);
    let rt = moved_to(span, rt);
    let reference = quote_spanned!(user_span(value.span())=> &(#value));
    quote_spanned!(span=> #rt::#function(#reference))
}

/// Whether `expr` is like `let Some(n) = f() && n > 0`. The compiler allows that only if the tokens at
/// the ends of each `let` are of edition 2024, so they must have the user's spans.
pub fn is_let_chain(expr: &Expr) -> bool {
    let is_link = |side: &Expr| matches!(side, Expr::Let(_)) || is_let_chain(side);
    matches!(expr, Expr::Binary(both) if is_link(&both.left) || is_link(&both.right))
}
