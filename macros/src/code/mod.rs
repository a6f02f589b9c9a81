//! The code under test: from the user's tokens to a closure or future that the runtime catches.
//!
//! ```text
//! tokens --parse--> tree --survey--> facts --rewrite: set_up, flow, value--> tokens
//! ```

pub mod comparison;
pub mod condition;
mod flow;
mod lints;
pub mod place;
mod promise;
pub mod purpose;
mod set_up;
mod steps;
pub mod survey;
pub mod tail;
mod unchecked;
mod value;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{
    parse_quote, Error, Expr, ExprClosure, ExprParen, ExprReference, Result, ReturnType, Stmt,
    Token,
};

use crate::editor::{emit_error, for_compiler};
use crate::syntax::known_macros::Fact;
use crate::syntax::parse;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::{block, take, unparsed};
use flow::Flow;
use purpose::Purpose;
use survey::Survey;

/// How the code is written, which decides whether it is called if it is a function or a closure.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name, such as `work` or `row.0`. A function is called, or else refused.
    Name,
    /// An item, such as `table[0]`. A function is called if that needs no argument and no `&mut`.
    Item,
    /// Anything else, such as `make_handler()`. Its value is never called.
    Other,
}

pub struct Code {
    expr: Expr,
    pub survey: Survey,
    kind: Kind,
    capture: Option<Token![move]>,
    /// The span for compile errors about the code as a whole.
    span: Span,
}

impl Code {
    pub fn parse(tokens: TokenStream) -> Result<Code> {
        let span = pointing_at(&tokens);
        let mut expr = parse::expression(tokens)?;
        let Expr::Closure(closure) = tail::sole_expression(&mut expr) else {
            let kind = match &*tail::sole_expression(&mut expr) {
                name if place::is_name(name) || is_lent_closure(name) => Kind::Name,
                // It may be an `FnMut`, which a shared borrow of the item could not call.
                lent @ Expr::Reference(ExprReference { mutability: Some(_), .. })
                    if place::is_item_of_a_name(lent) =>
                {
                    Kind::Name
                }
                item if place::is_item_of_a_name(item) => Kind::Item,
                _ => Kind::Other,
            };
            return Ok(Code { kind, ..Code::of(expr, span) });
        };
        refuse_async(closure)?;
        if !closure.inputs.is_empty() {
            let message =
                "the code is called with no arguments, so this closure cannot have parameters";
            emit_error(Error::new_spanned(&closure.inputs, message))?;
        }
        // With a return type, the user wants `?` to convert its error as usual. So such a closure
        // is called as it is.
        if let ReturnType::Type(..) = closure.output {
            return Ok(Code { kind: Kind::Name, ..Code::of(expr, span) });
        }
        Ok(Code { capture: closure.capture.take(), ..Code::of(take(&mut closure.body), span) })
    }

    /// The code that is exactly `expr`.
    pub fn of(mut expr: Expr, span: Span) -> Code {
        let survey = Survey::of(&mut expr);
        Code { expr, survey, kind: Kind::Other, capture: None, span }
    }

