//! Making a guard, a predicate or a check say which of its parts was false, and what that compared.
//!
//! The parts are the expressions that come last, split at each `&&`. `dispatch/compare.rs` in the
//! runtime shows what a comparison becomes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, ToTokens};
use syn::{BinOp, Expr, ExprBinary};

use super::place::{is_constant, is_name, is_place, root, type_of};
use super::tail::{ends, End};
use crate::editor::for_compiler;
use crate::syntax::source;
use crate::syntax::tokens::{any_token, is_word};

pub fn is_comparison(binary: &ExprBinary) -> bool {
    method_of(binary).is_some()
}

/// The method of `PartialEq` or `PartialOrd` that a comparison calls.
fn method_of(binary: &ExprBinary) -> Option<&'static str> {
    Some(match binary.op {
        BinOp::Eq(_) => "eq",
        BinOp::Ne(_) => "ne",
        BinOp::Lt(_) => "lt",
        BinOp::Le(_) => "le",
        BinOp::Gt(_) => "gt",
        BinOp::Ge(_) => "ge",
        _ => return None,
    })
}

/// Whether `expr` is a comparison or an `&&`, which is a `bool` whatever its operands are.
pub fn is_bool(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(binary) if is_comparison(binary) || matches!(binary.op, BinOp::And(_)))
}

/// Lets `rewrite` change the operands in `condition`, and then makes it report its parts as they were
/// written.
pub fn report_parts<R>(
    rt: &TokenStream,
    condition: &mut Expr,
    rewrite: impl FnOnce(&mut Expr) -> R,
) -> R {
    let describe = |(part, is_in_chain): (&mut Expr, bool)| Written::of(part, is_in_chain);
    let mut written: Vec<Option<Written>> =
        for_compiler(|| parts(condition).into_iter().map(describe).collect());
    if let [Some(whole)] = &mut written[..] {
        whole.source.clear();
    }
    let result = rewrite(condition);
    for ((part, _), written) in parts(condition).into_iter().zip(written) {
        written.into_iter().for_each(|written| written.report(rt, part));
    }
    result
}

/// Each part, and whether it is an operand of an `&&`.
fn parts(condition: &mut Expr) -> Vec<(&mut Expr, bool)> {
    let values = ends(condition).into_iter().filter_map(|end| match end {
        End::Value(value) => Some(chain(value)),
        End::Statement(_) | End::Nothing => None,
    });
    values
        .flat_map(|links| {
            let is_chain = links.len() > 1;
            links.into_iter().map(move |link| (link, is_chain))
        })
        .collect()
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
struct Written {
    source: String,
    is_comparison: bool,
}

impl Written {
    fn of(part: &Expr, is_in_chain: bool) -> Option<Written> {
        let is_comparison = matches!(part, Expr::Binary(binary) if is_comparison(binary));
        let is_reported = is_comparison || (is_in_chain && !matches!(part, Expr::Let(_)));
        let source = is_reported.then(|| source::text(part.to_token_stream()))?;
        // A `#[cfg]` may remove it.
        (!source.starts_with('#')).then_some(Written { source, is_comparison })
    }

    fn report(&self, rt: &TokenStream, part: &mut Expr) {
        let source = &self.source;
        if !self.is_comparison {
            return *part = Expr::Verbatim(quote!(#rt::tested(#part, #source)));
        }
        // A guard may have moved the comparison into a `match`.
        for end in ends(part) {
            let End::Value(value) = end else { continue };
            if let Expr::Binary(binary) = value {
                *value = Expr::Verbatim(comparison(rt, binary, source));
            }
        }
    }
}

fn comparison(rt: &TokenStream, binary: &ExprBinary, source: &str) -> TokenStream {
    let ExprBinary { left, op, right, .. } = binary;
    let may_change =
        |name: String| any_token(right.to_token_stream(), &|token| is_word(token, &name));
    let may_change = is_place(left) && may_change(root(left).to_token_stream().to_string());
    let copies = [may_change || may_be_packed(left), may_be_packed(right)];
    let left = operand(rt, left, copies[0]);
    let whole = match method_of(binary).filter(|_| !may_be_a_place(right)) {
        Some(method) => {
            let method = Ident::new(method, Span::call_site());
            quote!(#rt::#method(#left, #right, 0, 0, #source))
        }
        None => {
            let (right, is_equality) = (operand(rt, right, copies[1]), matches!(op, BinOp::Eq(_)));
            quote!(match (#left, #right) {
                (__left, __right) => #rt::compared(*__left #op *__right, __left, __right, 0, 0, #source, #is_equality),
            })
        }
    };
    if copies.contains(&true) {
        return quote!(({ use #rt::CopyOrBorrow as _; let __result = #whole; __result }));
    }
    quote!((#whole))
}

/// A reference to the value of `side`. With `copies`, it is to a copy if one can be made.
fn operand(rt: &TokenStream, side: &Expr, copies: bool) -> TokenStream {
    if !copies {
        return quote!(&(#side));
    }
    // A variable may be borrowed here, so its branch need not be unreachable, which costs more to compile.
    let side_type = if is_name(side) && !is_constant(root(side)) {
        quote!(if false { #rt::type_of(&raw const #side) } else { #rt::PhantomData })
    } else {
        type_of(rt, side)
    };
    quote!(#rt::as_operand(#side_type, &(#side).test_exception_operand()))
}

fn may_be_packed(side: &Expr) -> bool {
    match side {
        Expr::Paren(paren) => may_be_packed(&paren.expr),
        Expr::Index(item) => may_be_packed(&item.expr),
        _ => matches!(side, Expr::Field(_)),
    }
}

/// Rewritten tokens and a macro may stand for a place, which must not be moved.
fn may_be_a_place(side: &Expr) -> bool {
    match side {
        Expr::Paren(paren) => may_be_a_place(&paren.expr),
        _ => is_place(side) || matches!(side, Expr::Macro(_) | Expr::Verbatim(_)),
    }
}
