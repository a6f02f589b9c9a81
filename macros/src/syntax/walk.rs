//! One walk over a syntax tree, for every search and every rewrite.
//!
//! Items, types and an array's length are never entered, since nothing in them runs as part of the code.

use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, GenericArgument, Item, Macro, Pat, Path, Type};

pub trait Visit: Sized {
    /// Visits an expression. To go on into its parts, call `children`.
    fn expr(&mut self, expr: &mut Expr);

    fn block(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(&mut Walk(self), block);
    }

    /// Visits a macro call. To go on into its arguments, call `parse::arguments`.
    fn mac(&mut self, _: &mut Macro) {}

    fn pat(&mut self, pat: &mut Pat) {
        subpatterns(self, pat);
    }
}

pub fn children(visitor: &mut impl Visit, expr: &mut Expr) {
    match expr {
        Expr::Repeat(array) => visitor.expr(&mut array.expr),
        _ => visit_mut::visit_expr_mut(&mut Walk(visitor), expr),
    }
}

pub fn statement(visitor: &mut impl Visit, statement: &mut syn::Stmt) {
    visit_mut::visit_stmt_mut(&mut Walk(visitor), statement);
}

pub fn subpatterns(visitor: &mut impl Visit, pat: &mut Pat) {
    visit_mut::visit_pat_mut(&mut Walk(visitor), pat);
}

/// Calls `visit` on `pat`, and on each pattern inside it.
pub fn each_pattern(pat: &mut Pat, visit: &mut dyn FnMut(&mut Pat)) {
    EachPattern(visit).pat(pat);
}

struct EachPattern<'a>(&'a mut dyn FnMut(&mut Pat));

impl Visit for EachPattern<'_> {
    fn expr(&mut self, _: &mut Expr) {}

    fn pat(&mut self, pat: &mut Pat) {
        self.0(pat);
        subpatterns(self, pat);
    }
}

/// Hands each expression, block, macro and pattern that syn's visitor meets to a `Visit`.
struct Walk<'a, R>(&'a mut R);

impl<R: Visit> VisitMut for Walk<'_, R> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.0.expr(expr);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.0.block(block);
    }

    fn visit_macro_mut(&mut self, mac: &mut Macro) {
        self.0.mac(mac);
    }

    fn visit_pat_mut(&mut self, pat: &mut Pat) {
        self.0.pat(pat);
    }

    fn visit_attribute_mut(&mut self, _: &mut Attribute) {}

    fn visit_generic_argument_mut(&mut self, _: &mut GenericArgument) {}

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_path_mut(&mut self, _: &mut Path) {}

    fn visit_type_mut(&mut self, _: &mut Type) {}
}
