//! What counts as a step of the code, and which step is the last.

use syn::{Block, Expr, Stmt};

use super::place::is_plain_place;
use crate::syntax::classify::{called_name, number, starts_upper, Variant};

/// False if `expr` runs nothing, as `Ok(())`, a variable and a literal do.
pub fn is_step(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) | Expr::Lit(_) | Expr::Continue(_) => false,
        Expr::Call(call) if Variant::made_by(expr) == Some(Variant::Ok) => {
            call.args.iter().any(is_step)
        }
        Expr::Tuple(tuple) => tuple.elems.iter().any(is_step),
        Expr::Paren(syn::ExprParen { expr: inner, .. })
        | Expr::Reference(syn::ExprReference { expr: inner, .. }) => is_step(inner),
        Expr::Return(syn::ExprReturn { expr: value, .. })
        | Expr::Break(syn::ExprBreak { expr: value, .. }) => value.as_deref().is_some_and(is_step),
        Expr::Block(inner) => last_step(&inner.block).is_some(),
        // This is how syn reads a `;` that ends nothing.
        Expr::Verbatim(tokens) => !tokens.is_empty(),
        _ => number(expr).is_none(),
    }
}

pub fn is_step_statement(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(expr, _) => is_step(expr),
        Stmt::Item(_) => false,
        Stmt::Local(_) | Stmt::Macro(_) => true,
    }
}

/// The index of the last statement that is a step.
pub fn last_step(block: &Block) -> Option<usize> {
    block.stmts.iter().rposition(is_step_statement)
}

/// The operands of `expr`, if it only stores, wraps or discards them, as `_ = x`, `Ok(x)` and `drop(x)` do.
pub fn passed_on(expr: &mut Expr) -> Option<Vec<&mut Expr>> {
    let is_no_real_call = called_name(expr).is_some_and(|name| {
        starts_upper(name) || ["drop", "forget", "black_box"].iter().any(|known| name == known)
    });
    Some(match expr {
        Expr::Call(call) if is_no_real_call => call.args.iter_mut().collect(),
        Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
            elems.iter_mut().collect()
        }
        Expr::Struct(all) => all.fields.iter_mut().map(|field| &mut field.expr).collect(),
        // An index on the left is evaluated after the right side, and may panic.
        Expr::Assign(store) if is_plain_place(&store.left) => vec![&mut store.right],
        Expr::Return(syn::ExprReturn { expr: Some(inner), .. })
        | Expr::Break(syn::ExprBreak { expr: Some(inner), .. })
        | Expr::Reference(syn::ExprReference { expr: inner, .. })
        | Expr::Cast(syn::ExprCast { expr: inner, .. })
        | Expr::Field(syn::ExprField { base: inner, .. }) => vec![inner],
        _ => return None,
    })
}
