//! Tests of what only the expansion itself can show.

mod compiler;
mod editor;

use proc_macro2::{TokenStream, TokenTree};

use crate::editor::IS_EDITOR;
use crate::invocation::{expand, Invocation};

type Expander = fn(Invocation) -> syn::Result<TokenStream>;

fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the brackets match")
}

/// Every token as text, at any depth. A group counts as one empty token before its content.
fn leaves(tokens: TokenStream) -> Vec<String> {
    let flat = |token: TokenTree| match token {
        TokenTree::Group(group) => [vec![String::new()], leaves(group.stream())].concat(),
        _ => vec![token.to_string()],
    };
    tokens.into_iter().flat_map(flat).collect()
}

fn expansion(expander: Expander, arguments: &TokenStream, is_editor: bool) -> Vec<String> {
    IS_EDITOR.set(is_editor);
    leaves(expand("name", quote::quote!(krate #arguments), expander))
}
