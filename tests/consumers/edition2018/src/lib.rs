//! A `no_std` helper crate, which re-exports the macros of a renamed dependency.

#![no_std]

pub use renamed::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};

#[cfg(test)]
extern crate std;
#[cfg(test)]
use std::process::exit;

#[cfg(test)]
#[rustfmt::skip]
#[path = "../../../suite/code/strict_lints.rs"]
mod strict;
