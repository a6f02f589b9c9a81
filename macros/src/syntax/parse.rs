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

use std::mem;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{parse_quote, token, Expr, Macro, Result, Token, Type};

use super::arguments::split;
use super::known_macros::{has_its_own_syntax, quotes_its_arguments};
use super::tokens::{any_token, is_invisible_group, is_punct, is_word, macro_name, take};
use super::{repair, source};
use crate::editor::emit_error;

/// Where an expression stands in a macro.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It is a whole argument, or one side of `x; n`.
    Argument,
    /// It is inside the macro's own syntax.
    Embedded,
    /// The same, after a `=>`.
    Arm,
}

type Visitor<'a> = &'a mut dyn FnMut(&mut Expr, Role);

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
    if quotes_its_arguments(&name) {
        return unparsed;
    }
    let written = split(mac.tokens.clone());
    let (mut arguments, mut is_changed) = (Vec::new(), false);
    for argument in &written {
        let changed = match list(argument.clone()) {
            Ok(mut parts) => if_changed(&mut parts, &mut |parts| {
                parts.iter_mut().for_each(|part| ungroup_and_visit(part, Role::Argument, visit))
            }),
            Err(_) => {
                unparsed.extend(argument.clone());
                has_its_own_syntax(&name).then(|| embedded(argument.clone(), visit)).flatten()
            }
        };
        is_changed |= changed.is_some();
        arguments.push(changed.ok_or(argument));
    }
    if is_changed {
        let kept = |written: &TokenStream| regrouped(written.clone());
        let mut arguments =
            Vec::from_iter(arguments.into_iter().map(|one| one.unwrap_or_else(kept)));
        // An `assert!` without a message prints its condition. That must not be the rewritten one.
        let is_bare = written[1..].iter().all(TokenStream::is_empty);
        if is_bare && ["assert", "debug_assert", "prop_assert"].contains(&name.as_str()) {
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

fn ungroup_and_visit(expr: &mut Expr, role: Role, visit: Visitor<'_>) {
    ungroup(expr);
    visit(expr, role);
}

/// Visits each expression in a macro's own syntax. Returns `None` if the tokens stay as they are.
fn embedded(tokens: TokenStream, visit: Visitor<'_>) -> Option<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        let (mut output, mut is_changed) = (Vec::<TokenTree>::new(), false);
        while !input.is_empty() {
            let role = role_after(&output);
            let (changed, written) = match role.zip(role.and_then(|role| read(input, role))) {
                Some((role, (mut expr, written))) => (
                    if_changed(&mut expr, &mut |expr| ungroup_and_visit(expr, role, visit)),
                    written,
                ),
                None => {
                    let token: TokenTree = input.parse()?;
                    (embedded_in_group(&token, visit), token.into())
                }
            };
            is_changed |= changed.is_some();
            output.extend(changed.unwrap_or(written));
        }
        Ok(is_changed.then(|| output.into_iter().collect()))
    };
    parser.parse2(tokens).ok()?
}

fn embedded_in_group(token: &TokenTree, visit: Visitor<'_>) -> Option<TokenStream> {
    let TokenTree::Group(group) = token else { return None };
    let mut changed = Group::new(group.delimiter(), embedded(group.stream(), visit)?);
    changed.set_span(group.span());
    Some(changed.into_token_stream())
}

/// What an expression would be if it came after these tokens. `None` if none can start there.
fn role_after(earlier: &[TokenTree]) -> Option<Role> {
    match earlier {
        [.., first, second] if is_punct(first, '=') && is_punct(second, '>') => Some(Role::Arm),
        [] | [.., TokenTree::Punct(_)] => Some(Role::Embedded),
        [.., last] => is_word(last, "if").then_some(Role::Embedded),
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

/// Removes the invisible group around each `$x:expr` that a `macro_rules!` has forwarded.
///
/// The compiler ignores such a group once a procedural macro has taken the tokens around it apart, so
/// `$x * 2` would become `1 + 1 * 2`. Without the group, syn prints the parentheses that are needed.
pub fn ungroup(expr: &mut Expr) {
    Ungroup.visit_expr_mut(expr);
}

/// `tokens` with the parentheses that they need, where they are passed on without being parsed.
pub fn regrouped(tokens: TokenStream) -> TokenStream {
    if !any_token(tokens.clone(), &is_invisible_group) {
        return tokens;
    }
    embedded(tokens.clone(), &mut |_, _| {}).unwrap_or(tokens)
}

struct Ungroup;

impl VisitMut for Ungroup {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        while let Expr::Group(group) = expr {
            *expr = take(&mut group.expr);
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    /// Only a list of bounds has a precedence, as in `&(dyn Error + Send)`.
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Group(group) = ty {
            if matches!(&*group.elem, Type::TraitObject(object) if object.bounds.len() > 1) {
                let bounds = mem::replace(&mut *group.elem, Type::Verbatim(TokenStream::new()));
                *ty = parse_quote!((#bounds));
            }
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_macro_mut(&mut self, mac: &mut Macro) {
        if any_token(mac.tokens.clone(), &is_invisible_group) {
            arguments(mac, &mut |_, _| {});
        }
    }
}
