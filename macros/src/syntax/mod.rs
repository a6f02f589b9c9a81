//! Tools for tokens and syntax trees.

pub mod arguments;
pub mod arm;
pub mod classify;
pub mod context;
pub mod fragments;
pub mod known_macros;
pub mod parse;
mod printer;
pub mod repair;
pub mod source;
pub mod spans;
pub mod tokens;
pub mod walk;
