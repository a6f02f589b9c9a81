//! Assertions in a `subtest!` that stay where they are: those of other crates, of which little is known,
//! and assert2's `assert!(let ..)`. Each is announced before it runs, and its failure ends the block.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned, ToTokens};
use syn::{Expr, Macro, Pat, Result};

use super::standard::Arguments;
use crate::code::survey::Survey;
use crate::editor::{for_compiler, user_span};
use crate::invocation::{description, eager_description, join_texts};
use crate::syntax::classify::starts_upper;
use crate::syntax::known_macros::Fact;
use crate::syntax::spans::first_span;
use crate::syntax::tokens::{is_punct, is_word, macro_name, unwrap_forwarded};
use crate::syntax::{source, walk};

/// The calls that come before and after the assertion.
pub type Around = [TokenStream; 2];

fn around(mac: &Macro, joined_texts: &str, description: TokenStream) -> Around {
    let span = user_span(first_span(&mac.path));
    let begin = quote_spanned!(span=> begin_in_place(#joined_texts, #description));
    [quote!(__subtest.#begin), quote!(__subtest.pass_in_place())]
}

/// For an assertion of another crate. `whole` is `mac` with any methods that are called on it.
pub fn around_another(mac: &Macro, whole: &dyn ToTokens) -> Option<Around> {
    let name = macro_name(mac);
    let is_another = Fact::Assertion.of(&name) && !Fact::Ours.of(&name) && !Fact::Test.of(&name);
    for_compiler(|| is_another).then(|| {
        let text = source::text(whole.to_token_stream());
        around(mac, &join_texts(&format!("{name}!"), &text, &text), quote!(""))
    })
}

/// The macro call on which `expr` calls its methods, as in `assert_that!(n).is_equal_to(5)`.
pub fn start_of_chain(expr: &Expr) -> Option<&Macro> {
    match expr {
        Expr::Macro(call) => Some(&call.mac),
        Expr::MethodCall(call) => start_of_chain(&call.receiver),
        Expr::Await(awaited) => start_of_chain(&awaited.base),
        _ => None,
    }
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

/// For an `assert!` that must stay in place.
///
/// Its message may move a variable, which is allowed only on the way to the panic. So it describes
/// a test that passes only if it calls nothing.
pub fn around_let(rt: &TokenStream, mac: &mut Macro) -> Result<Around> {
    let Arguments { operands, mut message, joined_texts } = Arguments::of(mac, 1);
    if let Some(text) = description(rt, message.clone())? {
        mac.tokens = quote!(#operands, "{}", __subtest.describe_in_place(#text));
    }
    if may_call(&message) {
        message.clear();
    }
    Ok(around(mac, &joined_texts, eager_description(rt, message, quote!(false))?))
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
