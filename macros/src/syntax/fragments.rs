//! Keeping the meaning of what a `macro_rules!` has forwarded, before anything else reads it.
//!
//! A fragment arrives in an invisible group. The compiler ignores that group once a procedural macro
//! has taken the tokens around it apart, so `$x * 2` would become `1 + 1 * 2`. That is
//! <https://github.com/rust-lang/rust/issues/67062>. So a fragment gets parentheses if an operator beside
//! it binds more tightly, and a `;` if it is a statement that lacks one.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::Parser;
use syn::{Expr, MacroDelimiter, Pat, Stmt, Type};

use super::known_macros::Fact;
use super::tokens::{
    ends_in_macro, ends_in_operand, is_invisible_group, is_punct, unwrap_forwarded, with_contents,
};

/// The operators from the loosest to the tightest. An index into this is a precedence.
#[rustfmt::skip]
const OPERATORS: [&str; 15] = [
    "= += -= *= /= %= &= |= ^= <<= >>=", ".. ..=", "||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>",
    "+ -", "* / %", "as", "! @ mut const", ". ? [", "(",
];

fn precedence(operator: &str) -> Option<usize> {
    OPERATORS.iter().position(|level| level.split(' ').any(|listed| listed == operator))
}

pub fn keep_meaning(tokens: TokenStream) -> TokenStream {
    rewritten(tokens.clone(), false).unwrap_or(tokens)
}

