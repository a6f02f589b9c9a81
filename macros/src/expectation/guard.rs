//! Rewriting a guard so that it reads as it does in `matches!`.
//!
//! A binding is a reference. Where it is compared, cast, tested, used as an index or passed to a
//! function, it is wrapped in a call with which the runtime picks the reference or the value by
//! type. Everything else stays as it is written.
//!
//! The result is still a tree, so that `code/comparison.rs` can then make it report its sides:
//!
//! ```text
//! n == limit                                                            // as it is written
//! (*coerce_operand(&n, /* the type of `limit` */).as_left_operand()) == limit    // after this module
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{BinOp, Block, Expr, ExprBinary, ExprUnary, Macro, Type, UnOp};

use super::bindings::InScope;
use crate::code::comparison::is_comparison;
use crate::code::place;
use crate::syntax::classify::Variant;
use crate::syntax::known_macros::Fact;
use crate::syntax::tokens::{is_punct, macro_name, parenthesized};
use crate::syntax::walk::Visit;

pub fn adapt(rt: &TokenStream, guard: &mut Expr, bindings: &[Ident]) {
    Guard { rt, bindings: bindings.to_vec() }.condition(guard);
}

struct Guard<'a> {
    rt: &'a TokenStream,
    bindings: Vec<Ident>,
}

impl InScope for Guard<'_> {
    fn bindings(&mut self) -> &mut Vec<Ident> {
        &mut self.bindings
    }
}

