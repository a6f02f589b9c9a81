//! `assert!`, `assert_eq!` and `assert_ne!` in a `subtest!`, from std or from another crate.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{parse_quote, parse_quote_spanned, Attribute, Error, Expr, Macro, Pat, Result, Stmt};

use crate::code::purpose::Purpose;
use crate::code::survey::Survey;
use crate::code::Code;
use crate::editor::{for_compiler, user_span};
use crate::invocation::{description, eager_description, join_texts};
use crate::syntax::classify::starts_upper;
use crate::syntax::known_macros::Fact;
use crate::syntax::spans::{first_span, pointing_at};
use crate::syntax::tokens::{is_punct, is_word, macro_name, unwrap_forwarded};
use crate::syntax::{arguments, source, walk};

/// How many arguments come before the message, if `name` is one of these assertions.
pub fn operands_of(name: &str) -> Option<usize> {
    [1, 2].into_iter().find(|&count| Fact::Operands(count).of(name))
}

/// An assertion's operands and its message.
struct Arguments {
    operands: TokenStream,
    message: Vec<TokenStream>,
    joined_texts: String,
}

impl Arguments {
    /// `count` is the number of arguments before the message.
    fn of(mac: &Macro, count: usize) -> Arguments {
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

/// Whether `mac` is assert2's `assert!(let ..)`, and cannot move into a closure: it declares a variable,
/// may jump, or has a message that must run only if it fails.
pub fn must_stay_in_place(mac: &mut Macro) -> bool {
    if !Fact::MayBeStatements.of(&macro_name(mac)) {
        return false;
    }
    let Arguments { operands, message, .. } = Arguments::of(mac, 1);
    let Ok(condition) = syn::parse2(operands) else { return false };
    let_patterns(condition).iter_mut().any(|pattern| {
        let mut binds = false;
        walk::each_pattern(pattern, &mut |part| binds |= may_bind(part));
        let survey = Survey::of_macro(mac);
        binds || may_call(&message) || survey.jumps || survey.returns
    })
}

fn may_call(message: &[TokenStream]) -> bool {
    message.iter().cloned().flat_map(unwrap_forwarded).any(|token| {
        matches!(token, TokenTree::Group(_)) || is_punct(&token, '?') || is_word(&token, "await")
    })
}

/// The statements before and after an assertion which stays where it is. Its failure ends the block.
///
/// Its message may move a variable, which is allowed only on the way to the panic. So it describes
/// a test that passes only if it calls nothing.
pub fn record_in_place(
    rt: &TokenStream,
    attrs: &[Attribute],
    mac: &mut Macro,
) -> Result<[Stmt; 2]> {
    let Arguments { operands, mut message, joined_texts } = Arguments::of(mac, 1);
    if let Some(text) = description(rt, message.clone())? {
        mac.tokens = quote!(#operands, "{}", __subtest.describe_in_place(#text));
    }
    if may_call(&message) {
        message.clear();
    }
    let description = eager_description(rt, message, quote!(false))?;
    let span = user_span(first_span(&mac.path));
    let begin = quote_spanned!(span=> begin_in_place(#joined_texts, #description));
    let before = parse_quote!(#(#attrs)* __subtest.#begin;);
    let after = parse_quote!(#(#attrs)* __subtest.pass_in_place(););
    Ok([before, after])
}

/// The patterns of a condition like `let Ok(n) = f() && n > 1`.
fn let_patterns(condition: Expr) -> Vec<Pat> {
    match condition {
        Expr::Binary(both) => {
            [*both.left, *both.right].into_iter().flat_map(let_patterns).collect()
        }
        Expr::Let(one) => vec![*one.pat],
        _ => Vec::new(),
    }
}

fn may_bind(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => !starts_upper(&name.ident),
        other => matches!(other, Pat::Macro(_)),
    }
}
