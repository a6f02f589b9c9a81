//! What may stand as the code, and how it is run.

mod awaiting;
mod forms;
mod forwarded_fragments;
mod hygiene;
mod inferred_later;
mod inner_err;
mod macros_with_own_syntax;
mod named_functions;
mod nested_await;
mod question_mark;
mod quoted_tokens;
mod strict_lints;
