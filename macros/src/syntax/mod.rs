//! Tools for tokens and syntax trees.

pub mod arguments;
pub mod embedded;
pub mod forwarded;
pub mod known_macros;
mod printer;
pub mod repair;
pub mod source;
pub mod spans;
pub mod tokens;
pub mod walk;