/// `None` if nothing needs to change. Tokens that are not taken apart keep their groups for the compiler.
fn rewritten(tokens: TokenStream, in_braces: bool) -> Option<TokenStream> {
    let (trees, mut changes) = (Vec::from_iter(tokens), Vec::new());
    let has_arms = || trees.windows(2).any(|two| spelled(two).is_some_and(|text| text == "=>"));
    let is_block = in_braces && trees.iter().any(is_invisible_group) && !has_arms();
    let mut statement_start = 0;
    for (at, tree) in trees.iter().enumerate() {
        let (before, after) = (&trees[..at], &trees[at + 1..]);
        let TokenTree::Group(group) = tree else { continue };
        if ends_in_macro(before, &|name| Fact::Quotes.of(name)) {
            continue;
        }
        let is_in_braces =
            group.delimiter() == Delimiter::Brace && !ends_in_macro(before, &|_| true);
        let inner =
            rewritten(group.stream(), is_in_braces).map(|inner| with_contents(group, inner));
        let (is_fragment, contents) = (is_invisible_group(tree), inner.as_ref().unwrap_or(group));
        let starts_statement = at == statement_start || before.last().is_some_and(ends_statement);
        let statement =
            (is_fragment && is_block).then(|| as_statement(contents, starts_statement, after));
        if let Some(statement) = statement.flatten() {
            changes.push((at, statement));
            statement_start = at + 1;
        } else if is_fragment && is_looser(contents, before, after) {
            changes.push((at, quote!((#contents))));
        } else {
            changes.extend(inner.map(|inner| (at, quote!(#inner))));
        }
    }
    if changes.is_empty() {
        return None;
    }
    let mut pieces = Vec::from_iter(trees.into_iter().map(TokenStream::from));
    changes.into_iter().for_each(|(at, change)| pieces[at] = change);
    Some(pieces.into_iter().collect())
}

fn ends_statement(token: &TokenTree) -> bool {
    is_punct(token, ';')
        || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// A fragment of a block without its group, and with any `;` that it lacks, if it may be a statement.
fn as_statement(
    fragment: &Group,
    starts_statement: bool,
    after: &[TokenTree],
) -> Option<TokenStream> {
    let fragment = unwrap_forwarded(fragment.stream());
    let has_semicolon = after.first().is_some_and(|next| is_punct(next, ';'));
    let is_followed = after
        .first()
        .is_some_and(|next| !matches!(next, TokenTree::Punct(_)) || is_punct(next, '#'));
    let needs_semicolon = match syn::parse2(quote!(#fragment;)).ok()? {
        Stmt::Local(_) => !has_semicolon,
        Stmt::Expr(
            Expr::Block(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_),
            _,
        ) => false,
        Stmt::Expr(Expr::Path(_), _) | Stmt::Item(_) => return None,
        Stmt::Macro(call) if matches!(call.mac.delimiter, MacroDelimiter::Brace(_)) => return None,
        _ if starts_statement && is_followed && precedence_after(after).is_none() => true,
        _ => return None,
    };
    let semicolon = needs_semicolon.then(|| quote!(;));
    Some(quote!(#fragment #semicolon))
}

fn is_looser(fragment: &Group, before: &[TokenTree], after: &[TokenTree]) -> bool {
    let (left, right) = (precedence_before(before), precedence_after(after));
    let Some(own) = left.or(right).and_then(|_| precedence_of(fragment.stream())) else {
        return false;
    };
    // Comparisons do not chain, and a `<` after a cast would open generic arguments.
    let is_ambiguous = (own == "==" && right == precedence(own))
        || (own == "as" && after.first().is_some_and(|next| is_punct(next, '<')));
    let own = precedence(own);
    is_ambiguous || own < right || (own <= left && own < precedence("!") && left > precedence("="))
}

/// An operator that binds as tightly as the fragment does, unless none can take it apart.
fn precedence_of(fragment: TokenStream) -> Option<&'static str> {
    let fragment = outline(fragment);
    Some(match syn::parse2(fragment.clone()) {
        Ok(Expr::Binary(binary)) => {
            OPERATORS[precedence(&binary.op.to_token_stream().to_string())?].split(' ').next()?
        }
        Ok(Expr::Assign(_) | Expr::Break(_) | Expr::Closure(_) | Expr::Return(_)) => "=",
        Ok(Expr::Range(_)) => "..",
        Ok(Expr::Cast(_)) => "as",
        Ok(Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_)) => "!",
        Ok(Expr::Field(_)) => ".",
        Ok(_) => return None,
        Err(_) => match (syn::parse2(fragment.clone()), Pat::parse_multi.parse2(fragment)) {
            (Ok(Type::TraitObject(object)), _) if object.bounds.len() > 1 => "+",
            (_, Ok(Pat::Or(_))) => "|",
            _ => return None,
        },
    })
}

/// `fragment` with a name for all that its groups hold, so that no token is parsed once for each depth.
fn outline(fragment: TokenStream) -> TokenStream {
    let emptied = |token: TokenTree| match &token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => quote!({}),
        TokenTree::Group(group) => with_contents(group, quote!(name)).into_token_stream(),
        _ => token.into(),
    };
    unwrap_forwarded(fragment).into_iter().map(emptied).collect()
}

fn precedence_before(before: &[TokenTree]) -> Option<usize> {
    let (operator, earlier) = (1..=before.len().min(3)).rev().find_map(|length| {
        let (earlier, last) = before.split_at(before.len() - length);
        let text = spelled(last)?;
        (precedence(&text).is_some() || text == "=>" || text == "->").then_some((text, earlier))
    })?;
    match operator.as_str() {
        "(" | "[" | "as" => None,
        "&" | "&&" | "*" | "-" if !ends_in_operand(earlier) => precedence("!"),
        _ => precedence(&operator),
    }
}

fn precedence_after(after: &[TokenTree]) -> Option<usize> {
    let text = (1..=after.len().min(3)).rev().filter_map(|length| spelled(&after[..length]));
    let mut operators = text.filter(|text| precedence(text).is_some() || text == "=>");
    precedence(&operators.next()?).filter(|&found| Some(found) != precedence("!"))
}

/// The text of `tokens`, if they may be one operator.
fn spelled(tokens: &[TokenTree]) -> Option<String> {
    let is_joint = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            Some("(".to_owned())
        }
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
            Some("[".to_owned())
        }
        [.., TokenTree::Group(_)] | [] => None,
        [first @ .., _] => {
            first.iter().all(is_joint).then(|| tokens.iter().map(ToString::to_string).collect())
        }
    }
}
