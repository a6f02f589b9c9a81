//! Telling rust-analyzer from the compiler.
//!
//! The compiler should give one error for a misuse, on the user's token. The editor completes a name
//! only if a half-typed call expands as usual, to the same text up to the cursor with and without a
//! name there. And it takes all that has the span of a user's token for that token's meaning. No one
//! expansion serves both, so the editor's goes on after an error, and borrows no span.
//!
//! The editor is known by the name of the program that runs these macros. Under another name it gets
//! the compiler's expansion, and completes less. Every error is an error in both.

use std::cell::{Cell, RefCell};
use std::env;

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

thread_local! {
    pub static IS_EDITOR: Cell<bool> = Cell::new(env::current_exe().is_ok_and(|program| {
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("-analyzer"))
    }));
    /// The first error of this expansion.
    pub static ERROR: RefCell<Option<Error>> = const { RefCell::new(None) };
}

pub fn is_editor() -> bool {
    IS_EDITOR.get()
}

/// Ends the compiler's expansion. The editor's goes on, and gets the error at its end.
pub fn emit_error(error: Error) -> Result<()> {
    if !is_editor() {
        return Err(error);
    }
    ERROR.set(ERROR.take().or(Some(error)));
    Ok(())
}

/// The span of a user's token, for a token of the expansion.
pub fn user_span(span: Span) -> Span {
    if is_editor() {
        Span::call_site()
    } else {
        span
    }
}

/// Stands for the name that is not typed yet. Like the editor's own, it is in lower case.
pub fn placeholder() -> Ident {
    Ident::new("unfinished", Span::call_site())
}
