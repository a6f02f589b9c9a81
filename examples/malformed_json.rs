//! Malformed JSON under `eval!` and the four assertions, and what a failure looks like.

use serde_json::Value;
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};

const GOOD: &str = r#"{
  "id": 1024,
  "desc": "hello world",
  "other": { "test_null": null, "test_false": false, "test_true": true }
}"#;

fn parse(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str(text)
}

fn main() {
    let bad = format!("bad {GOOD}");
    for text in [&bad, GOOD] {
        match eval!(parse(text)) {
            Ok(document) => println!("Parsed:\n{document:#}\n"),
            Err(exception) => println!("Refused: {exception}\n"),
        }
    }

    throws_ok!(parse(&bad), "expected value");
    throws_ok!(parse(&bad), regex(r"line \d+ column \d+"), "the error says where");
    let error = throws_ok!(parse(&bad), serde_json::Error);
    assert_eq!(error.line(), 1);

    let document = lives_ok!(parse(GOOD));
    dies_ok!(document["other"].as_array().unwrap());
    lives_and!(assert_eq!(parse(GOOD)?["id"], 1024), "the id survives");
    println!("The assertions passed.\n");

    // A failed assertion is a panic, so it can be caught like any other.
    let failure = dies_ok!(throws_ok!(parse("[1,]"), "Trailing comma", "a comma is refused"));
    println!("This one is wrong on purpose:\n\n{failure}");
}
