//! One walk over a syntax tree for every rewrite.
//!
//! syn's visitor is generic and large, so it is compiled once, here, and the rewrites sit behind
//! `dyn`. Items and types are never entered: nothing in them runs as part of the code.

use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, Item, Macro, Pat, Path, Type};

use super::arguments;

pub trait Rewrite: Sized {
    /// Calls `children` to go deeper.
    fn expr(&mut self, expr: &mut Expr);

    fn block(&mut self, block: &mut Block) {
        statements(self, block);
    }

    fn mac(&mut self, mac: &mut Macro) {
        arguments::rewrite(mac, &mut |argument| self.expr(argument));
    }

    fn pat(&mut self, pat: &mut Pat) {
        subpatterns(self, pat);
    }
}

pub fn children(rewrite: &mut impl Rewrite, expr: &mut Expr) {
    visit_mut::visit_expr_mut(&mut Walk(&mut |node| dispatch(rewrite, node)), expr);
}

pub fn statements(rewrite: &mut impl Rewrite, block: &mut Block) {
    visit_mut::visit_block_mut(&mut Walk(&mut |node| dispatch(rewrite, node)), block);
}

pub fn statement(rewrite: &mut impl Rewrite, statement: &mut syn::Stmt) {
    visit_mut::visit_stmt_mut(&mut Walk(&mut |node| dispatch(rewrite, node)), statement);
}

pub fn subpatterns(rewrite: &mut impl Rewrite, pat: &mut Pat) {
    visit_mut::visit_pat_mut(&mut Walk(&mut |node| dispatch(rewrite, node)), pat);
}

enum Node<'a> {
    Expr(&'a mut Expr),
    Block(&'a mut Block),
    Macro(&'a mut Macro),
    Pat(&'a mut Pat),
}

fn dispatch(rewrite: &mut impl Rewrite, node: Node<'_>) {
    match node {
        Node::Expr(expr) => rewrite.expr(expr),
        Node::Block(block) => rewrite.block(block),
        Node::Macro(mac) => rewrite.mac(mac),
        Node::Pat(pat) => rewrite.pat(pat),
    }
}

struct Walk<'a>(&'a mut dyn FnMut(Node<'_>));

impl VisitMut for Walk<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.0(Node::Expr(expr));
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.0(Node::Block(block));
    }

    fn visit_macro_mut(&mut self, mac: &mut Macro) {
        self.0(Node::Macro(mac));
    }

    fn visit_pat_mut(&mut self, pat: &mut Pat) {
        self.0(Node::Pat(pat));
    }

    fn visit_attribute_mut(&mut self, _: &mut Attribute) {}

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_path_mut(&mut self, _: &mut Path) {}

    fn visit_type_mut(&mut self, _: &mut Type) {}
}
