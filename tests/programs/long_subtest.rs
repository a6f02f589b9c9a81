//! A subtest that prints more than a pipe holds, and whose last test may fail.

use test_exception::{dies_ok, subtest};

fn main() {
    subtest!("long", {
        for row in 0..2000 {
            dies_ok!("x".parse::<u8>(), "{row:>100}");
        }
        assert_eq!(std::env::args().nth(1).as_deref(), Some("passes"));
    });
}
