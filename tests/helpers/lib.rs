//! What the tests share: the running example, and ways to judge failures from outside.

pub mod assert_fails;
pub mod child;
pub mod executor;
pub mod fixtures;
pub mod generated;
pub mod operands;
pub mod scratch;

/// Runs the Rust examples of the README and of the pages that the reference does not include.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../CHANGELOG.md")]
    struct Changelog;
    #[doc = include_str!("../../docs/from-perl.md")]
    struct FromPerl;
    #[doc = include_str!("../../docs/contributing.md")]
    struct Contributing;
}
