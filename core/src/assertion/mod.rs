//! The assertions. Each takes what was caught, matches it, and reports a mismatch.

pub(crate) mod arm;
pub(crate) mod condition;
pub(crate) mod dies;
#[warn(missing_docs)]
pub(crate) mod exception;
mod joined;
pub(crate) mod lives;
pub(crate) mod typed;
pub(crate) mod verdict;
