//! `regex(..)`, checked at compile time where its argument is a literal.

use proc_macro2::TokenStream;
use syn::{Error, Expr, Result};

use super::{string_literal, Text};

/// `call` is the whole `regex(..)`, and `pattern` its argument.
pub fn parse(call: &TokenStream, pattern: Expr) -> Result<Text> {
    if cfg!(not(feature = "regex")) {
        return Err(Error::new_spanned(
            call,
            "`regex(..)` needs the `regex` feature of test-exception",
        ));
    }
    let Some(literal) = string_literal(&pattern) else { return Ok(Text::Regex(pattern)) };
    #[cfg(feature = "regex")]
    check::check(&literal.value()).map_err(|reason| Error::new(literal.span(), reason))?;
    Ok(Text::RegexLiteral(syn::LitStr::new(&literal.value(), literal.span())))
}

#[cfg(feature = "regex")]
mod check {
    use regex_syntax::hir::{Hir, HirKind, Look};

    pub fn check(pattern: &str) -> Result<(), String> {
        let hir = regex_syntax::parse(pattern).map_err(|error| error.to_string())?;
        let at_start = [Look::Start, Look::StartLF, Look::StartCRLF];
        let at_end = [Look::End, Look::EndLF, Look::EndCRLF];
        if matches_empty(&hir, &at_start) || matches_empty(&hir, &at_end) {
            return Err(
                "this regex matches every message; use `dies_ok!` to accept any death".to_owned()
            );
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
