//! Guards. A binding is a reference, but reads as the value wherever it is compared, cast, tested,
//! an index or passed on, as it does in `matches!`. The runtime decides by the types.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{BinOp, Expr, ExprBinary, Macro, Pat, Type, UnOp};

use crate::code::tail::is_comparison;
use crate::syntax::tokens::{is_named, is_punct, macro_name};
use crate::syntax::walk::{self, Rewrite};

pub fn adapt(rt: &TokenStream, guard: &mut Expr, bindings: &[Ident]) {
    let mut unshadowed = Unshadowed(bindings.to_vec());
    unshadowed.expr(guard);
    Guard { rt, bindings: unshadowed.0 }.condition(guard);
}

/// Drops the names that the guard binds anew.
struct Unshadowed(Vec<Ident>);

impl Rewrite for Unshadowed {
    fn expr(&mut self, expr: &mut Expr) {
        walk::children(self, expr);
    }

    fn pat(&mut self, pattern: &mut Pat) {
        self.0.retain(|name| !matches!(&*pattern, Pat::Ident(new) if new.ident == *name));
        walk::subpatterns(self, pattern);
    }
}

struct Guard<'a> {
    rt: &'a TokenStream,
    bindings: Vec<Ident>,
}

impl Guard<'_> {
    /// If `expr` is a binding behind any `*` or `&`, how many more of the first it has.
    fn stars(&self, expr: &Expr) -> Option<isize> {
        match expr {
            Expr::Path(name) => {
                self.bindings.iter().any(|one| name.path.is_ident(one)).then_some(0)
            }
            Expr::Paren(paren) => self.stars(&paren.expr),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                Some(self.stars(&unary.expr)? + 1)
            }
            Expr::Reference(reference) => Some(self.stars(&reference.expr)? - 1),
            _ => None,
        }
    }

    /// Rewrites what must be a `bool` or a number.
    fn condition(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(_) if self.stars(expr).is_some() => *expr = Expr::Verbatim(quote!((*#expr))),
            Expr::Paren(paren) => self.condition(&mut paren.expr),
            _ => self.expr(expr),
        }
    }

    fn argument(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Paren(paren) => return self.argument(&mut paren.expr),
            Expr::Tuple(tuple) => {
                return tuple.elems.iter_mut().for_each(|part| self.argument(part))
            }
            _ => {}
        }
        let name = match &*expr {
            Expr::Reference(reference) => &*reference.expr,
            name => name,
        };
        let rt = self.rt;
        match name {
            Expr::Path(_) if self.stars(name).is_some() => {
                *expr = Expr::Verbatim(
                    quote!(#rt::passed(#rt::PhantomData, &#name, |__use| __use.argument())),
                );
            }
            _ => self.expr(expr),
        }
    }

    /// Whether `expr` is a tuple or a `Some` that holds a binding.
    fn is_built(&self, expr: &Expr) -> bool {
        let holds = |part: &Expr| self.stars(part) == Some(0) || self.is_built(part);
        match expr {
            Expr::Paren(paren) => self.is_built(&paren.expr),
            Expr::Tuple(tuple) => tuple.elems.iter().any(holds),
            Expr::Call(call) => is_named(&call.func, "Some") && call.args.iter().any(holds),
            _ => false,
        }
    }

    fn is_range_of_bindings(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Paren(paren) => self.is_range_of_bindings(&paren.expr),
            Expr::Range(range) => {
                range.start.iter().chain(&range.end).any(|end| self.stars(end) == Some(0))
            }
            _ => false,
        }
    }

    fn comparison(
        &mut self,
        ExprBinary { left, op, right, .. }: &mut ExprBinary,
    ) -> Option<TokenStream> {
        let rt = self.rt;
        // These compare only with their own type, so the other side tells what their parts must be.
        let is_left = self.is_built(left);
        if is_left || self.is_built(right) {
            let (built, other) = if is_left { (left, right) } else { (right, left) };
            self.argument(built);
            self.expr(other);
            let (built, op) = (quote!(#rt::like(__other, #built)), &*op);
            let compared =
                if is_left { quote!(#built #op *__other) } else { quote!(*__other #op #built) };
            return Some(quote!((match &(#other) { __other => #compared })));
        }
        self.expr(left);
        self.expr(right);
        let compared = match (self.stars(left), self.stars(right)) {
            (Some(these), other) if other.is_none_or(|those| these <= those) => {
                quote!(*#rt::beside(__left, __right).left() #op *__right)
            }
            (_, Some(_)) => quote!(*__left #op *#rt::beside(__right, __left).right()),
            _ => return None,
        };
        Some(quote!((match (&(#left), &(#right)) { (__left, __right) => #compared })))
    }
}

impl Rewrite for Guard<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.condition(&mut binary.left);
                self.condition(&mut binary.right);
            }
            Expr::Binary(binary) if is_comparison(binary) => {
                if let Some(adapted) = self.comparison(binary) {
                    *expr = Expr::Verbatim(adapted);
                }
            }
            Expr::Index(syn::ExprIndex { expr: items, index, .. }) => {
                self.expr(items);
                if let Expr::Range(syn::ExprRange { start, end, .. }) = &mut **index {
                    start.iter_mut().chain(end).for_each(|end| self.condition(end));
                } else if let Some(stars @ -1..=0) = self.stars(index) {
                    let (rt, index) =
                        (self.rt, if stars < 0 { quote!(*#index) } else { quote!(#index) });
                    let item = quote!(&(*__items)[#rt::beside(#index, __items).index()]);
                    *expr = Expr::Verbatim(quote!((*match &(#items) { __items => #item })));
                } else {
                    self.expr(index);
                }
            }
            Expr::Cast(cast) if matches!(*cast.ty, Type::Path(_)) => self.condition(&mut cast.expr),
            // A range of references asks for a reference, though its `contains` is generic.
            Expr::MethodCall(call) if self.is_range_of_bindings(&call.receiver) => {}
            Expr::Call(syn::ExprCall { func: callee, args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: callee, args, .. }) => {
                self.expr(callee);
                args.iter_mut().for_each(|argument| self.argument(argument));
            }
            _ => walk::children(self, expr),
        }
    }

    /// In `matches!(*inner, ..)`, the `*` is meant for a box.
    fn mac(&mut self, mac: &mut Macro) {
        let (rt, tokens) = (self.rt, Vec::from_iter(mac.tokens.clone()));
        if let [star, TokenTree::Ident(name), comma, rest @ ..] = &tokens[..] {
            let is_subject = is_punct(star, '*') && is_punct(comma, ',');
            if macro_name(mac) == "matches" && is_subject && self.bindings.contains(name) {
                mac.tokens = quote!(*#rt::ladder(#name).unboxed(), #(#rest)*);
            }
        }
    }
}
