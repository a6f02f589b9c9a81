//! Splitting the comma-separated arguments of a macro: ours, or one that the code calls.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{AngleBracketedGenericArguments, Expr, Ident, Pat, Result, Token, Type};

use super::tokens::{is_punct, unwrap_forwarded};

type Grammar = fn(ParseStream<'_>) -> Result<()>;

const EXPRESSION: Grammar = |input| input.parse::<Expr>().map(drop);
const PATTERN: Grammar = |input| guarded_pattern(input).map(drop);
const TYPE: Grammar =
    |input| input.parse::<Option<Token![type]>>().and(input.parse::<Type>()).map(drop);

/// Parts with `&&` between them, of which any may be a type.
const PARTS: Grammar = |input| loop {
    let ends_part = |at: ParseStream<'_>| at.peek(Token![&&]) || is_comma(at);
    let mut end = input.fork();
    if TYPE(&end).is_err() || !ends_part(&end) {
        end = input.fork();
        while !ends_part(&end) {
            end.parse::<TokenTree>()?;
        }
        let fits = |grammar: &&Grammar| {
            let end = input.fork();
            grammar(&end).is_ok() && is_comma(&end)
        };
        if is_comma(&end) {
            return [EXPRESSION, PATTERN].iter().find(fits).unwrap_or(&PARENTHESES)(input);
        }
    }
    input.advance_to(&end);
    if input.parse::<Option<Token![&&]>>()?.is_none() {
        return Ok(());
    }
};

/// `(..)` or `name(..)` with anything inside, as in `err(E::A(n) if n > 1)` and `panic(type u32)`.
const PARENTHESES: Grammar = |input| {
    let inside;
    input.parse::<Option<Ident>>()?;
    syn::parenthesized!(inside in input);
    inside.parse::<TokenStream>().map(drop)
};

/// Splits at each comma that ends an argument. A trailing comma gives a last, empty argument.
pub fn split(tokens: TokenStream) -> Vec<TokenStream> {
    split_by(tokens, [EXPRESSION, PATTERN, TYPE])
}

/// Like `split`, but tries a type first. An expectation like `Map<K, V>` is one argument, although
/// `Map < K` would be a comparison.
pub fn split_ours(tokens: TokenStream) -> Vec<TokenStream> {
    split_by(tokens, [PARTS, EXPRESSION, PATTERN])
}

/// Each argument is read from where the last one ended, so the whole takes linear time.
fn split_by(tokens: TokenStream, grammars: [Grammar; 3]) -> Vec<TokenStream> {
    let arguments = |input: ParseStream<'_>| {
        let mut arguments = vec![argument(input, grammars)?];
        while input.parse::<Option<Token![,]>>()?.is_some() {
            arguments.push(argument(input, grammars)?);
        }
        Ok(arguments)
    };
    arguments.parse2(tokens.clone()).unwrap_or_else(|_| vec![tokens])
}

fn argument(input: ParseStream<'_>, grammars: [Grammar; 3]) -> Result<TokenStream> {
    let (start, mut trees) = (input.fork(), Vec::<TokenTree>::new());
    while !is_comma(input) {
        // A turbofish is taken whole, also in an argument that no grammar fits.
        let end = input.fork();
        let is_turbofish = input.peek(Token![::])
            && input.peek3(Token![<])
            && AngleBracketedGenericArguments::parse_turbofish(&end).is_ok();
        trees.push(input.parse()?);
        while is_turbofish && input.cursor() < end.cursor() {
            trees.push(input.parse()?);
        }
    }
    // Only `Map<K, V>` and `|a, b|` hold a comma that no bracket encloses.
    if !input.is_empty() && trees.iter().any(|token| is_punct(token, '<') || is_punct(token, '|')) {
        let whole = grammars.iter().find_map(|grammar| {
            let end = start.fork();
            (grammar(&end).is_ok() && is_comma(&end)).then_some(end)
        });
        while whole.as_ref().is_some_and(|end| input.cursor() < end.cursor()) {
            trees.push(input.parse()?);
        }
    }
    Ok(trees.into_iter().collect())
}

fn is_comma(at: ParseStream<'_>) -> bool {
    at.cursor().token_tree().is_none_or(|(next, _)| is_punct(&next, ','))
}

/// `tokens` without any parentheses that only group them.
pub fn ungrouped(tokens: TokenStream) -> TokenStream {
    match &Vec::from_iter(unwrap_forwarded(tokens.clone()))[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            match &split_ours(group.stream())[..] {
                [only] if !only.is_empty() && only.to_string() != ".." => ungrouped(only.clone()),
                _ => tokens,
            }
        }
        _ => tokens,
    }
}

/// Whether `tokens` are a whole part of an expectation. A guard outside parentheses has no end yet.
pub fn is_whole(tokens: &TokenStream) -> bool {
    [PARENTHESES, EXPRESSION, TYPE].iter().any(|grammar| grammar.parse2(tokens.clone()).is_ok())
        || Pat::parse_multi.parse2(tokens.clone()).is_ok()
}

/// Parses `pattern` or `pattern if guard`.
pub fn guarded_pattern(input: ParseStream<'_>) -> Result<(Pat, Option<Expr>)> {
    let pattern = Pat::parse_multi(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    Ok((pattern, guard))
}
