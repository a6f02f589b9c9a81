//! Telling the forms of expectation apart, and refusing those that would accept anything.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::parse::Parser;
use syn::{Error, Expr, ExprClosure, ExprMacro, Macro, Pat, Result, Stmt, StmtMacro, Type};

use super::keyword::Keyword;
use super::names;
use super::pattern::{is_binding, Pattern, EXPECTS_A_DEATH, USE_DIES_OK, USE_EQ};
use super::{misplaced, split, text};
use crate::code::condition::report_parts;
use crate::code::tail::{self, End};
use crate::editor::emit_error;
use crate::syntax::arguments::{guarded_pattern, ungrouped};
use crate::syntax::classify::Variant;
use crate::syntax::known_macros::Fact;
use crate::syntax::parse::expression;
use crate::syntax::spans::call_on;
use crate::syntax::tokens::{
    is_punct, is_word, macro_name, may_be_forwarded, take, unwrap_forwarded,
};
use crate::syntax::{arm, repair};

/// How an expectation is written, inside any `err(..)` or `panic(..)`.
pub enum Form {
    /// `..`
    Anything,
    /// Text to contain, or a `Regex`.
    Value(Expr),
    /// An expression of the runtime's `Text` type.
    Text(TokenStream),
    /// `!text` or `!regex(..)`, with such an expression for what follows the `!`.
    Absent(TokenStream),
    /// `eq(value)`, or `eq(Err(value))` if `in_err`.
    Equal {
        value: Expr,
        in_err: bool,
    },
    Type(Type),
    Pattern(Pattern),
    /// The closure, and the type of its parameter if that was annotated.
    Predicate(ExprClosure, Option<Type>),
}

impl Form {
    pub fn parse(rt: &TokenStream, tokens: TokenStream, arm: Option<&mut Expr>) -> Result<Form> {
        let forwarded = may_be_forwarded(&tokens);
        let mut tokens = unwrap_forwarded(tokens);
        if arm::split(&tokens).is_some() {
            let message = "an arm follows the whole expectation, as in `err(E::A(n)) => *n`";
            return Err(Error::new_spanned(tokens, message));
        }
        if let Some(text) = absent_text(rt, &tokens)? {
            return Ok(Form::Absent(text));
        }
        let mut trees = tokens.clone().into_iter();
        if trees.next().is_some_and(|first| is_word(&first, "type")) {
            return match syn::parse2(repaired(trees.collect())?)? {
                Type::Infer(_) => Err(Error::new_spanned(tokens, USE_DIES_OK)),
                named => Ok(Form::Type(named)),
            };
        }
        match Keyword::split(&tokens) {
            Some((Keyword::Eq, inner)) => return equal(expression(inner)?),
            Some((Keyword::Regex, _)) => {
                return text::parse(rt, tokens, text::IN_A_MESSAGE).map(Form::Text)
            }
            Some((Keyword::Err | Keyword::Panic, _)) => {
                let message = "`err(..)` and `panic(..)` cannot be nested; keep one";
                return Err(Error::new_spanned(tokens, message));
            }
            None => tokens = repaired(tokens)?,
        }
        if !is_plainly_a_value(&tokens) {
            if let Some(form) = pattern_or_type(rt, &tokens, forwarded, arm)? {
                return Ok(form);
            }
        }
        match expression(tokens)? {
            Expr::Closure(closure) => predicate(rt, closure),
            value if names::is_constructor(&value) => {
                emit_error(Error::new_spanned(&value, USE_EQ)).map(|()| Form::Value(value))
            }
            value => text::refuse_empty(&value, text::IN_A_MESSAGE).map(|()| Form::Value(value)),
        }
    }
}

/// Whether `tokens` are a literal or a closure. Parsing is slow, so these are not tried as anything else.
fn is_plainly_a_value(tokens: &TokenStream) -> bool {
    match &Vec::from_iter(tokens.clone())[..] {
        [TokenTree::Literal(_)] => true,
        [first, ..] => is_punct(first, '|'),
        [] => false,
    }
}

fn pattern_or_type(
    rt: &TokenStream,
    tokens: &TokenStream,
    forwarded: bool,
    arm: Option<&mut Expr>,
) -> Result<Option<Form>> {
    if let Ok((pattern, guard)) = guarded_pattern.parse2(tokens.clone()) {
        let binds_for_arm =
            arm.is_some() && matches!(&pattern, Pat::Ident(name) if is_binding(name));
        if guard.is_some() || binds_for_arm || names::is_pattern(&pattern)? {
            let mut pattern = Pattern::parse(pattern, guard, arm)?;
            pattern.adapt_guard(rt);
            return Ok(Some(Form::Pattern(pattern)));
        }
    }
    let Ok(named) = syn::parse2::<Type>(tokens.clone()) else { return Ok(None) };
    let is_type =
        syn::parse2::<Expr>(tokens.clone()).is_err() || names::is_type(&named, forwarded)?;
    Ok(is_type.then_some(Form::Type(named)))
}

