//! The closures and async blocks inside the code, which have a control flow of their own.

use syn::Expr;

/// Whether a `?` or a `return` in `expr` leaves only `expr`, and not the code around it.
pub fn has_own_flow(expr: &Expr) -> bool {
    matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) | Expr::TryBlock(_))
}

/// The closure or async block in `(|| ..)()` or `async { .. }.await`, which runs on the spot.
pub fn run_at_once(expr: &mut Expr) -> Option<&mut Expr> {
    let mut inner = match expr {
        Expr::Await(awaited) => &mut *awaited.base,
        Expr::Call(call) if call.args.is_empty() => &mut *call.func,
        _ => return None,
    };
    while let Expr::Paren(paren) = inner {
        inner = &mut paren.expr;
    }
    matches!(inner, Expr::Closure(_) | Expr::Async(_)).then_some(inner)
}
