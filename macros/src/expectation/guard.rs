//! Guards. A binding is a reference, but reads as the value wherever it is compared, cast, tested or
//! passed on, as it does in `matches!`. The runtime decides by the types.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{BinOp, Expr, ExprBinary, Macro, Pat, Type, UnOp};

use crate::code::tail::is_comparison;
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

    fn comparison(&self, ExprBinary { left, op, right, .. }: &ExprBinary) -> Option<TokenStream> {
        let rt = self.rt;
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
                self.expr(&mut binary.left);
                self.expr(&mut binary.right);
                if let Some(adapted) = self.comparison(binary) {
                    *expr = Expr::Verbatim(adapted);
                }
            }
            Expr::Cast(cast) if matches!(*cast.ty, Type::Path(_)) => self.condition(&mut cast.expr),
            Expr::Call(syn::ExprCall { func: callee, args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: callee, args, .. }) => {
                self.expr(callee);
                args.iter_mut().for_each(|argument| self.argument(argument));
            }
            _ => walk::children(self, expr),
        }
    }

    fn mac(&mut self, _: &mut Macro) {}
}
