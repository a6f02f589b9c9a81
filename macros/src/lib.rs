//! The procedural macros behind `test-exception`. Depend on that crate instead of this one.
//!
//! Each macro here is called by a `macro_rules!` wrapper, which passes `$crate` as the first token.
//! They deal in syntax only: every verdict is reached in the runtime crate.

mod assertion;
mod code;
mod exit;
mod expectation;
mod invocation;
mod subtest;
mod syntax;

use proc_macro::TokenStream;

use invocation::expand;

#[doc(hidden)]
#[proc_macro]
pub fn throws_ok(input: TokenStream) -> TokenStream {
    expand("throws_ok", input.into(), assertion::throws_ok).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn dies_ok(input: TokenStream) -> TokenStream {
    expand("dies_ok", input.into(), assertion::dies_ok).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn lives_ok(input: TokenStream) -> TokenStream {
    expand("lives_ok", input.into(), assertion::lives_ok).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn lives_and(input: TokenStream) -> TokenStream {
    expand("lives_and", input.into(), assertion::lives_and).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn eval(input: TokenStream) -> TokenStream {
    expand("eval", input.into(), assertion::eval).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn subtest(input: TokenStream) -> TokenStream {
    expand("subtest", input.into(), subtest::subtest).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn exits_ok(input: TokenStream) -> TokenStream {
    expand("exits_ok", input.into(), exit::exits_ok).into()
}
