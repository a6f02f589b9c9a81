//! Making a guard, a predicate or a check say which of its parts was false.
//!
//! The parts are the expressions that come last, split at each `&&`. `comparison` rewrites a part whose
//! sides are shown too.

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{BinOp, Expr, ExprBinary, Stmt};

use super::comparison::{is_comparison, with_sides_shown, would_repeat_an_assertion};
use super::tail::{self, Element, End};
use crate::editor::for_compiler;
use crate::syntax::source;
use crate::syntax::tokens::{parenthesized, take};

/// Whether `expr` is a comparison or an `&&`, which is a `bool` whatever its operands are.
pub fn is_bool(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(binary) if is_comparison(binary) || matches!(binary.op, BinOp::And(_)))
}

/// Lets `rewrite` change the operands in `condition`, and then makes it report its parts as they were
/// written. `rewrite` must leave as many parts as it finds.
pub fn report_parts<R>(
    rt: &TokenStream,
    condition: &mut Expr,
    rewrite: impl FnOnce(&mut Expr) -> R,
) -> R {
    let mut written: Vec<Option<ShownPart>> =
        for_compiler(|| links(condition, false).iter().map(ShownPart::of).collect());
    if let [Some(whole @ ShownPart { shows_sides: true, .. })] = &mut written[..] {
        whole.source.clear();
    }
    let result = rewrite(condition);
    if written.iter().any(Option::is_some) {
        let links = links(condition, false);
        assert_eq!(links.len(), written.len(), "a rewrite keeps the parts of a condition");
        for (link, written) in links.into_iter().zip(written) {
            written.into_iter().for_each(|written| written.report(rt, link.expr));
        }
    }
    // `assert!` does not warn of parentheses or braces around all of its condition.
    if for_compiler(|| matches!(condition, Expr::Paren(_) | Expr::Block(_))) {
        *condition = parenthesized(take(condition));
    }
    result
}

/// One part of a condition.
struct Link<'a> {
    expr: &'a mut Expr,
    /// Whether it is an operand of an `&&`.
    is_in_chain: bool,
    is_in_unsafe: bool,
}

fn links(condition: &mut Expr, is_in_unsafe: bool) -> Vec<Link<'_>> {
    let is_in_unsafe = is_in_unsafe || matches!(condition, Expr::Unsafe(_));
    let of_branch = |element| match element {
        Element::LastBlock(block) => {
            match tail::last_statement(block).map(|at| &mut block.stmts[at]) {
                Some(Stmt::Expr(value, None)) => links(value, is_in_unsafe),
                _ => Vec::new(),
            }
        }
        Element::Last(last) => links(last, is_in_unsafe),
        Element::Head(_) | Element::Pattern(_) | Element::NoElse => Vec::new(),
    };
    match tail::elements(condition).map_err(chain) {
        Ok(elements) => elements.into_iter().flat_map(of_branch).collect(),
        Err(all) => {
            let is_in_chain = all.len() > 1;
            all.into_iter().map(|expr| Link { expr, is_in_chain, is_in_unsafe }).collect()
        }
    }
}

/// The operands of `a && (b && c)`, or else `expr` itself.
pub fn chain(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Binary(ExprBinary { left, op: BinOp::And(_), right, .. }) => {
            let mut links = chain(left);
            links.extend(chain(right));
            links
        }
        Expr::Paren(paren) => chain(&mut paren.expr),
        _ => vec![expr],
    }
}

/// A part that is reported, as the user wrote it.
struct ShownPart {
    source: String,
    shows_sides: bool,
}

impl ShownPart {
    fn of(link: &Link<'_>) -> Option<ShownPart> {
        // In `unsafe` code, a reference that the user did not write might be unsound.
        let shows_sides = match &*link.expr {
            Expr::Binary(binary) if is_comparison(binary) => {
                !link.is_in_unsafe && !would_repeat_an_assertion(binary)
            }
            Expr::Let(_) => return None,
            _ if link.is_in_chain => false,
            _ => return None,
        };
        let source = source::text(link.expr.to_token_stream());
        // A `#[cfg]` may remove it.
        (!source.starts_with('#')).then_some(ShownPart { source, shows_sides })
    }

    fn report(&self, rt: &TokenStream, part: &mut Expr) {
        let source = &self.source;
        if !self.shows_sides {
            return *part = Expr::Verbatim(quote!(#rt::tested((#part), #source)));
        }
        // A guard may have moved the comparison into a `match`.
        for end in tail::ends(part) {
            let End::Value(value) = end else { continue };
            if let Expr::Binary(binary) = value {
                *value = Expr::Verbatim(with_sides_shown(rt, binary, source));
            }
        }
    }
}
