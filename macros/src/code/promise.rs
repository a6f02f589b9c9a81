//! Code that ends in a `?` on every path promises an `Err`, as code whose value is a `Result` does.

use syn::{Expr, ExprBreak, ExprForLoop, ExprLoop, ExprReturn, ExprWhile, Local, Stmt};

use super::place::is_plain_place;
use super::tail::{block_ends, ends, End};

pub fn ends_in_question_mark(code: &mut Expr) -> bool {
    all_try(ends(code))
}

fn all_try(ends: Vec<End<'_>>) -> bool {
    !ends.is_empty() && ends.into_iter().all(is_try)
}

/// This goes on into a loop's body, and into whatever only stores a value or hands it on.
fn is_try(end: End<'_>) -> bool {
    match end {
        End::Value(Expr::Try(_)) => true,
        End::Value(
            Expr::ForLoop(ExprForLoop { body, .. })
            | Expr::While(ExprWhile { body, .. })
            | Expr::Loop(ExprLoop { body, .. }),
        ) => all_try(block_ends(body)),
        End::Value(
            Expr::Return(ExprReturn { expr: Some(value), .. })
            | Expr::Break(ExprBreak { expr: Some(value), .. }),
        ) => ends_in_question_mark(value),
        End::Value(Expr::Assign(store)) => {
            is_plain_place(&store.left) && ends_in_question_mark(&mut store.right)
        }
        End::Statement(Stmt::Expr(last, _)) => ends_in_question_mark(last),
        End::Statement(Stmt::Local(Local { init: Some(init), .. })) => {
            init.diverge.is_none() && ends_in_question_mark(&mut init.expr)
        }
        End::Value(_) | End::Statement(_) | End::Nothing => false,
    }
}
