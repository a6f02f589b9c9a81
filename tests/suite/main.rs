//! The behaviour of the macros. Each assertion is seen both passing and failing.

mod code;
mod conditions;
mod exception;
mod expectations;
mod found_by_the_generator;
mod limits;
mod malformed_json;
mod reports;
mod set_up;
mod subtest;

// `code::strict_lints` takes these from the crate that includes it.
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
