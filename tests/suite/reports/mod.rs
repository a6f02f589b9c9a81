//! What a failure, a warning or a compile error says, and following its advice.

mod beside_unwrap;
mod differences;
mod failed_checks;
mod following_compile_errors;
mod following_hints;
mod hints;
mod wording;
