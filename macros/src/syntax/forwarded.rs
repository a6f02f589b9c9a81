//! Keeping the precedence of an `$x:expr` that a `macro_rules!` has forwarded.
//!
//! It arrives in an invisible group. The compiler ignores such a group once a procedural macro has
//! taken the tokens around it apart, so `$x * 2` would become `1 + 1 * 2`. Without the group, syn
//! prints parentheses wherever they are needed.

use std::mem;

use proc_macro2::TokenStream;
use syn::visit_mut::{self, VisitMut};
use syn::{parse_quote, Expr, Macro, Type};

use super::tokens::{any_token, is_invisible_group, take};
use super::{embedded, walk};

/// Removes the invisible groups from all of `expr`, even from its items and types.
pub fn ungroup(expr: &mut Expr) {
    Ungroup.visit_expr_mut(expr);
}

/// `tokens` with the parentheses that they need, where they are passed on without being parsed.
pub fn regrouped(tokens: TokenStream) -> TokenStream {
    if !any_token(tokens.clone(), &is_invisible_group) {
        return tokens;
    }
    embedded::rewrite(tokens.clone(), &mut |_, _| {}).unwrap_or(tokens)
}

struct Ungroup;

impl VisitMut for Ungroup {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        while let Expr::Group(group) = expr {
            *expr = take(&mut group.expr);
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    /// Only a list of bounds has a precedence, as in `&(dyn Error + Send)`.
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Group(group) = ty {
            if matches!(&*group.elem, Type::TraitObject(object) if object.bounds.len() > 1) {
                let bounds = mem::replace(&mut *group.elem, Type::Verbatim(TokenStream::new()));
                *ty = parse_quote!((#bounds));
            }
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_macro_mut(&mut self, mac: &mut Macro) {
        if any_token(mac.tokens.clone(), &is_invisible_group) {
            walk::arguments(mac, &mut |_| {});
        }
    }
}
