//! `assert!`, `assert_eq!` and `assert_ne!` in a `subtest!`, from std or from another crate.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{parse_quote, parse_quote_spanned, Error, Expr, Macro, Result};

use crate::code::purpose::Purpose;
use crate::code::Code;
use crate::editor::{for_compiler, user_span};
use crate::invocation::{eager_description, join_texts};
use crate::syntax::known_macros::Fact;
use crate::syntax::spans::{first_span, pointing_at};
use crate::syntax::tokens::macro_name;
use crate::syntax::{arguments, source};

/// How many arguments come before the message, if `name` is one of these assertions.
pub fn operands_of(name: &str) -> Option<usize> {
    [1, 2].into_iter().find(|&count| Fact::Operands(count).of(name))
}

/// An assertion's operands and its message.
pub struct Arguments {
    pub operands: TokenStream,
    pub message: Vec<TokenStream>,
    pub joined_texts: String,
}

impl Arguments {
    /// `count` is the number of arguments before the message.
    pub fn of(mac: &Macro, count: usize) -> Arguments {
        let mut operands = arguments::split(mac.tokens.clone());
        operands.retain(|argument| !argument.is_empty());
        let message = operands.split_off(count.min(operands.len()));
        let verb = format!("{}!", macro_name(mac));
        let text = format!("{verb}({})", source::list(operands.clone()));
        Arguments {
            operands: quote!(#(#operands),*),
            message,
            joined_texts: join_texts(&verb, &text, &text),
        }
    }
}

/// Runs an assertion without its message, which becomes the test's description. Where panics abort,
/// the panic is all that is seen of a failure, so there the assertion keeps its message.
pub fn record(
    rt: &TokenStream,
    mac: &Macro,
    count: usize,
    is_statement: bool,
) -> Result<TokenStream> {
    let (path, Arguments { operands, message, joined_texts }) =
        (&mac.path, Arguments::of(mac, count));
    let description = eager_description(rt, message.clone(), quote!(false))?;
    // With the span of the user's assertion, the runtime sees that as the caller's location.
    let span = user_span(first_span(path));
    let record = |call: Expr| {
        let code = Code::of(call, pointing_at(path)).expand(rt, Purpose::Live);
        if code.survey.returns {
            return Err(Error::new(
                span,
                "in a `subtest!`, an assertion cannot hold a `return`; move it to a `let` before",
            ));
        }
        let caught = code.caught(rt);
        let record =
            quote_spanned!(span=> standard(#caught, #joined_texts, #description, #is_statement));
        Ok(quote!(__subtest.#record))
    };
    let bare = record(parse_quote_spanned!(span=> #path!(#operands)))?;
    if for_compiler(|| !message.is_empty()) {
        let whole = record(parse_quote!(#mac))?;
        return Ok(quote!({ #[cfg(not(panic = "abort"))] #bare; #[cfg(panic = "abort")] #whole; }));
    }
    Ok(bare)
}
