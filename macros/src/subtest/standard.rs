//! `assert!`, `assert_eq!` and `assert_ne!` in a `subtest!`, from std or from another crate.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{parse_quote, parse_quote_spanned, Error, Expr, Macro, Result, Stmt, StmtMacro};

use crate::code::purpose::Purpose;
use crate::code::Code;
use crate::editor::{for_compiler, user_span};
use crate::invocation::{eager_description, source_text};
use crate::syntax::spans::{first_span, pointing_at};
use crate::syntax::tokens::macro_name;
use crate::syntax::{arguments, source};

/// Runs one of std's assertions without its message, which becomes the test's description.
/// Where panics abort, the panic is all that is seen of a failure, so there the assertion keeps
/// its message.
pub fn record(
    rt: &TokenStream,
    mac: &Macro,
    operands: usize,
    is_statement: bool,
) -> Result<TokenStream> {
    let mut kept = arguments::split(mac.tokens.clone());
    kept.retain(|argument| !argument.is_empty());
    let message = kept.split_off(operands.min(kept.len()));

    let verb = format!("{}!", macro_name(mac));
    let text = format!("{verb}({})", source::list(kept.clone()));
    let source_text = source_text(&verb, &text, &text);
    let (path, kept) = (&mac.path, quote!(#(#kept),*));
    let description = eager_description(rt, message.clone(), quote!(false))?;
    // With the span of the user's assertion, the runtime sees that as the caller's location.
    let span = user_span(first_span(path));
    let record = |call: Expr| {
        let code = Code::of(call, pointing_at(path)).expand(rt, Purpose::Live);
        if code.returns {
            return Err(Error::new(
                span,
                "in a `subtest!`, an assertion cannot hold a `return`; move it to a `let` before",
            ));
        }
        let caught = code.caught(rt);
        let record =
            quote_spanned!(span=> standard(#caught, #source_text, #description, #is_statement));
        Ok(quote!(__subtest.#record))
    };
    let bare = record(parse_quote_spanned!(span=> #path!(#kept)))?;
    if for_compiler(|| !message.is_empty()) {
        let whole = record(parse_quote!(#mac))?;
        return Ok(quote!({ #[cfg(not(panic = "abort"))] #bare; #[cfg(panic = "abort")] #whole; }));
    }
    Ok(bare)
}

/// assert2's `assert!(let Ok(n) = f());` declares `n`, so it cannot move into a closure. It stays
/// where it is, and this statement after it counts it. Its failure ends the block.
pub fn after_binding_assertion(statement: &Stmt) -> Option<Stmt> {
    let Stmt::Macro(StmtMacro { attrs, mac, .. }) = statement else {
        return None;
    };
    if macro_name(mac) != "assert" {
        return None;
    }
    let condition = arguments::split(mac.tokens.clone()).swap_remove(0);
    let title = format!("assert!({})", source::text(condition.clone()));
    has_let(&syn::parse2(condition).ok()?).then(|| parse_quote!(#(#attrs)* __subtest.pass(#title);))
}

/// Whether a condition is like `let Ok(n) = f() && n > 1`.
fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => has_let(&both.left) || has_let(&both.right),
        _ => matches!(condition, Expr::Let(_)),
    }
}