impl Guard<'_> {
    /// If `expr` is a binding behind any number of `*` and `&`, returns the number of `*` minus the
    /// number of `&`.
    fn deref_count(&self, expr: &Expr) -> Option<isize> {
        match expr {
            Expr::Path(name) => {
                self.bindings.iter().any(|one| name.path.is_ident(one)).then_some(0)
            }
            Expr::Paren(paren) => self.deref_count(&paren.expr),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                Some(self.deref_count(&unary.expr)? + 1)
            }
            Expr::Reference(reference) => Some(self.deref_count(&reference.expr)? - 1),
            _ => None,
        }
    }

    /// Rewrites an expression that must be a `bool` or a number, where a binding is always
    /// dereferenced.
    fn condition(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(_) if self.deref_count(expr).is_some() => {
                *expr = Expr::Verbatim(quote!((*#expr)))
            }
            Expr::Paren(paren) => self.condition(&mut paren.expr),
            _ => self.expr(expr),
        }
    }

    fn argument(&mut self, expr: &mut Expr) {
        let name = match expr {
            Expr::Paren(paren) => return self.argument(&mut paren.expr),
            Expr::Tuple(tuple) => {
                return tuple.elems.iter_mut().for_each(|part| self.argument(part))
            }
            Expr::Reference(reference) => &*reference.expr,
            _ => &*expr,
        };
        let rt = self.rt;
        match name {
            Expr::Path(_) if self.deref_count(name).is_some() => {
                *expr = Expr::Verbatim(
                    quote!(#rt::coerce_argument(#rt::PhantomData, &#name, |__use| __use.as_argument())),
                );
            }
            _ => self.expr(expr),
        }
    }

    /// Whether `expr` is a tuple or a `Some` that holds a binding.
    fn wraps_binding(&self, expr: &Expr) -> bool {
        let holds = |part: &Expr| self.deref_count(part) == Some(0) || self.wraps_binding(part);
        match expr {
            Expr::Paren(paren) => self.wraps_binding(&paren.expr),
            Expr::Tuple(tuple) => tuple.elems.iter().any(holds),
            Expr::Call(call) => {
                Variant::made_by_bare_name(expr) == Some(Variant::Some)
                    && call.args.iter().any(holds)
            }
            _ => false,
        }
    }

    fn is_range_of_bindings(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Paren(paren) => self.is_range_of_bindings(&paren.expr),
            Expr::Range(range) => {
                range.start.iter().chain(&range.end).any(|end| self.deref_count(end) == Some(0))
            }
            _ => false,
        }
    }

    /// Rewrites the operands in place, or returns a replacement for the whole comparison.
    fn comparison(&mut self, ExprBinary { left, op, right, .. }: &mut ExprBinary) -> Option<Expr> {
        let rt = self.rt;
        // A tuple or an `Option` compares only with its own type, so the other side tells whether a
        // binding in it must be a value or a reference.
        let is_left = self.wraps_binding(left);
        if is_left || self.wraps_binding(right) {
            let (wrapper, other) = if is_left { (left, right) } else { (right, left) };
            self.argument(wrapper);
            self.expr(other);
            let (wrapper, op) = (quote!(#rt::same_type_as(__other, #wrapper)), &*op);
            let compared =
                if is_left { quote!(#wrapper #op *__other) } else { quote!(*__other #op #wrapper) };
            let adapted = quote!((match &(#other) { __other => #compared }));
            // As a tree, its comparison can still be found and shown.
            return Some(syn::parse2(adapted.clone()).unwrap_or(Expr::Verbatim(adapted)));
        }
        self.expr(left);
        self.expr(right);
        let (side, other, method) = match (self.deref_count(left), self.deref_count(right)) {
            (Some(these), those) if those.is_none_or(|those| these <= those) => {
                (left, right, quote!(as_left_operand))
            }
            (_, Some(_)) => (right, left, quote!(as_right_operand)),
            _ => return None,
        };
        // The other operand stays as it is written, so that it is coerced and read as usual.
        let other_type = type_of(rt, other);
        **side = dereferenced(quote!(#rt::coerce_operand(&(#side), #other_type).#method()));
        None
    }
}

/// `(*pointer)`, as a tree in which a place can still be recognized.
fn dereferenced(pointer: TokenStream) -> Expr {
    let (op, expr) = (UnOp::Deref(Default::default()), Box::new(Expr::Verbatim(pointer)));
    parenthesized(Expr::Unary(ExprUnary { attrs: Vec::new(), op, expr }))
}

/// A `PhantomData` of the type of `operand`, which is not evaluated for it.
fn type_of(rt: &TokenStream, operand: &Expr) -> TokenStream {
    match Variant::made_by_bare_name(operand) {
        // The variant's content may be inferred from the binding, so its type cannot be asked for
        // here.
        Some(_) => quote!(#rt::PhantomData::<#rt::NoPointer>),
        None => place::type_of(rt, operand),
    }
}

impl Visit for Guard<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.condition(&mut binary.left);
                self.condition(&mut binary.right);
            }
            Expr::Binary(binary) if is_comparison(binary) => {
                if let Some(adapted) = self.comparison(binary) {
                    *expr = adapted;
                }
            }
            Expr::Index(syn::ExprIndex { expr: items, index, .. }) => {
                self.expr(items);
                if let Expr::Range(syn::ExprRange { start, end, .. }) = &mut **index {
                    start.iter_mut().chain(end).for_each(|end| self.condition(end));
                } else if let Some(deref_count @ -1..=0) = self.deref_count(index) {
                    let (rt, index) =
                        (self.rt, if deref_count < 0 { quote!(*#index) } else { quote!(#index) });
                    let item = quote!(&(*__items)[#rt::coerce_operand(#index, #rt::type_of(__items)).as_index()]);
                    *expr = dereferenced(quote!(match &(#items) { __items => #item }));
                } else {
                    self.expr(index);
                }
            }
            Expr::Cast(cast) if matches!(*cast.ty, Type::Path(_)) => self.condition(&mut cast.expr),
            // In `(from..to).contains(&at)` the range holds references, so `&at` is right as it is
            // written.
            Expr::MethodCall(call) if self.is_range_of_bindings(&call.receiver) => {}
            Expr::MethodCall(call) => {
                self.expr(&mut call.receiver);
                call.args.iter_mut().for_each(|argument| self.argument(argument));
            }
            Expr::Call(call) => {
                self.expr(&mut call.func);
                call.args.iter_mut().for_each(|argument| self.argument(argument));
            }
            _ => self.scoped_children(expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.scoped_block(block);
    }

    /// In `matches!(*inner, ..)`, the `*` is meant to go through a `Box`, if the binding refers to
    /// one.
    fn mac(&mut self, mac: &mut Macro) {
        let (rt, tokens) = (self.rt, Vec::from_iter(mac.tokens.clone()));
        if let [star, TokenTree::Ident(name), comma, rest @ ..] = &tokens[..] {
            let is_subject = is_punct(star, '*') && is_punct(comma, ',');
            if Fact::Matches.of(&macro_name(mac)) && is_subject && self.bindings.contains(name) {
                mac.tokens = quote!(*#rt::small_probe(#name).deref_if_boxed(), #(#rest)*);
            }
        }
    }
}
