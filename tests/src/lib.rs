//! What the tests share: the running example, some error types, and a judge of failures.

pub mod fixtures;
pub mod witness;
