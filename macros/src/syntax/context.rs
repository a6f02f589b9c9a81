//! Where an assertion stands in a `subtest!`, which writes that before the assertion's arguments.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, ToTokens};

use super::tokens::is_punct;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    /// In a `subtest!`, where the call's value is not used.
    Statement,
    /// In a `subtest!`, where the call's value is used.
    Value,
}

impl Context {
    /// Takes an `@ Context` from the start of `tokens`, and gives its span too.
    pub fn split(tokens: TokenStream) -> (Option<(Context, Span)>, TokenStream) {
        let mut trees = tokens.clone().into_iter();
        let (true, Some(TokenTree::Ident(name))) =
            (trees.next().is_some_and(|at| is_punct(&at, '@')), trees.next())
        else {
            return (None, tokens);
        };
        let all = [Context::Statement, Context::Value];
        let context = all.into_iter().find(|context| name == format!("{context:?}"));
        (context.map(|context| (context, name.span())), trees.collect())
    }
}

impl ToTokens for Context {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = Ident::new(&format!("{self:?}"), Span::call_site());
        tokens.extend(quote!(@ #name));
    }
}
