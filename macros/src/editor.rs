//! Expanding for rust-analyzer, which needs something other than the compiler does.
//!
//! The compiler should report a misuse as one error, on the user's token, and its expansion should
//! be cheap to compile. rust-analyzer works on calls that are only half typed:
//!
//! - It completes a name only if the call still expands. So its expansion goes on after an error
//!   (`emit_error`), and `syntax::repair` completes the tokens.
//! - It expands the call with and without a name at the cursor, and the two must be the same text up
//!   to there. So it gets nothing that depends on the shape of the user's tokens (`for_compiler`).
//! - It maps tokens by span, so generated tokens must not reuse the user's (`user_span`).
//!
//! rust-analyzer is known by the name of the program that runs these macros. Under any other name it
//! gets the compiler's expansion, and completes less. Every error is an error in both.
//! `.ci/editor/check` tests this against the real server.

use std::cell::{Cell, RefCell};
use std::env;
use std::path::Path;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

thread_local! {
    pub static IS_EDITOR: Cell<bool> =
        Cell::new(env::current_exe().is_ok_and(|program| is_rust_analyzer(&program)));
    /// The first error of the editor's current expansion.
    static FIRST_ERROR: RefCell<Option<Error>> = const { RefCell::new(None) };
}

pub fn is_rust_analyzer(program: &Path) -> bool {
    let name = program.file_stem().unwrap_or_default();
    name == "rust-analyzer" || name == "rust-analyzer-proc-macro-srv"
}

pub fn is_editor() -> bool {
    IS_EDITOR.get()
}

/// Computes a shortcut or a check that only the compiler needs. The editor gets the default value,
/// which is `false`, `None` or no tokens.
pub fn for_compiler<T: Default>(compute: impl FnOnce() -> T) -> T {
    if is_editor() {
        T::default()
    } else {
        compute()
    }
}

/// Ends the compiler's expansion with `error`. The editor's goes on, and gets the error at its end.
pub fn emit_error(error: Error) -> Result<()> {
    if !is_editor() {
        return Err(error);
    }
    FIRST_ERROR.set(FIRST_ERROR.take().or(Some(error)));
    Ok(())
}

/// Turns the result of an expansion into tokens. If it has failed, the editor gets `fallback`.
pub fn finish(
    expansion: Result<TokenStream>,
    fallback: impl FnOnce() -> TokenStream,
) -> TokenStream {
    let (tokens, error) = match (expansion, FIRST_ERROR.take()) {
        (Ok(tokens), None) => return tokens,
        (Err(error), _) if !is_editor() => return error.into_compile_error(),
        (Err(error), _) => (fallback(), error),
        (Ok(tokens), Some(error)) => (tokens, error),
    };
    // The error comes last, so that it moves none of the user's tokens.
    let error = error.into_compile_error();
    quote!(#tokens.then(#error))
}

/// The span for a generated token that should be reported at the user's token with this `span`.
pub fn user_span(span: Span) -> Span {
    for_compiler(|| Some(span)).unwrap_or_else(Span::call_site)
}

/// Stands for a name that is not typed yet. Like the one that the editor inserts, it is lower case.
pub fn placeholder() -> Ident {
    Ident::new("unfinished", Span::call_site())
}
