//! What a name or an expression is, as far as Rust's naming conventions tell.

use proc_macro2::Ident;
use syn::{Expr, ExprLit, ExprUnary, Lit, Path, UnOp};

pub fn starts_upper(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

/// `Name` or `N`, but not `NAME`.
pub fn is_capitalised(name: &Ident) -> bool {
    let text = name.to_string();
    starts_upper(name)
        && (text.contains(char::is_lowercase) || text.matches(char::is_alphabetic).count() == 1)
}

/// Whether `name` is in a script without letter case, and so follows no naming convention.
pub fn is_caseless(name: &Ident) -> bool {
    name.to_string().starts_with(|c: char| c != '_' && !c.is_uppercase() && !c.is_lowercase())
}

/// `Kind` and `Long`, for `net::Kind::Long`.
pub fn last_two_names(path: &Path) -> (Option<&Ident>, &Ident) {
    let mut names = path.segments.iter().rev().map(|segment| &segment.ident);
    let last = names.next().expect("a path has a segment");
    (names.next(), last)
}

pub fn last_name(path: &Path) -> &Ident {
    last_two_names(path).1
}

pub fn is_variable(expr: &Expr) -> bool {
    matches!(expr, Expr::Path(name) if name.path.get_ident().is_some_and(|name| !starts_upper(name)))
}

/// Whether `path` is like `CALLS` or `state::CALLS`. In `Type::CALLS` it would be a constant.
pub fn may_be_a_static(path: &Path) -> bool {
    let (owner, last) = last_two_names(path);
    starts_upper(last)
        && !last.to_string().contains(char::is_lowercase)
        && !owner.is_some_and(starts_upper)
}

/// The value of a numeric literal, in decimal digits and with its sign.
pub fn number(expr: &Expr) -> Option<String> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(n), .. }) => Some(n.base10_digits().to_owned()),
        Expr::Lit(ExprLit { lit: Lit::Float(n), .. }) => Some(n.base10_digits().to_owned()),
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            Some(format!("-{}", number(expr)?))
        }
        _ => None,
    }
}

fn called_path(expr: &Expr) -> Option<&Path> {
    let Expr::Call(call) = expr else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    Some(&function.path)
}

/// The last name in the path of the function that `expr` calls: `Ok` for `Result::Ok::<u8, E>(1)`.
pub fn called_name(expr: &Expr) -> Option<&Ident> {
    called_path(expr).map(last_name)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    Ok,
    Err,
    Some,
}

impl Variant {
    /// The variant of `Result` or `Option` that `path` names, in any spelling.
    pub fn named(path: &Path) -> Option<Variant> {
        let (owner, last) = last_two_names(path);
        let (variant, owners): (Variant, &[&str]) = match last.to_string().as_str() {
            // `anyhow::Ok` is a function that makes one.
            "Ok" => (Variant::Ok, &["Result", "anyhow", "eyre"]),
            "Err" => (Variant::Err, &["Result"]),
            "Some" => (Variant::Some, &["Option"]),
            _ => return None,
        };
        owner.is_none_or(|owner| owners.iter().any(|name| owner == name)).then_some(variant)
    }

    /// The variant that `expr` makes, as `Ok(1)` and `Ok::<u8, E>(1)` do.
    pub fn made_by(expr: &Expr) -> Option<Variant> {
        Variant::named(called_path(expr)?)
    }

    /// Like `made_by`, but only for the bare name, which says nothing of the types.
    pub fn made_by_bare_name(expr: &Expr) -> Option<Variant> {
        Variant::named(called_path(expr).filter(|path| path.get_ident().is_some())?)
    }
}

pub fn without_parentheses(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(paren) => without_parentheses(&paren.expr),
        _ => expr,
    }
}
