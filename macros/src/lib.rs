//! The procedural macros behind `test-exception`. Depend on that crate instead of this one.
//!
//! Each macro here is called by a `macro_rules!` wrapper, which passes `$crate` as the first token.
//! They only rewrite syntax. Every verdict is reached in the runtime crate.

mod assertion;
mod code;
mod editor;
mod exit;
mod expectation;
mod invocation;
mod subtest;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

macro_rules! entry_points {
    ($($module:ident::$name:ident),*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            invocation::expand(stringify!($name), input.into(), $module::$name).into()
        }
    )*};
}

entry_points!(assertion::throws_ok, assertion::dies_ok, assertion::lives_ok, assertion::lives_and);
entry_points!(assertion::eval, exit::exits_ok, subtest::subtest, subtest::skip);
