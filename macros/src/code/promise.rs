//! Code whose last step ends in a `?` on every path promises an `Err`, as code whose value is a `Result`
//! does.

use syn::{Block, Expr, ExprForLoop, ExprLoop, ExprWhile, Local, Stmt};

use super::steps::{is_step, last_step, passed_on};
use super::tail::{self, Element};

pub fn ends_in_question_mark(code: &mut Expr) -> bool {
    let element_does = |element| match element {
        Element::Head(_) | Element::Pattern(_) => None,
        Element::LastBlock(block) => Some(block_does(block)),
        Element::Last(last) => Some(ends_in_question_mark(last)),
        Element::NoElse => Some(false),
    };
    match tail::elements(code) {
        Ok(elements) => all(elements.into_iter().filter_map(element_does)),
        Err(Expr::Try(_)) => true,
        Err(
            Expr::ForLoop(ExprForLoop { body, .. })
            | Expr::While(ExprWhile { body, .. })
            | Expr::Loop(ExprLoop { body, .. }),
        ) => block_does(body),
        Err(other) => {
            let steps = passed_on(other).into_iter().flatten().filter(|operand| is_step(operand));
            all(steps.map(ends_in_question_mark))
        }
    }
}

fn block_does(block: &mut Block) -> bool {
    match last_step(block).map(|last| &mut block.stmts[last]) {
        Some(Stmt::Expr(last, _)) => ends_in_question_mark(last),
        Some(Stmt::Local(Local { init: Some(init), .. })) => {
            init.diverge.is_none() && ends_in_question_mark(&mut init.expr)
        }
        _ => false,
    }
}

/// Whether there is an answer, and each is yes.
fn all(answers: impl Iterator<Item = bool>) -> bool {
    answers.reduce(|first, second| first && second).unwrap_or(false)
}
