//! Step two: decide whether a death is the expected one.

pub(crate) mod expectation;
pub(crate) mod finder;
#[cfg(feature = "regex")]
mod regex;
pub(crate) mod search;
pub(crate) mod text;
