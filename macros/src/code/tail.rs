//! The code's value: the expression that gives it, and how it is handed to the runtime.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::{BinOp, Block, Expr, ExprBinary, ExprBlock, Stmt, UnOp};

use super::flow::Flow;
use super::Purpose;
use crate::syntax::{is_named, is_punct, take};

/// Makes `code` end by handing its value to the runtime.
///
/// That happens inside the code's blocks, while their locals still exist. Only code with a
/// `return` has several values, which must first meet in one place.
pub fn finish(
    rt: &TokenStream,
    purpose: Purpose,
    span: Span,
    mut code: Expr,
    flow: &Flow<'_>,
) -> TokenStream {
    if let Expr::Block(ExprBlock { block, .. }) = &mut code {
        // The user had to write these braces, so `unused_braces` must not see them as theirs.
        block.brace_token = Default::default();
    }
    let has_locals = matches!(sole_expression(&mut code), Expr::Block(_));
    let tail = tail(&mut code);
    match tail {
        Expr::Binary(binary)
            if purpose == Purpose::Check && !flow.returns && is_comparison(binary) =>
        {
            *tail = Expr::Verbatim(comparison(rt, binary));
        }
        _ if is_indexed(tail) => {
            let method =
                if is_name(root(tail)) && !has_locals { quote!(read) } else { quote!(detach) };
            *tail = Expr::Verbatim(quote!(#rt::ladder(&#tail).#method()));
        }
        _ => {}
    }
    if flow.returns {
        return hand_over(rt, purpose, span, &quote!('__value: { #code }), flow);
    }
    let ending = hand_over(rt, purpose, span, &take(tail), flow);
    // The `let` drops the value's temporaries before the locals that they may borrow.
    *tail = Expr::Verbatim(if has_locals {
        quote!({ let __ending = #ending; __ending })
    } else {
        ending
    });
    code.into_token_stream()
}

fn hand_over(
    rt: &TokenStream,
    purpose: Purpose,
    span: Span,
    value: &dyn ToTokens,
    flow: &Flow<'_>,
) -> TokenStream {
    let Constructors { ok, err } = flow.constructors;
    let default_error = ok.then(|| quote!(.default_error()));
    let default_value = err.then(|| quote!(.default_value()));
    let split = if purpose == Purpose::Die {
        quote_spanned!(span=> split_shown)
    } else {
        quote_spanned!(span=> split)
    };
    let ending = quote!(#rt::offer(#value) #default_error #default_value .#split());
    if !purpose.keeps_error() {
        quote_spanned!(span=> #ending.view_borrowed().or_report())
    } else if flow.escapes() {
        quote!(#rt::Ok(#ending))
    } else {
        quote_spanned!(span=> #ending.view())
    }
}

/// `expr` without the parentheses or braces that hold nothing else.
pub fn sole_expression(expr: &mut Expr) -> &mut Expr {
    let is_wrapper = match &*expr {
        Expr::Paren(_) => true,
        Expr::Block(ExprBlock { block, label: None, .. }) => {
            matches!(block.stmts[..], [Stmt::Expr(_, None)])
        }
        _ => false,
    };
    if is_wrapper {
        sole_expression(inner_tail(expr).expect("a wrapper holds an expression"))
    } else {
        expr
    }
}

/// The expression that gives the code's value, inside any blocks.
fn tail(expr: &mut Expr) -> &mut Expr {
    if inner_tail(expr).is_some_and(|inner| !has_attribute(inner)) {
        tail(inner_tail(expr).expect("it was just found"))
    } else {
        expr
    }
}

fn inner_tail(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Paren(paren) => Some(&mut paren.expr),
        Expr::Block(ExprBlock { block, label: None, .. }) => match block.stmts.last_mut()? {
            Stmt::Expr(last, None) => Some(last),
            _ => None,
        },
        _ => None,
    }
}

/// A `#[cfg]` may remove the last expression of a block, so such a block is taken whole.
fn has_attribute(expr: &Expr) -> bool {
    expr.to_token_stream().into_iter().next().is_some_and(|first| is_punct(&first, '#'))
}

/// Whether the code's last statement is `something?`.
pub fn is_question_mark(code: &mut Expr) -> bool {
    match tail(code) {
        Expr::Block(block) => matches!(block.block.stmts.last(), Some(Stmt::Expr(Expr::Try(_), _))),
        last => matches!(last, Expr::Try(_)),
    }
}

/// Whether `expr` only refers to something, as `f`, `case.run` and `&f` do.
pub fn is_name(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) => true,
        Expr::Reference(reference) => is_name(&reference.expr),
        Expr::Index(_) => false,
        _ => place_base(expr).is_some_and(is_name),
    }
}

fn is_indexed(expr: &Expr) -> bool {
    matches!(expr, Expr::Index(_)) || place_base(expr).is_some_and(is_indexed)
}

fn root(place: &Expr) -> &Expr {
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

pub fn is_comparison(binary: &ExprBinary) -> bool {
    matches!(
        binary.op,
        BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
    )
}

/// A comparison that keeps its two sides for the report.
fn comparison(rt: &TokenStream, binary: &ExprBinary) -> TokenStream {
    let ExprBinary { left, op, right, .. } = binary;
    quote! {
        match (&(#left), &(#right)) {
            (__left, __right) => #rt::Comparison(if *__left #op *__right {
                #rt::None
            } else {
                #rt::Some((#rt::ladder(__left).shown(), #rt::ladder(__right).shown()))
            }),
        }
    }
}

/// Whether the code's value is anywhere a bare `Ok(..)` or `Err(..)`, which leaves a type open.
#[derive(Clone, Copy, Default)]
pub struct Constructors {
    ok: bool,
    err: bool,
}

impl Constructors {
    pub fn note(&mut self, value: &Expr) {
        match value {
            Expr::Call(call) => {
                self.ok |= is_named(&call.func, "Ok");
                self.err |= is_named(&call.func, "Err");
            }
            Expr::Paren(paren) => self.note(&paren.expr),
            Expr::Block(ExprBlock { block, .. }) | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
                self.note_block(block)
            }
            Expr::If(branch) => {
                self.note_block(&branch.then_branch);
                if let Some((_, otherwise)) = &branch.else_branch {
                    self.note(otherwise);
                }
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.note(&arm.body)),
            _ => {}
        }
    }

    fn note_block(&mut self, block: &Block) {
        if let Some(Stmt::Expr(last, None)) = block.stmts.last() {
            self.note(last);
        }
    }
}
