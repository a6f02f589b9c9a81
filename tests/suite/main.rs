//! The behaviour of the macros. Each assertion is seen both passing and failing.

mod absent;
mod advice;
mod advice_in_hints;
mod assert2_crate;
mod asynchronous;
mod callables;
mod code;
mod comparisons;
mod differences;
mod equality;
mod error_crates;
mod exception;
mod expectations;
mod failed_checks;
mod false_passes;
mod forwarded;
mod found;
mod guards;
mod hints;
mod hook;
mod hygiene;
mod implied_err;
mod json;
mod left_early;
mod model;
mod not_async;
mod other_assertions;
mod own_syntax;
mod own_words;
mod parts;
mod porting;
mod preconditions;
mod process_exit;
mod question_mark;
mod quoted_tokens;
mod reports;
mod sides;
mod sizes;
mod stack;
mod stated_limits;
mod strict;
mod subtest;
mod tap;
mod traces;
mod warnings;

// `strict` takes these from the crate that includes it.
use std::process::exit;
use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};

/// The same cases in every run of a property test.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1024);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
