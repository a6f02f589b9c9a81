//! Subtests in a program whose panics abort. `tests/process/abort.rs` builds and runs it.

use test_exception::{dies_ok, lives_ok, subtest};

fn number(text: &str) -> Result<u8, std::num::ParseIntError> {
    text.parse()
}

fn main() {
    let (mode, row) = (std::env::args().nth(1).unwrap(), 7);
    subtest!("aborting", {
        let result = number("1");
        assert!(result.is_ok(), "{}", result.clone().unwrap_err());
        lives_ok!(&result, "{}", result.clone().unwrap_err());
        dies_ok!(number("x"), "row {}", row);
        if mode != "passes" {
            dies_ok!(number("1"), "recorded {}", mode.to_uppercase());
        }
        if mode == "value" {
            let _n = lives_ok!(number("x"), "needed");
        }
        assert!(mode != "standard", "the message {}", mode.len());
    });
}
