//! Expectations: telling their forms apart, and refusing those that would accept anything.

mod expand;
mod names;
mod pattern;
mod regex;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::{Error, Expr, ExprClosure, ExprLit, Lit, LitStr, Pat, Result, Type};

use crate::syntax::{self, arguments, is_invisible_group, is_word, source, unwrap_forwarded};
use pattern::Pattern;

pub struct Expectation {
    manner: Option<Manner>,
    form: Form,
    /// The form as the user wrote it.
    source: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Err,
    Panic,
}

enum Form {
    Anything,
    Text(Text),
    Equal(Expr),
    Type(Type),
    Pattern(Pattern),
    /// The closure, and the type of its parameter if that was annotated.
    Predicate(ExprClosure, Option<Type>),
}

/// An expectation on a message.
pub enum Text {
    /// Text to contain, or a `Regex`.
    Value(Expr),
    Whole(Expr),
    Regex(Expr),
    RegexLiteral(LitStr),
}

const USE_DIES_OK: &str =
    "this matches every death; use `dies_ok!` for that, or `err(..)` for any `Err`";

impl Expectation {
    pub fn parse(tokens: TokenStream) -> Result<Expectation> {
        let (manner, inner) = match keyword_call(&tokens) {
            Some((keyword, inner)) if keyword == "err" => (Some(Manner::Err), inner),
            Some((keyword, inner)) if keyword == "panic" => (Some(Manner::Panic), inner),
            _ => (None, tokens.clone()),
        };
        if inner.is_empty() {
            return Err(Error::new_spanned(
                tokens,
                "write an expectation in the parentheses, or `..` for any",
            ));
        }
        let source = source::text(inner.clone());
        let form =
            if manner.is_some() && source == ".." { Form::Anything } else { Form::parse(inner)? };
        Expectation { manner, form, source }.reconciled(&tokens)
    }

    /// Checks the manner against the form, which may imply one.
    fn reconciled(mut self, tokens: &TokenStream) -> Result<Expectation> {
        let needs_err = match &self.form {
            Form::Pattern(pattern) => pattern.in_err || pattern.untyped,
            Form::Predicate(_, annotation) => annotation.is_none(),
            _ => false,
        };
        if needs_err && self.manner == Some(Manner::Panic) {
            let message = "this can only describe an `Err`; for a panic, \
                           name the payload's type, as in `|text: &str| ..`";
            return Err(Error::new_spanned(tokens, message));
        }
        if let Form::Pattern(pattern) = &self.form {
            self.manner = self.manner.or(pattern.in_err.then_some(Manner::Err));
            if let Some(text) = pattern.whole_text() {
                self.form = Form::Text(Text::Whole(text));
            }
        }
        Ok(self)
    }
}

impl Form {
    fn parse(tokens: TokenStream) -> Result<Form> {
        let forwarded = tokens.clone().into_iter().all(|token| is_invisible_group(&token));
        let tokens = unwrap_forwarded(tokens);
        let mut trees = tokens.clone().into_iter();
        if trees.next().is_some_and(|first| is_word(&first, "type")) {
            return match syn::parse2(trees.collect())? {
                Type::Infer(_) => Err(Error::new_spanned(tokens, USE_DIES_OK)),
                named => Ok(Form::Type(named)),
            };
        }
        match keyword_call(&tokens) {
            Some((keyword, inner)) if keyword == "eq" => {
                return Ok(Form::Equal(syntax::expression(inner)?))
            }
            Some((keyword, _)) if keyword == "regex" => return Text::parse(tokens).map(Form::Text),
            Some((keyword, _)) if keyword == "err" || keyword == "panic" => {
                return Err(Error::new_spanned(
                    tokens,
                    "`err(..)` and `panic(..)` cannot be nested; keep one",
                ));
            }
            _ => {}
        }
        if let Ok((pattern, guard)) = arguments::guarded_pattern.parse2(tokens.clone()) {
            if guard.is_some() || names::is_pattern(&pattern)? {
                return Pattern::new(pattern, guard).map(Form::Pattern);
            }
        }
        let expr = syntax::expression(tokens.clone());
        match syn::parse2::<Type>(tokens.clone()) {
            Ok(named) if expr.is_err() || names::is_type(&named, forwarded)? => {
                Ok(Form::Type(named))
            }
            _ => match expr? {
                Expr::Closure(closure) => predicate(closure),
                expr if names::is_constructor(&expr) => {
                    Err(Error::new_spanned(expr, pattern::USE_EQ))
                }
                expr => Text::value(expr).map(Form::Text),
            },
        }
    }
}

impl Text {
    /// Parses any expectation that is about text alone.
    pub fn parse(tokens: TokenStream) -> Result<Text> {
        match keyword_call(&tokens) {
            Some((keyword, inner)) if keyword == "eq" => {
                Ok(Text::Whole(syntax::expression(inner)?))
            }
            Some((keyword, inner)) if keyword == "regex" => {
                regex::parse(&tokens, syntax::expression(inner)?)
            }
            _ => Text::value(syntax::expression(tokens)?),
        }
    }

    fn value(expr: Expr) -> Result<Text> {
        if string_literal(&expr).is_some_and(|text| text.value().is_empty()) {
            let message = "empty text is in every message; use `dies_ok!` to accept any death, \
                           or `eq(\"\")` for an empty message";
            return Err(Error::new_spanned(expr, message));
        }
        Ok(Text::Value(expr))
    }
}

fn string_literal(expr: &Expr) -> Option<&LitStr> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

/// Reads `tokens` as `name(inner)`, dropping a trailing comma from `inner`.
pub fn keyword_call(tokens: &TokenStream) -> Option<(String, TokenStream)> {
    let trees: Vec<TokenTree> = unwrap_forwarded(tokens.clone()).into_iter().collect();
    let [TokenTree::Ident(name), TokenTree::Group(group)] = &trees[..] else { return None };
    let mut inner: Vec<TokenTree> = group.stream().into_iter().collect();
    if inner.last().is_some_and(|last| syntax::is_punct(last, ',')) {
        inner.pop();
    }
    (group.delimiter() == Delimiter::Parenthesis)
        .then(|| (name.to_string(), inner.into_iter().collect()))
}

/// Moves the parameter's annotation out of the closure, since it names the type to search for.
fn predicate(mut closure: ExprClosure) -> Result<Form> {
    if closure.inputs.len() != 1 || closure.asyncness.is_some() {
        return Err(Error::new_spanned(
            closure,
            "a predicate takes the error and gives a `bool`: `|e| ..`",
        ));
    }
    let parameter = &mut closure.inputs[0];
    let mut annotation = None;
    if let Pat::Type(typed) = parameter {
        let Ok(Type::Reference(reference)) =
            syn::parse2(unwrap_forwarded(typed.ty.to_token_stream()))
        else {
            return Err(Error::new_spanned(
                &typed.ty,
                "a predicate borrows the error; write `&` before this type",
            ));
        };
        annotation = match *reference.elem {
            Type::Infer(_) => None,
            Type::Paren(paren) => Some(*paren.elem),
            named => Some(named),
        };
        *parameter = Pat::Verbatim(typed.pat.to_token_stream());
    }
    if annotation.is_none() && parameter.to_token_stream().to_string() == "_" {
        return Err(Error::new_spanned(
            closure,
            "this predicate ignores the error; use `dies_ok!` to accept any death",
        ));
    }
    Ok(Form::Predicate(closure, annotation))
}
