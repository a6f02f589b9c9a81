//! Telling patterns, types and values apart by Rust's naming conventions.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{Error, Expr, Pat, Path, Result, Type};

use crate::syntax::arguments;
use crate::syntax::classify::{
    called_name, is_capitalised, is_caseless, last_name, last_two_names, starts_upper,
};
use crate::syntax::tokens::{any_token, is_word};

const PRIMITIVES: &str = "bool f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

pub fn ends_upper(path: &Path) -> bool {
    starts_upper(last_name(path))
}

pub fn ends_caseless(path: &Path) -> bool {
    is_caseless(last_name(path))
}

pub fn is_pattern(pattern: &Pat) -> Result<bool> {
    Ok(match pattern {
        Pat::Path(path) if path.qself.is_none() => is_variant(&path.path)?,
        Pat::TupleStruct(call) => {
            ends_upper(&call.path) || (ends_caseless(&call.path) && cannot_be_value(pattern))
        }
        Pat::Ident(name) => name.subpat.is_some() || name.ident == "None",
        Pat::Paren(paren) => is_pattern(&paren.pat)?,
        Pat::Or(_)
        | Pat::Range(_)
        | Pat::Rest(_)
        | Pat::Slice(_)
        | Pat::Struct(_)
        | Pat::Tuple(_)
        | Pat::Wild(_) => true,
        _ => false,
    })
}

/// Whether `pattern` holds a `_` or a `..`, or is no expression at all.
fn cannot_be_value(pattern: &Pat) -> bool {
    let has_rest = |token: &TokenTree| match token {
        TokenTree::Group(group) => {
            arguments::split(group.stream()).iter().any(|part| part.to_string() == "..")
        }
        _ => false,
    };
    let tokens = pattern.to_token_stream();
    any_token(tokens.clone(), &|token| is_word(token, "_") || has_rest(token))
        || syn::parse2::<Expr>(tokens).is_err()
}

fn is_variant(path: &Path) -> Result<bool> {
    let (Some(owner), last) = last_two_names(path) else { return Ok(false) };
    // `T::Err` is likely to be an associated type. `E` is the usual short name for an enum of errors,
    // so `E::Err` is taken for a variant.
    let is_generic =
        owner == "Self" || (owner != "E" && owner.to_string().len() == 1 && starts_upper(owner));
    if is_generic && (last == "Err" || last == "Error") {
        let message = format!(
            "write `type {owner}::{last}` if this is a type, \
             or `Err({owner}::{last})` if it is a variant"
        );
        return Err(Error::new_spanned(path, message));
    }
    Ok(starts_upper(owner) && starts_upper(last))
}

/// Whether tokens that parse as both a type and an expression are meant as a type. `forwarded` ones
/// may have been a `$t:ty`.
pub fn is_type(candidate: &Type, forwarded: bool) -> Result<bool> {
    let text = candidate.to_token_stream().to_string();
    if PRIMITIVES.split(' ').any(|primitive| primitive == text) && !forwarded {
        return Err(Error::new_spanned(
            candidate,
            format!("write `type {text}` to expect this type"),
        ));
    }
    Ok(match candidate {
        Type::Path(path) if is_capitalised(last_name(&path.path)) => true,
        _ => {
            forwarded
                && PRIMITIVES.split(' ').chain(["char", "& str"]).any(|primitive| primitive == text)
        }
    })
}

/// Whether `expr` builds a struct or a variant.
pub fn is_constructor(expr: &Expr) -> bool {
    matches!(expr, Expr::Struct(_)) || called_name(expr).is_some_and(starts_upper)
}
