//! Code that only names a place, which is neither moved nor computed.

use syn::{Expr, UnOp};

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
        Expr::Reference(shared) if shared.mutability.is_none() => is_item_of_a_name(&shared.expr),
        _ => is_indexed(expr) && is_name(root(expr)),
    }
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
