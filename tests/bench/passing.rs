//! The run time of passing assertions, against the same checks by hand. The `bench` program runs it.
//!
//! These use the test harness for its capture of output, since that is where a hand-written
//! `catch_unwind` prints its panic in a real test. They assert nothing about speed.

use std::hint::black_box;
use std::io::{stdout, Write};
use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use regex::Regex;
use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, parse, Status, BAD};

/// Times the two in turn, and prints the nanoseconds per call of the pair whose ratio is the median.
fn compare(name: &str, calls: u32, ours: &dyn Fn(), by_hand: &dyn Fn()) {
    let time = |work: &dyn Fn()| {
        let start = Instant::now();
        (0..calls).for_each(|_| work());
        start.elapsed()
    };
    let mut pairs: Vec<[Duration; 2]> = (0..101).map(|_| [time(ours), time(by_hand)]).collect();
    pairs.sort_by(|a, b| a[0].div_duration_f64(a[1]).total_cmp(&b[0].div_duration_f64(b[1])));
    let [ours, by_hand] = pairs[pairs.len() / 2].map(|time| (time / calls).as_nanos());
    writeln!(stdout(), "\nmeasured {name} {ours} {by_hand}").expect("stdout is open");
}

fn out_of_range(n: u32) -> u32 {
    panic!("{n} is out of range")
}

#[test]
fn json_error() {
    compare(
        "json_error",
        5000,
        &|| drop(throws_ok!(parse(black_box(BAD)), "expected value")),
        &|| {
            assert!(parse(black_box(BAD)).unwrap_err().to_string().contains("expected value"));
        },
    );
}

#[test]
fn free_error() {
    compare("free_error", 5000, &|| drop(throws_ok!(fail(black_box(Status(404))), "404")), &|| {
        assert!(fail(black_box(Status(404))).unwrap_err().to_string().contains("404"));
    });
}

#[test]
fn panicking() {
    compare("panicking", 200, &|| drop(throws_ok!(out_of_range(7), "out of range")), &|| {
        let payload = catch_unwind(|| out_of_range(7)).unwrap_err();
        assert!(payload.downcast_ref::<String>().unwrap().contains("out of range"));
    });
}

#[test]
fn regex() {
    let compiled = Regex::new(r"line \d+ column \d+").unwrap();
    compare(
        "regex",
        2000,
        &|| drop(throws_ok!(parse(black_box(BAD)), regex(r"line \d+ column \d+"))),
        &|| {
            assert!(compiled.is_match(&parse(black_box(BAD)).unwrap_err().to_string()));
        },
    );
}
