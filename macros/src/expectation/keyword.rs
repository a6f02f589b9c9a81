//! The names that have a meaning of their own in an expectation, as in `eq(..)`.
//!
//! A keyword takes over any function of that name that a user has, so adding one is a breaking change.

use proc_macro2::TokenStream;

use crate::syntax::tokens::split_call;

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Eq,
    Regex,
    Err,
    Panic,
}

impl Keyword {
    /// Reads `tokens` as `keyword(inner)`.
    pub fn split(tokens: &TokenStream) -> Option<(Keyword, TokenStream)> {
        let (name, inner) = split_call(tokens)?;
        let keyword = match name.as_str() {
            "eq" => Keyword::Eq,
            "regex" => Keyword::Regex,
            "err" => Keyword::Err,
            "panic" => Keyword::Panic,
            _ => return None,
        };
        Some((keyword, inner))
    }
}
