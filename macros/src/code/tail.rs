//! Which parts of an expression come last, through blocks, `if`, `match` and `unsafe`.

use quote::ToTokens;
use syn::{Block, Expr, ExprBlock, ExprUnsafe, Pat, Stmt};

use crate::syntax::tokens::is_punct;

/// What stands directly in an expression that only groups or branches, such as an `if` or a block.
pub enum Element<'a> {
    /// A condition or a scrutinee, after which a branch runs.
    Head(&'a mut Expr),
    /// The pattern of an arm, with its guard.
    Pattern(&'a mut Pat),
    /// A block after which nothing in the expression runs.
    LastBlock(&'a mut Block),
    Last(&'a mut Expr),
    /// The way past an `if` that has no `else`.
    NoElse,
}

/// The elements of `expr` in the order in which they are written, or else `expr` itself, if it does more
/// than group or branch.
pub fn elements(expr: &mut Expr) -> Result<Vec<Element<'_>>, &mut Expr> {
    Ok(match expr {
        Expr::Paren(paren) => vec![Element::Last(&mut paren.expr)],
        Expr::Block(ExprBlock { block, .. }) | Expr::Unsafe(ExprUnsafe { block, .. }) => {
            vec![Element::LastBlock(block)]
        }
        Expr::If(branch) => vec![
            Element::Head(&mut branch.cond),
            Element::LastBlock(&mut branch.then_branch),
            branch.else_branch.as_mut().map_or(Element::NoElse, |(_, other)| Element::Last(other)),
        ],
        Expr::Match(choice) => {
            let arms = choice.arms.iter_mut();
            let arms =
                arms.flat_map(|arm| [Element::Pattern(&mut arm.pat), Element::Last(&mut arm.body)]);
            [Element::Head(&mut choice.expr)].into_iter().chain(arms).collect()
        }
        other => return Err(other),
    })
}

/// How one path through an expression ends.
pub enum End<'a> {
    Value(&'a mut Expr),
    /// In a `let`, a macro call, or an expression with a `;`.
    Statement(&'a mut Stmt),
    Nothing,
}

/// The end of each path through `expr`.
pub fn ends(expr: &mut Expr) -> Vec<End<'_>> {
    let ends_of = |element| match element {
        Element::Head(_) | Element::Pattern(_) => Vec::new(),
        Element::LastBlock(block) => block_ends(block),
        Element::Last(last) => ends(last),
        Element::NoElse => vec![End::Nothing],
    };
    match elements(expr) {
        Ok(elements) => elements.into_iter().flat_map(ends_of).collect(),
        Err(value) => vec![End::Value(value)],
    }
}

fn block_ends(block: &mut Block) -> Vec<End<'_>> {
    match last_statement(block).map(|last| &mut block.stmts[last]) {
        Some(Stmt::Expr(value, None)) => ends(value),
        last => vec![last.map_or(End::Nothing, End::Statement)],
    }
}

/// The place of the last statement that runs. An item does not.
pub fn last_statement(block: &Block) -> Option<usize> {
    block.stmts.iter().rposition(|statement| !matches!(statement, Stmt::Item(_)))
}

/// `expr` without the parentheses or braces that hold nothing else.
pub fn sole_expression(expr: &mut Expr) -> &mut Expr {
    inside(expr, |before, _| before.is_empty())
}

/// The expression that gives the value of `expr` without a branch. A `#[cfg]` may remove the last one
/// of a block, so such a block is taken whole.
pub fn only_value(expr: &mut Expr) -> &mut Expr {
    inside(expr, |_, last| !last.to_token_stream().into_iter().take(1).any(|at| is_punct(&at, '#')))
}

/// Goes into parentheses, and to the value of each block of which `enters` is true.
fn inside(expr: &mut Expr, enters: fn(&[Stmt], &Expr) -> bool) -> &mut Expr {
    let goes_on = match &*expr {
        Expr::Paren(paren) => enters(&[], &paren.expr),
        Expr::Block(ExprBlock { block, label: None, .. }) => {
            matches!(&block.stmts[..], [before @ .., Stmt::Expr(last, None)] if enters(before, last))
        }
        _ => false,
    };
    match (goes_on, expr) {
        (true, Expr::Paren(paren)) => inside(&mut paren.expr, enters),
        (true, Expr::Block(ExprBlock { block, .. })) => match block.stmts.last_mut() {
            Some(Stmt::Expr(last, _)) => inside(last, enters),
            _ => unreachable!("the block has a value"),
        },
        (_, expr) => expr,
    }
}