    /// The code that calls `closure` with `argument`.
    pub fn applying(
        rt: &TokenStream,
        mut closure: ExprClosure,
        argument: TokenStream,
    ) -> Result<Code> {
        refuse_async(&closure)?;
        if closure.inputs.len() != 1 {
            emit_error(Error::new_spanned(
                &closure,
                "the check takes one parameter: `|value| ..`",
            ))?;
        }
        let capture = closure.capture.take();
        let span = pointing_at(&closure.body);
        let ExprClosure { inputs, body, output, .. } = &mut closure;
        let expr = match output {
            ReturnType::Default if inputs.len() == 1 => {
                let parameter = &inputs[0];
                // The braces move the argument into the check, whatever the pattern binds.
                let binding = unparsed(quote!(let #parameter = { #argument }));
                block(vec![binding, Stmt::Expr(take(body), None)])
            }
            _ => {
                condition::report_parts(rt, body, |_| ());
                parse_quote!(#rt::apply(#argument, #closure))
            }
        };
        Ok(Code { capture, ..Code::of(expr, span) })
    }

    /// Runs the code as a check, which gives a `Verdict`.
    pub fn run_as_check(self, rt: &TokenStream) -> TokenStream {
        // A `lives_ok!` in a check fails because its code has died.
        let (checks, span) = (
            self.locate_checks(|name| Fact::ExpectsLife.of(name) && !Fact::HasACondition.of(name)),
            self.span,
        );
        let caught = self.expand(rt, Purpose::Check).caught(rt);
        quote_spanned!(span=> #caught.expect_true() #checks)
    }

    /// Like `run_as_check`, for the closure of `lives_and!`. `shown` is its value and its source text. The
    /// caller makes this a match arm, which drops its temporaries.
    pub fn run_on_a_value(self, rt: &TokenStream, shown: TokenStream) -> TokenStream {
        let span = self.span;
        let caught = self.expand(rt, Purpose::Check).caught_with_temporaries(rt);
        quote_spanned!(span=> #caught.expect_true_of(#shown))
    }

    /// A call on the verdict with the span of each assertion in the code, so that a report can tell
    /// their failure from a death. `is_excluded` gets a macro's name.
    pub fn locate_checks(&self, is_excluded: fn(&str) -> bool) -> TokenStream {
        let checks = self.survey.assertions.iter().filter(|(name, _)| !is_excluded(name));
        for_compiler(|| {
            checks.map(|&(_, span)| quote_spanned!(span=> .with_check_here())).collect()
        })
    }

    pub fn expand(mut self, rt: &TokenStream, purpose: Purpose) -> Runnable {
        let mut expr = take(&mut self.expr);
        let Code { expr: _, ref survey, kind, ref capture, span } = self;
        let (lints, implies_err) =
            (lints::allowed(&expr), promise::ends_in_question_mark(&mut expr));
        let has_set_up = for_compiler(|| purpose.keeps_error());
        let import = has_set_up.then(|| set_up::mark(rt, purpose, &mut expr)).flatten();
        let rewrite = |expr: &mut Expr| Flow::rewrite(rt, purpose, survey, expr);
        let is_check = purpose == Purpose::Check;
        let is_bool = is_check && condition::is_bool(tail::only_value(&mut expr));
        let flow = if is_check {
            condition::report_parts(rt, &mut expr, rewrite)
        } else {
            rewrite(&mut expr)
        };
        if kind == Kind::Name {
            let call = quote_spanned!(span=> #rt::probe_name(&__name).call_if_callable(__name));
            expr = Expr::Verbatim(quote_spanned!(span=> match #expr { __name => #call }));
        }
        let mut body = flow.enclose(value::rewrite(rt, purpose, expr, &self, is_bool));
        if let Some(import) = import {
            body = quote!({ #import #body });
        }
        let code = if survey.awaits {
            quote!(#lints async #capture { #body })
        } else {
            // The closure is faster to compile if it is inlined into its one caller.
            quote!(&mut #rt::Ready(#lints #[inline(always)] #capture || #body))
        };
        Runnable { code, purpose, survey: self.survey, implies_err }
    }
}

/// Whether `expr` is like `&|| work()`.
fn is_lent_closure(expr: &Expr) -> bool {
    match expr {
        Expr::Reference(ExprReference { expr: inner, .. })
        | Expr::Paren(ExprParen { expr: inner, .. }) => is_lent_closure(inner),
        _ => matches!(expr, Expr::Closure(closure) if closure.inputs.is_empty()),
    }
}

fn refuse_async(closure: &ExprClosure) -> Result<()> {
    match &closure.asyncness {
        Some(keyword) => emit_error(Error::new(
            keyword.span,
            "remove `async`: `.await` works directly in an assertion",
        )),
        None => Ok(()),
    }
}

/// Code that is ready to run.
pub struct Runnable {
    /// A closure, or an async block if it awaits.
    code: TokenStream,
    purpose: Purpose,
    pub survey: Survey,
    /// Whether the code ends in a `?` on every path.
    pub implies_err: bool,
}

impl Runnable {
    /// The expression that runs the code. It gives an `Outcome` if the error is kept, and else a
    /// `Verdict`.
    pub fn caught(&self, rt: &TokenStream) -> TokenStream {
        let caught = self.caught_with_temporaries(rt);
        if self.survey.awaits {
            caught
        } else {
            without_temporaries(caught)
        }
    }

    /// The calls on the verdict that tell its hint what the code has in it.
    pub fn facts_for_hints(&self) -> TokenStream {
        let unwraps = self.survey.unwraps.iter().map(|(method, prefix)| {
            let name = method.to_string();
            quote_spanned!(method.span()=> .with_unwrap_here(#name, #prefix))
        });
        let question_mark = self.survey.tries.then(|| quote!(.with_question_mark()));
        for_compiler(|| unwraps.chain(question_mark).collect())
    }

    /// Like `caught`, for a caller that drops the borrowed closure before any `.await`.
    pub fn caught_with_temporaries(&self, rt: &TokenStream) -> TokenStream {
        let (code, is_plain) = (&self.code, !self.survey.awaits);
        match self.purpose {
            Purpose::Exit => self.caught_by(quote!(#rt::Child::CATCHER)),
            Purpose::Eval => self.caught_by(quote!(#rt::Eval)),
            Purpose::Die | Purpose::Live | Purpose::Check if is_plain => quote!(#rt::catch(#code)),
            Purpose::Die | Purpose::Live | Purpose::Check => self.caught_by(quote!(#rt::Assertion)),
        }
    }

    /// Like `caught_with_temporaries`, through the method `catch` or `catch_async` of `catcher`.
    pub fn caught_by(&self, catcher: TokenStream) -> TokenStream {
        let code = &self.code;
        if self.survey.awaits {
            return quote!(#catcher.catch_async(#code).await);
        }
        quote!(#catcher.catch(#code))
    }
}

/// Drops the temporaries of `value` at once. They may not be `Send`, and an `.await` may follow. A match
/// arm does that, and is quicker to compile than a `let`.
pub fn without_temporaries(value: TokenStream) -> TokenStream {
    quote!((match () { _ => #value }))
}