/// The runtime's `Text` for what follows the `!`, if `whole` starts with one.
pub fn absent_text(rt: &TokenStream, whole: &TokenStream) -> Result<Option<TokenStream>> {
    let mut trees = unwrap_forwarded(whole.clone()).into_iter();
    if !trees.next().is_some_and(|first| is_punct(&first, '!')) {
        return Ok(None);
    }
    let text = ungrouped(repair::if_empty(trees.collect()));
    let may_be_text = match Keyword::split(&text).map(|(keyword, _)| keyword) {
        Some(Keyword::Regex) => return text::parse(rt, text, text::AFTER_A_BANG).map(Some),
        Some(Keyword::Eq | Keyword::Err | Keyword::Panic) => false,
        None if text.to_string() == r#""""# => {
            return text::parse(rt, text, text::AFTER_A_BANG).map(Some)
        }
        None => !text.is_empty() && split::into_parts(text.clone())?.len() == 1,
    };
    match may_be_text.then(|| Form::parse(rt, text, None)).transpose()? {
        Some(Form::Value(value)) => Ok(Some(call_on(rt, quote!(Text::of), &value))),
        _ => {
            let message =
                "`!` takes some text or a `regex(..)`; negate anything else in a predicate, \
                           as in `|e| !matches!(e, E::Empty)`";
            Err(Error::new_spanned(whole, message))
        }
    }
}

fn repaired(tokens: TokenStream) -> Result<TokenStream> {
    if !repair::is_needed(&tokens) {
        return Ok(tokens);
    }
    expression(tokens.clone()).map(|_| repair::argument(tokens))
}

/// Parses the operand of `eq(..)`. An `Err(..)` around it is removed, since the type of its `Ok`
/// could not be inferred.
fn equal(mut value: Expr) -> Result<Form> {
    if Variant::made_by(&value) == Some(Variant::Ok) {
        emit_error(Error::new_spanned(&value, EXPECTS_A_DEATH))?;
    }
    if let (Some(Variant::Err), Expr::Call(call)) = (Variant::made_by_bare_name(&value), &mut value)
    {
        if call.args.len() == 1 {
            return Ok(Form::Equal { value: take(&mut call.args[0]), in_err: true });
        }
    }
    Ok(Form::Equal { value, in_err: false })
}

/// Moves the parameter's annotation out of the closure, since it names the type to search for.
fn predicate(rt: &TokenStream, mut closure: ExprClosure) -> Result<Form> {
    if closure.inputs.len() != 1 || closure.asyncness.is_some() {
        let message = "a predicate takes the error and gives a `bool`: `|e| ..`";
        return Err(Error::new_spanned(closure, message));
    }
    if let Some(assertion) = final_assertion(&mut closure.body) {
        let message =
            "a predicate gives a `bool`, as in `|e| e.line() == 2`; to assert on the error, \
                       write `let e = throws_ok!(code, err(..));` and then the assertion";
        emit_error(Error::new_spanned(assertion, message))?;
    }
    let parameter = &mut closure.inputs[0];
    let mut annotation = None;
    if let Pat::Type(typed) = parameter {
        annotation = match syn::parse2(unwrap_forwarded(typed.ty.to_token_stream()))? {
            Type::Reference(reference) => match *reference.elem {
                Type::Infer(_) => None,
                Type::Paren(paren) => Some(*paren.elem),
                named => Some(named),
            },
            owned => {
                let message = "a predicate borrows the error; write `&` before this type";
                emit_error(Error::new_spanned(&typed.ty, message)).map(|()| Some(owned))?
            }
        };
        *parameter = Pat::Verbatim(typed.pat.to_token_stream());
    }
    if annotation.is_none() && parameter.to_token_stream().to_string() == "_" {
        let message = "this predicate ignores the error; use `dies_ok!` to accept any death";
        emit_error(Error::new_spanned(&closure, message))?;
    }
    misplaced::refuse_literals(&mut closure.body)?;
    report_parts(rt, &mut closure.body, |body| misplaced::refuse_negated_names(rt, body));
    Ok(Form::Predicate(closure, annotation))
}

/// The assertion of std in which `body` or one of its branches ends, and so gives `()`.
fn final_assertion(body: &mut Expr) -> Option<&Macro> {
    tail::ends(body).into_iter().find_map(|end| match end {
        End::Statement(Stmt::Expr(last, _)) => final_assertion(last),
        // A `#[cfg]` may remove it.
        End::Statement(Stmt::Macro(call)) if !call.attrs.is_empty() => None,
        End::Statement(Stmt::Macro(StmtMacro { mac, .. }))
        | End::Value(Expr::Macro(ExprMacro { mac, .. })) => {
            Fact::Standard.of(&macro_name(mac)).then_some(&*mac)
        }
        _ => None,
    })
}
