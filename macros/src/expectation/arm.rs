//! The arm in `throws_ok!(code, pattern => arm)`.
//!
//! The pattern is tested as it is without an arm. The arm then matches it again, outside the assertion,
//! and so is plain Rust:
//!
//! ```text
//! match &*matched(exception) { __found => match __found { pattern => arm, _ => .. } }
//! ```
//!
//! A guard does not run again. With alternatives, it may have refused some ways to match before it has
//! accepted one, so `__tries` counts its runs, and the arm passes over as many.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Result};

use super::pattern::Pattern;
use crate::syntax::{parse, repair};

pub struct Arm {
    pub(super) body: Expr,
    /// `None` after an expectation that can bind nothing, such as a type.
    pub(super) pattern: Option<Pattern>,
}

impl Arm {
    pub fn parse(tokens: TokenStream) -> Result<Arm> {
        Ok(Arm { body: parse::expression(repair::if_empty(tokens))?, pattern: None })
    }

    /// For a statement of a `subtest!`, `exception` gives an `Option`.
    pub fn expand(
        self,
        rt: &TokenStream,
        exception: TokenStream,
        is_statement: bool,
    ) -> TokenStream {
        let whole = if is_statement {
            let arm = self.matching(rt, quote!(__exception));
            quote!(if let #rt::Some(__exception) = #exception { #arm; })
        } else {
            self.matching(rt, exception)
        };
        if self.pattern.is_some_and(|pattern| pattern.guard.is_some()) {
            return quote!(({ let __tries = #rt::Tries::default(); #whole }));
        }
        quote!((#whole))
    }

    fn matching(&self, rt: &TokenStream, exception: TokenStream) -> TokenStream {
        let body = &self.body;
        let Some(pattern) = &self.pattern else { return quote!(match #exception { _ => #body }) };
        let matched = if pattern.untyped { exception } else { quote!(#rt::matched(#exception)) };
        let (scrutinee, alternatives, reads) =
            (pattern.scrutinee(), &pattern.alternatives, pattern.reads());
        // The guard may have been the only reader of a binding.
        let guard = pattern.guard.as_ref().map(|_| quote!(if __tries.is_the_last(#reads)));
        quote! {
            match &*#matched {
                __found => match #scrutinee {
                    #(#alternatives)|* #guard => #body,
                    _ => #rt::no_longer_matches(),
                },
            }
        }
    }
}
