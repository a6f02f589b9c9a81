//! Expectations on a message: text, `eq(..)` and `regex(..)`. Literals are checked here.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Result};

use super::keyword::Keyword;
use crate::editor::emit_error;
use crate::syntax::parse::expression;
use crate::syntax::spans::call_on;
use crate::syntax::tokens::string_literal;

// What an error advises for text that would match anything, by where that text stands.
pub const IN_A_MESSAGE: &str =
    r#"use `dies_ok!` to accept any death, or `eq("")` for an empty message"#;
pub const IN_OUTPUT: &str =
    r#"write `eq("")` to expect no output, or remove the clause to accept any"#;
pub const AFTER_A_BANG: &str = "it is never absent";

/// Gives an expression of the runtime's `Text` type.
pub fn parse(rt: &TokenStream, tokens: TokenStream, advice: &str) -> Result<TokenStream> {
    let of = |value: &Expr| call_on(rt, quote!(Text::of), value);
    match Keyword::split(&tokens) {
        Some((Keyword::Eq, inner)) => {
            let text = of(&expression(inner)?);
            Ok(quote!(#text.into_exact("eq")))
        }
        Some((Keyword::Regex, inner)) => {
            if cfg!(not(feature = "regex")) {
                let message = "`regex(..)` needs the `regex` feature of test-exception";
                emit_error(Error::new_spanned(tokens, message))?;
            }
            let pattern = expression(inner)?;
            let Some(literal) = string_literal(&pattern) else {
                let text = of(&pattern);
                return Ok(quote!(#text.regex()));
            };
            #[cfg(feature = "regex")]
            check::check(&literal.value(), advice)
                .or_else(|reason| emit_error(Error::new(literal.span(), reason)))?;
            Ok(quote!(#rt::Text::regex_literal(#literal)))
        }
        Some((Keyword::Err | Keyword::Panic, _)) | None => {
            let value = expression(tokens)?;
            refuse_empty(&value, advice).map(|()| of(&value))
        }
    }
}

pub fn refuse_empty(text: &Expr, advice: &str) -> Result<()> {
    if string_literal(text).is_none_or(|text| !text.value().is_empty()) {
        return Ok(());
    }
    emit_error(Error::new_spanned(text, format!("empty text is in every message; {advice}")))
}

#[cfg(feature = "regex")]
mod check {
    use regex_syntax::hir::{Hir, HirKind, Look};

    pub fn check(pattern: &str, advice: &str) -> Result<(), String> {
        let hir = regex_syntax::parse(pattern).map_err(|error| error.to_string())?;
        let at_start = [Look::Start, Look::StartLF, Look::StartCRLF];
        let at_end = [Look::End, Look::EndLF, Look::EndCRLF];
        if matches_empty(&hir, &at_start) || matches_empty(&hir, &at_end) {
            return Err(format!("this regex matches every message; {advice}"));
        }
        Ok(())
    }

    /// Whether `hir` matches the empty text at a place where only `anchors` are sure to hold.
    fn matches_empty(hir: &Hir, anchors: &[Look]) -> bool {
        match hir.kind() {
            HirKind::Empty => true,
            HirKind::Literal(_) | HirKind::Class(_) => false,
            HirKind::Look(look) => anchors.contains(look),
            HirKind::Repetition(repeated) => {
                repeated.min == 0 || matches_empty(&repeated.sub, anchors)
            }
            HirKind::Capture(capture) => matches_empty(&capture.sub, anchors),
            HirKind::Concat(parts) => parts.iter().all(|part| matches_empty(part, anchors)),
            HirKind::Alternation(choices) => {
                choices.iter().any(|choice| matches_empty(choice, anchors))
            }
        }
    }
}
