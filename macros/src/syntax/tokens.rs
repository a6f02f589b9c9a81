//! Small questions about tokens and names.

use std::mem;

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::{
    parse_quote_spanned, Block, Expr, ExprBlock, ExprField, ExprLit, ExprMacro, ExprParen,
    ExprTuple, Lit, LitStr, Macro, Stmt,
};

use super::spans::first_span;
use crate::editor::is_editor;

/// Removes the invisible group around an `$x:expr` that a `macro_rules!` has forwarded.
/// rust-analyzer uses parentheses instead.
pub fn unwrap_forwarded(tokens: TokenStream) -> TokenStream {
    let is_forwarded = |delimiter: Delimiter, inner: TokenStream| match delimiter {
        Delimiter::Parenthesis => {
            is_editor() && syn::parse2::<ExprTuple>(quote!((#inner))).is_err()
        }
        _ => delimiter == Delimiter::None,
    };
    let mut trees = tokens.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Group(group)), None)
            if is_forwarded(group.delimiter(), group.stream()) =>
        {
            unwrap_forwarded(group.stream())
        }
        _ => tokens,
    }
}

/// Whether `tokens` may be a fragment that a `macro_rules!` has forwarded. rust-analyzer leaves no
/// sign of that around a type.
pub fn may_be_forwarded(tokens: &TokenStream) -> bool {
    is_editor() || tokens.clone().into_iter().all(|token| is_invisible_group(&token))
}

/// Reads `tokens` as `name(inner)`, dropping a trailing comma from `inner`.
pub fn split_call(tokens: &TokenStream) -> Option<(String, TokenStream)> {
    let trees: Vec<TokenTree> = unwrap_forwarded(tokens.clone()).into_iter().collect();
    let [TokenTree::Ident(name), TokenTree::Group(group)] = &trees[..] else { return None };
    let mut inner: Vec<TokenTree> = group.stream().into_iter().collect();
    if inner.last().is_some_and(|last| is_punct(last, ',')) {
        inner.pop();
    }
    (group.delimiter() == Delimiter::Parenthesis)
        .then(|| (name.to_string(), inner.into_iter().collect()))
}

pub fn string_literal(expr: &Expr) -> Option<&LitStr> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

/// Whether a `-` after `tokens` would be a subtraction, and a `[` an index.
pub fn ends_in_operand(tokens: &[TokenTree]) -> bool {
    tokens.last().is_some_and(|last| match last {
        TokenTree::Punct(_) => is_punct(last, '?'),
        TokenTree::Ident(word) => !is_operator_keyword(&word.to_string()),
        TokenTree::Group(_) | TokenTree::Literal(_) => true,
    })
}

pub fn with_contents(group: &Group, contents: TokenStream) -> Group {
    let mut changed = Group::new(group.delimiter(), contents);
    changed.set_span(group.span());
    changed
}

pub fn is_invisible_group(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == wanted)
}

/// Whether an operand starts after `word`, so that a bracket is no call and an operator is unary.
#[rustfmt::skip]
pub fn is_operator_keyword(word: &str) -> bool {
    ["as", "async", "break", "else", "for", "if", "in", "let", "match", "move", "mut", "return", "while"].contains(&word)
}

/// Whether `test` is true of any token, at any depth.
pub fn any_token(tokens: TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| {
        test(&token) || matches!(&token, TokenTree::Group(group) if any_token(group.stream(), test))
    })
}

/// Whether `tokens` hold a `name!` of which `test` is true, at any depth.
pub fn calls_macro(tokens: TokenStream, test: &dyn Fn(&str) -> bool) -> bool {
    let tokens = Vec::from_iter(tokens);
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Ident(name), bang, ..] => is_punct(bang, '!') && test(&name.to_string()),
        [TokenTree::Group(group), ..] => calls_macro(group.stream(), test),
        _ => false,
    })
}

/// Whether `tokens` end in a `name!` of which `test` is true.
pub fn ends_in_macro(tokens: &[TokenTree], test: &dyn Fn(&str) -> bool) -> bool {
    matches!(tokens, [.., TokenTree::Ident(name), bang] if is_punct(bang, '!') && test(&name.to_string()))
}

/// Whether `expr` is the single identifier `name`.
pub fn is_named(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident(name))
}

/// The macro's name, without its path.
pub fn macro_name(mac: &Macro) -> String {
    mac.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

/// A statement that no later rewrite needs to look into, and so is not parsed.
pub fn unparsed(tokens: TokenStream) -> Stmt {
    Stmt::Expr(Expr::Verbatim(tokens), Some(Default::default()))
}

/// A final `name! { .. }` is parsed as a statement, although it gives the value of its block.
pub fn as_value(statement: Stmt, is_final: bool) -> Stmt {
    match statement {
        Stmt::Macro(call) if is_final && call.semi_token.is_none() => {
            Stmt::Expr(Expr::Macro(ExprMacro { attrs: call.attrs, mac: call.mac }), None)
        }
        other => other,
    }
}

pub fn block(stmts: Vec<Stmt>) -> Expr {
    let block = Block { brace_token: Default::default(), stmts };
    Expr::Block(ExprBlock { attrs: Vec::new(), label: None, block })
}

/// `expr` in parentheses of the macro's own, which no lint calls unnecessary.
pub fn parenthesized(expr: Expr) -> Expr {
    Expr::Paren(ExprParen {
        attrs: Vec::new(),
        paren_token: Default::default(),
        expr: Box::new(expr),
    })
}

/// `(before, value, after).1`. Unlike a block or a call, this keeps the temporaries of `value` for as long
/// as they were kept, and forces no expected type on it.
///
/// It has the span of `value`, and so its edition, which a `let` chain needs.
pub fn between(before: TokenStream, value: Expr, after: TokenStream) -> Expr {
    let span = first_span(&value);
    let mut whole: ExprField = parse_quote_spanned!(span=> (_,).1);
    if let Expr::Tuple(tuple) = &mut *whole.base {
        tuple.elems = [Expr::Verbatim(before), value, Expr::Verbatim(after)].into_iter().collect();
    }
    Expr::Field(whole)
}

pub fn take(expr: &mut Expr) -> Expr {
    mem::replace(expr, Expr::PLACEHOLDER)
}

/// The literal `0`, which `dispatch/tie_breaker.rs` in the runtime explains. Written out in `quote!`, it would
/// be slow, since that has the compiler parse it.
#[derive(Clone, Copy)]
pub struct TieBreaker;

impl ToTokens for TieBreaker {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::u8_unsuffixed(0).to_tokens(tokens);
    }
}
