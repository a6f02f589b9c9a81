//! Step two: decide whether a death is the expected one.

pub(crate) mod expectation;
pub(crate) mod finder;
pub(crate) mod leak;
#[cfg(feature = "regex")]
mod regex;
mod search;
pub(crate) mod text;
