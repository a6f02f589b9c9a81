//! A crate that reaches the macros only through a helper crate.

#![cfg(test)]

use std::process::exit;

use consumer_2018::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};

#[rustfmt::skip]
#[path = "../../../suite/code/strict_lints.rs"]
mod strict;
