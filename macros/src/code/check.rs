//! Finding the assertions in a check, so that a report can tell their failure from a death.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Expr, Macro};

use crate::syntax::known_macros::is_assertion;
use crate::syntax::spans::first_span;
use crate::syntax::tokens::macro_name;
use crate::syntax::walk::{self, Visit};

/// A call on the verdict for each assertion in `check`, with the span of that assertion.
/// `is_excluded` gets a macro's name.
pub fn locate_assertions(check: &mut Expr, is_excluded: fn(&str) -> bool) -> TokenStream {
    let mut assertions = Assertions { is_excluded, spans: Vec::new() };
    assertions.expr(check);
    assertions.spans.into_iter().map(|span| quote_spanned!(span=> .with_check_here())).collect()
}

struct Assertions {
    is_excluded: fn(&str) -> bool,
    spans: Vec<Span>,
}

impl Visit for Assertions {
    fn expr(&mut self, expr: &mut Expr) {
        walk::children(self, expr);
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if is_assertion(&name) && !(self.is_excluded)(&name) {
            self.spans.push(first_span(&mac.path));
        }
    }
}
