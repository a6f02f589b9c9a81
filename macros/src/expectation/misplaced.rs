//! Refusing text that was meant as a further part of an expectation, and has become part of a guard or a
//! closure, as in `E::A(n) if n > 1 && "text"`.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Error, Expr, ExprUnary, Result, UnOp};

use crate::code::condition::chain;
use crate::code::place::is_name;
use crate::editor::{emit_error, for_compiler};
use crate::syntax::spans::{moved_to, pointing_at};
use crate::syntax::tokens::string_literal;

pub fn refuse_literals(condition: &mut Expr) -> Result<()> {
    let is_text = |link: &&mut Expr| match &**link {
        Expr::Unary(absent) => {
            matches!(absent.op, UnOp::Not(_)) && string_literal(&absent.expr).is_some()
        }
        other => string_literal(other).is_some(),
    };
    let Some(text) = chain(condition).into_iter().skip(1).find(is_text) else { return Ok(()) };
    let message =
        "a guard or a closure runs to the end of the expectation; move this text before it";
    emit_error(Error::new_spanned(text, message))
}

/// Only the compiler knows whether the `name` of a `!name` is text, so this has it ask.
pub fn refuse_negated_names(rt: &TokenStream, condition: &mut Expr) {
    for link in for_compiler(|| chain(condition)).into_iter().skip(1) {
        let Expr::Unary(ExprUnary { attrs, op: UnOp::Not(_), expr: name }) = link else { continue };
        if attrs.is_empty() && is_name(name) {
            let span = pointing_at(name);
            let rt = moved_to(span, rt);
            *link = Expr::Verbatim(quote_spanned!(span=> #rt::negate((#name))));
        }
    }
}
