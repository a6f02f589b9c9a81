//! One walk over a syntax tree for every rewrite.
//!
//! Items and types are never entered, since nothing in them runs as part of the code.

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, Item, Macro, Pat, Path, Result, Token, Type};

use super::arguments::split;
use super::embedded::{self, Change, Role};
use super::forwarded::{regrouped, ungroup};
use super::known_macros::{has_its_own_syntax, quotes_its_arguments};
use super::tokens::{is_punct, macro_name};
use super::{repair, source};
use crate::editor::emit_error;

pub trait Rewrite: Sized {
    /// Visits an expression. To go on into its parts, call `children`.
    fn expr(&mut self, expr: &mut Expr);

    fn block(&mut self, block: &mut Block) {
        statements(self, block);
    }

    fn mac(&mut self, mac: &mut Macro) {
        arguments(mac, &mut |argument| self.expr(argument));
    }

    fn pat(&mut self, pat: &mut Pat) {
        subpatterns(self, pat);
    }
}

pub fn children(rewrite: &mut impl Rewrite, expr: &mut Expr) {
    visit_mut::visit_expr_mut(&mut Walk(rewrite), expr);
}

pub fn statements(rewrite: &mut impl Rewrite, block: &mut Block) {
    visit_mut::visit_block_mut(&mut Walk(rewrite), block);
}

pub fn statement(rewrite: &mut impl Rewrite, statement: &mut syn::Stmt) {
    visit_mut::visit_stmt_mut(&mut Walk(rewrite), statement);
}

pub fn subpatterns(rewrite: &mut impl Rewrite, pat: &mut Pat) {
    visit_mut::visit_pat_mut(&mut Walk(rewrite), pat);
}

/// Parses an expression so that it can be rewritten and printed again. In the editor, it is
/// repaired if it does not parse.
pub fn expression(tokens: TokenStream) -> Result<Expr> {
    let mut expr = syn::parse2(tokens.clone()).or_else(|error| {
        emit_error(error)?;
        syn::parse2(repair::argument(tokens.clone()))
            .or(Ok::<Expr, syn::Error>(Expr::Verbatim(repair::left_to_the_editor(tokens))))
    })?;
    ungroup(&mut expr);
    Ok(expr)
}

/// Lets `change` rewrite each argument of `mac` that is an expression, or a list like `x; n`.
/// An argument that it leaves alone keeps its tokens, and so does all of a macro like `quote!`.
/// Returns the arguments that may hold code, but could not be parsed.
pub fn arguments(mac: &mut Macro, change: &mut dyn FnMut(&mut Expr)) -> TokenStream {
    if quotes_its_arguments(&macro_name(mac)) {
        return TokenStream::new();
    }
    let original = split(mac.tokens.clone());
    let (mut arguments, mut others, mut changed) = (original.clone(), TokenStream::new(), false);
    let parse =
        |tokens: TokenStream| Punctuated::<Expr, Token![;]>::parse_terminated.parse2(tokens);
    let mut unparsed = Vec::new();
    for (index, argument) in arguments.iter_mut().enumerate() {
        let ends_in_dot =
            argument.clone().into_iter().last().is_some_and(|last| is_punct(&last, '.'));
        let mut tokens = argument.clone();
        if ends_in_dot && repair::is_needed(&tokens) {
            tokens = repair::argument(tokens);
        }
        let Ok(mut parts) = parse(tokens) else {
            others.extend(argument.clone());
            unparsed.push(index);
            continue;
        };
        let before = parts.to_token_stream().to_string();
        for part in &mut parts {
            ungroup(part);
            change(part);
        }
        let after = parts.into_token_stream();
        if after.to_string() != before {
            (*argument, changed) = (after, true);
        }
    }
    if changed {
        unparsed.into_iter().for_each(|at| arguments[at] = regrouped(arguments[at].clone()));
        // An `assert!` without a message prints its condition. That must not be the rewritten one.
        let is_bare = original[1..].iter().all(TokenStream::is_empty);
        if is_bare && ["assert", "debug_assert", "prop_assert"].contains(&macro_name(mac).as_str())
        {
            let condition = source::text(original[0].clone());
            arguments.splice(1.., [quote!("assertion failed: {}", #condition)]);
        }
        mac.tokens = quote!(#(#arguments),*);
    }
    others
}

/// Like `arguments`, for a macro that is known to run them. This also reaches the expressions in a
/// syntax of its own, such as that of `json!` or `select!`.
pub fn running_arguments(mac: &mut Macro, change: Change<'_>) {
    if !has_its_own_syntax(&macro_name(mac)) {
        arguments(mac, &mut |argument| change(argument, Role::Operand));
    } else if let Some(rewritten) = embedded::rewrite(mac.tokens.clone(), change) {
        mac.tokens = rewritten;
    }
}

/// Hands each expression, block, macro and pattern that syn's visitor meets to a `Rewrite`.
struct Walk<'a, R>(&'a mut R);

impl<R: Rewrite> VisitMut for Walk<'_, R> {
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

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_path_mut(&mut self, _: &mut Path) {}

    fn visit_type_mut(&mut self, _: &mut Type) {}
}
