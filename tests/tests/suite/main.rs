//! The behaviour of the macros. Each assertion is seen both passing and failing.

mod asynchronous;
mod code;
mod exception;
mod expectations;
mod false_passes;
mod hints;
mod hook;
mod hygiene;
mod json;
mod limits;
mod model;
mod question_mark;
mod reports;
mod strict;
mod subtest;
mod tap;

// For `strict`, which each crate that includes it provides with these.
use std::process::exit;
use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};
