//! Refusing a condition as the code of `lives_ok!`, which would pass whether it is true or false.

use proc_macro2::TokenStream;
use syn::{parse_quote_spanned, BinOp, Error, Expr, Result, UnOp};

use super::condition::is_bool;
use super::tail::{self, End};
use super::Code;
use crate::editor::{emit_error, for_compiler};
use crate::syntax::classify::Variant;
use crate::syntax::known_macros::Fact;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::macro_name;

impl Code {
    pub fn refuse_conditions(&mut self, rt: &TokenStream) -> Result<()> {
        match tail::sole_expression(&mut self.expr) {
            Expr::Closure(called) => refuse(rt, &mut called.body),
            code => refuse(rt, code),
        }
    }
}

fn refuse(rt: &TokenStream, code: &mut Expr) -> Result<()> {
    for end in tail::ends(code) {
        let End::Value(value) = end else { continue };
        if is_condition(value) {
            let message =
                "`lives_ok!` would pass whether this is true or false; to check it, use `lives_and!`";
            emit_error(Error::new_spanned(&*value, message))?;
        }
        let is_ok = Variant::made_by(value) == Some(Variant::Ok);
        match value {
            Expr::Call(ok) if is_ok => ok.args.iter_mut().try_for_each(|one| refuse(rt, one))?,
            Expr::Return(exit) => exit.expr.iter_mut().try_for_each(|one| refuse(rt, one))?,
            // `!mask` may be a number, which only the compiler can tell.
            Expr::Unary(not) if for_compiler(|| matches!(not.op, UnOp::Not(_))) => {
                let span = pointing_at(not);
                *value = parse_quote_spanned!(span=> #rt::probe_with(#not).refuse_bool(()));
            }
            _ => {}
        }
    }
    Ok(())
}

fn is_condition(value: &Expr) -> bool {
    match value {
        Expr::Binary(binary) => is_bool(value) || matches!(binary.op, BinOp::Or(_)),
        Expr::Macro(call) => Fact::Matches.of(&macro_name(&call.mac)),
        Expr::MethodCall(call) => {
            ["is_ok", "is_err", "is_some", "is_none"].iter().any(|name| call.method == name)
        }
        _ => false,
    }
}
