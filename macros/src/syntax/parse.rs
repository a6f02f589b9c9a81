//! Parsing the user's code, and the code in the arguments of the macros that it calls.
//!
//! Most macros take a list of expressions. A few are known to have a syntax of their own:
//!
//! ```text
//! select! { message = EXPRESSION => ARM }     json!({ "key": EXPRESSION })     Some(n) if EXPRESSION
//! ```
//!
//! There an expression is looked for at the start, and after each `if` and punctuation mark that is no
//! part of one. A pattern or a key may be read as an expression too, which does no harm, since what is
//! not rewritten keeps its tokens.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{token, Expr, Macro, Result, Token};

use super::arguments::split;
use super::known_macros::Fact;
use super::tokens::{is_punct, is_word, macro_name, take, with_contents};
use super::{repair, source};
use crate::editor::emit_error;

type Visitor<'a> = &'a mut dyn FnMut(&mut Expr);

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

/// Lets `visit` read or change each expression in the arguments of `mac`. An argument that it leaves
/// alone keeps its tokens, and so does all of a macro like `quote!`. Returns the tokens that may
/// hold code, but could not be parsed.
pub fn arguments(mac: &mut Macro, visit: Visitor<'_>) -> TokenStream {
    let (name, mut unparsed) = (macro_name(mac), TokenStream::new());
    if Fact::Quotes.of(&name) {
        return unparsed;
    }
    let written = split(mac.tokens.clone());
    let (mut arguments, mut is_changed) = (Vec::new(), false);
    for argument in &written {
        let changed = match list(argument.clone()) {
            Ok(mut parts) => {
                parts.iter_mut().for_each(ungroup);
                if_changed(&mut parts, &mut |all| all.iter_mut().for_each(&mut *visit))
            }
            Err(_) if Fact::OwnSyntax.of(&name) => embedded(argument.clone(), visit, &mut unparsed),
            Err(_) => {
                unparsed.extend(argument.clone());
                None
            }
        };
        is_changed |= changed.is_some();
        arguments.push(changed.unwrap_or_else(|| argument.clone()));
    }
    if is_changed {
        // An `assert!` without a message prints its condition. That must not be the rewritten one.
        let is_bare = written[1..].iter().all(TokenStream::is_empty);
        if is_bare && Fact::PrintsItsCondition.of(&name) {
            let condition = source::text(written[0].clone());
            arguments.splice(1.., [quote!("assertion failed: {}", #condition)]);
        }
        mac.tokens = quote!(#(#arguments),*);
    }
    unparsed
}

/// Parses one expression, or several like `x; n`.
fn list(mut tokens: TokenStream) -> Result<Punctuated<Expr, Token![;]>> {
    let ends_in_dot = tokens.clone().into_iter().last().is_some_and(|last| is_punct(&last, '.'));
    if ends_in_dot && repair::is_needed(&tokens) {
        tokens = repair::argument(tokens);
    }
    Punctuated::parse_terminated.parse2(tokens)
}

/// The tokens of `tree`, if `visit` changes them.
fn if_changed<T: ToTokens>(tree: &mut T, visit: &mut dyn FnMut(&mut T)) -> Option<TokenStream> {
    let before = tree.to_token_stream().to_string();
    visit(tree);
    Some(tree.to_token_stream()).filter(|after| after.to_string() != before)
}

/// Visits each expression in a macro's own syntax, and adds the other tokens to `rest`. Returns `None`
/// if the tokens stay as they are.
fn embedded(
    tokens: TokenStream,
    visit: Visitor<'_>,
    rest: &mut TokenStream,
) -> Option<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        let (mut output, mut is_changed) = (Vec::<TokenTree>::new(), false);
        while !input.is_empty() {
            let (changed, written) = match read(input, &output) {
                Some((mut expr, written)) => (if_changed(&mut expr, visit), written),
                None => {
                    let token: TokenTree = input.parse()?;
                    (embedded_in_token(&token, visit, rest), token.into())
                }
            };
            is_changed |= changed.is_some();
            output.extend(changed.unwrap_or(written));
        }
        Ok(is_changed.then(|| output.into_iter().collect()))
    };
    parser.parse2(tokens).ok()?
}

fn embedded_in_token(
    token: &TokenTree,
    visit: Visitor<'_>,
    rest: &mut TokenStream,
) -> Option<TokenStream> {
    let TokenTree::Group(group) = token else {
        rest.extend([token.clone()]);
        return None;
    };
    Some(with_contents(group, embedded(group.stream(), visit, rest)?).into_token_stream())
}

/// Consumes an expression if one can start after the `earlier` tokens, and gives its tokens too.
fn read(input: ParseStream<'_>, earlier: &[TokenTree]) -> Option<(Expr, TokenStream)> {
    let is_arm = match earlier {
        [.., first, second] if is_punct(first, '=') && is_punct(second, '>') => true,
        [] | [.., TokenTree::Punct(_)] => false,
        [.., last] if is_word(last, "if") => false,
        _ => return None,
    };
    let end = input.fork();
    // An arm in braces needs no comma, so the next arm's pattern must not be taken for a call.
    let is_block = is_arm && input.peek(token::Brace);
    let mut expr = if is_block { Expr::Block(end.parse().ok()?) } else { end.parse().ok()? };
    ungroup(&mut expr);
    let mut written = Vec::<TokenTree>::new();
    while input.cursor() < end.cursor() {
        written.push(input.parse().ok()?);
    }
    Some((expr, written.into_iter().collect()))
}

/// Removes the invisible group around each forwarded expression, so that no walk needs to know of it.
pub fn ungroup(expr: &mut Expr) {
    Ungroup.visit_expr_mut(expr);
}

struct Ungroup;

impl VisitMut for Ungroup {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        while let Expr::Group(group) = expr {
            *expr = take(&mut group.expr);
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}
