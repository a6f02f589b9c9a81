//! What the tests share: the running example, and ways to judge failures from outside.

pub mod child;
pub mod executor;
pub mod fixtures;
pub mod witness;
