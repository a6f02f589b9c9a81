//! Finding an `.await` in tokens that are not rewritten, so that the code around them is async too.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{parse_quote, Expr, Macro};

use super::nested::has_own_flow;
use crate::syntax::known_macros::{hides_an_await, is_ours, may_hide_an_await};
use crate::syntax::parse;
use crate::syntax::tokens::{calls_macro, is_punct, is_word, macro_name};
use crate::syntax::walk::{self, Visit};

/// Looks for an `.await` outside every `async` block.
pub fn has_await(tokens: TokenStream) -> bool {
    let mut after_async = false;
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => {
            let is_async_block =
                std::mem::take(&mut after_async) && group.delimiter() == Delimiter::Brace;
            !is_async_block && has_await(group.stream())
        }
        _ => {
            after_async = is_word(&token, "async") || (after_async && is_word(&token, "move"));
            is_word(&token, "await")
        }
    })
}

/// Whether the code of `assertion`, which is one of this crate's, has a macro such as `join!`.
pub fn is_hidden_in(assertion: &mut Macro) -> bool {
    let mut search = HiddenAwait { found: false };
    if calls_macro(assertion.tokens.clone(), &may_hide_an_await) {
        search.mac(assertion);
    }
    search.found
}

struct HiddenAwait {
    found: bool,
}

impl Visit for HiddenAwait {
    fn expr(&mut self, expr: &mut Expr) {
        if !has_own_flow(expr) {
            walk::children(self, expr);
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        self.found |= hides_an_await(mac);
        // One of our own may have `@ context` before its arguments by now.
        let tokens = Vec::from_iter(mac.tokens.clone());
        let context = if tokens.first().is_some_and(|at| is_punct(at, '@')) { 2 } else { 0 };
        let mut bare: Macro = parse_quote!(#mac);
        bare.tokens = tokens.into_iter().skip(context).collect();
        let is_ours = is_ours(&macro_name(mac));
        parse::arguments(&mut bare, &mut |argument, _| match argument {
            // The closure of `dies_ok!(|| ..)` is the code itself.
            Expr::Closure(code) if is_ours => self.expr(&mut code.body),
            _ => self.expr(argument),
        });
    }
}
