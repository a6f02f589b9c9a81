//! Code that only names a place, which is neither moved nor computed.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprField, ExprIndex, UnOp};

use crate::syntax::classify::{is_variable, may_be_a_static};

/// Whether `expr` only refers to something, as `f`, `case.run` and `&f` do.
pub fn is_name(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) => true,
        Expr::Reference(reference) => is_name(&reference.expr),
        Expr::Index(_) => false,
        _ => place_base(expr).is_some_and(is_name),
    }
}

/// Whether `expr` is like `table[0]`, `self.rows[0].run` or `&table[0]`.
pub fn is_item_of_a_name(expr: &Expr) -> bool {
    match expr {
        Expr::Reference(reference) => is_item_of_a_name(&reference.expr),
        _ => is_indexed(expr) && is_name(root(expr)),
    }
}

pub fn is_place(expr: &Expr) -> bool {
    matches!(expr, Expr::Path(_)) || place_base(expr).is_some()
}

pub fn is_indexed(expr: &Expr) -> bool {
    matches!(expr, Expr::Index(_)) || place_base(expr).is_some_and(is_indexed)
}

pub fn root(place: &Expr) -> &Expr {
    place_base(place).map_or(place, root)
}

fn place_base(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Index(index) => Some(&index.expr),
        Expr::Field(field) => Some(&field.base),
        Expr::Paren(paren) => Some(&paren.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => Some(&unary.expr),
        _ => None,
    }
}

/// Whether storing a value in `place` runs no code, as in `_ = ..` and `(a, b.c) = ..`.
pub fn is_plain_place(place: &Expr) -> bool {
    match place {
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_plain_place),
        _ => matches!(place, Expr::Infer(_)) || is_name(place),
    }
}

/// A `PhantomData` of the type of `operand`, which is not evaluated for it.
///
/// The compiler checks the types of unreachable code, but not its moves and borrows. It does refuse a
/// reference to a field of a packed struct there, so this takes a pointer.
pub fn type_of(rt: &TokenStream, operand: &Expr) -> TokenStream {
    let place = addressable(operand);
    quote! {
        if true { #rt::PhantomData } else {
            #[allow(unreachable_code)]
            { #rt::unreachable(); #rt::type_of(&raw const #place) }
        }
    }
}

/// `operand` in a form whose address can be taken, even if it is a temporary or a constant.
fn addressable(operand: &Expr) -> TokenStream {
    match operand {
        Expr::Field(ExprField { base, member, .. }) => {
            let base = addressable(base);
            quote!(#base.#member)
        }
        Expr::Index(ExprIndex { expr: base, index, .. }) => {
            let base = addressable(base);
            quote!(#base[#index])
        }
        Expr::Paren(paren) => addressable(&paren.expr),
        // A closure then captures only the field, as it does without this.
        Expr::Unary(_) if is_place(operand) => quote!((#operand)),
        _ if is_variable(operand) => quote!(#operand),
        // A `&` before a `static mut` would get a warning.
        Expr::Path(name) if may_be_a_static(&name.path) => {
            quote!((*match #operand { ref __item => __item }))
        }
        _ => quote!((*&(#operand))),
    }
}
