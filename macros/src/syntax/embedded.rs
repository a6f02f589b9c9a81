//! The expressions in a macro that has a syntax of its own.
//!
//! ```text
//! select! { message = EXPRESSION => ARM }     json!({ "key": EXPRESSION })     Some(n) if EXPRESSION
//! ```
//!
//! An expression is looked for at the start, and after each `if` and punctuation mark that is no part
//! of one. A pattern or a key may be read as an expression too, which does no harm, since what is
//! not rewritten keeps its tokens.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{token, Expr, Result};

use super::forwarded::ungroup;
use super::tokens::{is_punct, is_word};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It comes after a `=>`.
    Arm,
    Operand,
}

pub type Change<'a> = &'a mut dyn FnMut(&mut Expr, Role);

/// Lets `change` rewrite each expression in `tokens`. Returns `None` if they stay as they are.
pub fn rewrite(tokens: TokenStream, change: Change<'_>) -> Option<TokenStream> {
    let parser = |input: ParseStream<'_>| rewrite_all(input, change);
    parser.parse2(tokens).ok()?
}

fn rewrite_all(input: ParseStream<'_>, change: Change<'_>) -> Result<Option<TokenStream>> {
    let (mut output, mut changed) = (Vec::<TokenTree>::new(), false);
    while !input.is_empty() {
        if let Some((mut expr, written)) = role_after(&output).and_then(|role| read(input, role)) {
            let before = expr.to_token_stream().to_string();
            ungroup(&mut expr);
            change(&mut expr, role_after(&output).unwrap_or(Role::Operand));
            let is_same = expr.to_token_stream().to_string() == before;
            output.extend(if is_same { written } else { expr.into_token_stream() });
            changed |= !is_same;
            continue;
        }
        let mut token: TokenTree = input.parse()?;
        if let TokenTree::Group(group) = &token {
            if let Some(inner) = rewrite(group.stream(), change) {
                let mut rewritten = Group::new(group.delimiter(), inner);
                rewritten.set_span(group.span());
                (token, changed) = (rewritten.into(), true);
            }
        }
        output.push(token);
    }
    Ok(changed.then(|| output.into_iter().collect()))
}

/// What an expression would be if it came after these tokens. `None` if none can start there.
fn role_after(earlier: &[TokenTree]) -> Option<Role> {
    match earlier {
        [.., first, second] if is_punct(first, '=') && is_punct(second, '>') => Some(Role::Arm),
        [] | [.., TokenTree::Punct(_)] => Some(Role::Operand),
        [.., last] => is_word(last, "if").then_some(Role::Operand),
    }
}

/// Consumes an expression, and gives its tokens too.
fn read(input: ParseStream<'_>, role: Role) -> Option<(Expr, TokenStream)> {
    let end = input.fork();
    // An arm in braces needs no comma, so the next arm's pattern must not be taken for a call.
    let is_block = role == Role::Arm && input.peek(token::Brace);
    let expr = if is_block { Expr::Block(end.parse().ok()?) } else { end.parse().ok()? };
    let mut written = Vec::<TokenTree>::new();
    while input.cursor() < end.cursor() {
        written.push(input.parse().ok()?);
    }
    Some((expr, written.into_iter().collect()))
}
