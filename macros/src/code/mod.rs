//! The code under test: from the user's tokens to a closure or future that the runtime catches.

mod flow;
mod precondition;
mod tail;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{parse_quote, Error, Expr, ExprClosure, Result, ReturnType, Token};

use crate::syntax::{self, take};
pub use flow::has_own_flow;
use flow::Flow;
pub use tail::is_comparison;

/// What the assertion needs from the code.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Its error. A value is only shown.
    Die,
    /// Its error or its value.
    Eval,
    /// Its value. An error is only shown.
    Live,
    /// As `Live`, where the value is a verdict.
    Check,
}

impl Purpose {
    fn keeps_error(self) -> bool {
        matches!(self, Purpose::Die | Purpose::Eval)
    }
}

pub struct Code {
    expr: Expr,
    /// Whether `expr` names something that is to be called if it can be.
    is_name: bool,
    capture: Option<Token![move]>,
    /// Where errors about the code as a whole point.
    span: Span,
}

impl Code {
    pub fn parse(tokens: TokenStream) -> Result<Code> {
        let span = syntax::pointing_at(&tokens);
        let mut expr = syntax::expression(tokens)?;
        let Expr::Closure(closure) = tail::sole_expression(&mut expr) else {
            let is_name = tail::is_name(tail::sole_expression(&mut expr));
            return Ok(Code { expr, is_name, capture: None, span });
        };
        refuse_async(closure)?;
        if !closure.inputs.is_empty() {
            let message =
                "the code is called with no arguments, so this closure cannot have parameters";
            return Err(Error::new_spanned(&closure.inputs, message));
        }
        // A return type asks for `?` to convert its error, so such a closure is called as it is.
        if let ReturnType::Type(..) = closure.output {
            return Ok(Code { expr, is_name: true, capture: None, span });
        }
        Ok(Code {
            expr: take(&mut closure.body),
            is_name: false,
            capture: closure.capture.take(),
            span,
        })
    }

    pub fn mark_preconditions(&mut self, rt: &TokenStream) {
        precondition::mark(rt, &mut self.expr);
    }

    /// The code that is exactly `expr`.
    pub fn of(expr: Expr, span: Span) -> Code {
        Code { expr, is_name: false, capture: None, span }
    }

    /// The code that calls `closure` with `argument`.
    pub fn applying(
        rt: &TokenStream,
        mut closure: ExprClosure,
        argument: TokenStream,
    ) -> Result<Code> {
        refuse_async(&closure)?;
        if closure.inputs.len() != 1 {
            return Err(Error::new_spanned(closure, "the check takes one parameter: `|value| ..`"));
        }
        let capture = closure.capture.take();
        let ExprClosure { inputs, body, output, .. } = &closure;
        let expr = match output {
            ReturnType::Default => parse_quote!({ let #inputs = #rt::identity(#argument); #body }),
            ReturnType::Type(..) => parse_quote!(#rt::apply(#argument, #closure)),
        };
        Ok(Code { expr, is_name: false, capture, span: syntax::pointing_at(body) })
    }

    pub fn expand(self, rt: &TokenStream, purpose: Purpose) -> Runnable {
        let Code { mut expr, is_name, capture, span } = self;
        let lints = allowed_lints(&expr);
        if purpose.keeps_error() {
            precondition::mark(rt, &mut expr);
        }
        let promises_error = tail::is_question_mark(&mut expr);
        let flow = Flow::rewrite(rt, purpose, &mut expr);
        if is_name {
            expr = Expr::Verbatim(quote_spanned!(span=> #rt::named(#expr).called()));
        }
        let body = tail::finish(rt, purpose, span, expr, &flow);
        let body = flow.enclose(body);
        let runner = if flow.awaits {
            quote!(#lints async #capture { #body })
        } else {
            // Inlined, the closure is not one more frame for a panic to unwind through.
            quote!(#lints #[inline(always)] #capture || #body)
        };
        Runnable {
            runner,
            purpose,
            awaits: flow.awaits,
            returns: flow.returns,
            escapes: flow.escapes(),
            promises_error,
            span,
        }
    }
}

/// Code that is meant to die trips these lints, by itself or as an operand in the expansion. Each
/// costs compile time, so a call with only names and literals for arguments gets the one it needs.
fn allowed_lints(code: &Expr) -> TokenStream {
    let is_atom = |expr: &Expr| matches!(expr, Expr::Path(_) | Expr::Lit(_));
    match code {
        Expr::Call(call) if is_atom(&call.func) && call.args.iter().all(is_atom) => {
            quote!(#[allow(unreachable_code)])
        }
        _ => quote! {
            #[allow(
                unreachable_code, unconditional_panic, arithmetic_overflow,
                clippy::out_of_bounds_indexing, clippy::diverging_sub_expression
            )]
        },
    }
}

fn refuse_async(closure: &ExprClosure) -> Result<()> {
    match &closure.asyncness {
        Some(keyword) => {
            Err(Error::new(keyword.span, "remove `async`: `.await` works directly in an assertion"))
        }
        None => Ok(()),
    }
}

/// Code that is ready to run.
pub struct Runnable {
    /// A closure, or an async block.
    runner: TokenStream,
    purpose: Purpose,
    awaits: bool,
    pub returns: bool,
    /// Whether an error may leave early, as through a `?`.
    pub escapes: bool,
    /// Whether the code ends in a `?`.
    pub promises_error: bool,
    span: Span,
}

impl Runnable {
    /// Runs the code, giving a `Caught`.
    pub fn caught(&self, rt: &TokenStream) -> TokenStream {
        let catcher = match self.purpose {
            Purpose::Die => quote!(Dies),
            Purpose::Eval => quote!(Eval),
            Purpose::Live | Purpose::Check => quote!(Lives),
        };
        self.caught_by(quote!(#rt::Catcher::#catcher.))
    }

    /// `owner` is what precedes the name of the catching function: a path, or a receiver.
    pub fn caught_by(&self, owner: TokenStream) -> TokenStream {
        let runner = &self.runner;
        if self.awaits {
            quote!(#owner catch_async(#runner).await)
        } else {
            quote!(#owner catch(#runner))
        }
    }

    /// Runs the code as a check, giving a `Verdict`.
    pub fn check(&self, rt: &TokenStream, subject: TokenStream) -> TokenStream {
        let caught = self.caught(rt);
        quote_spanned!(self.span=> #caught.holds(#subject))
    }
}
