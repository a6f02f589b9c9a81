//! The assertions: each takes what was caught, matches it, and reports a miss.

pub(crate) mod dies;
pub(crate) mod lives;
pub(crate) mod verdict;
