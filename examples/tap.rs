//! A table of malformed JSON as TAP, for Perl's `prove`:
//!
//! ```sh
//! cargo build --example tap && prove --exec '' target/debug/examples/tap
//! ```
//!
//! Add `:: --fail` to see two of its tests fail.

use serde_json::Value;
use test_exception::{dies_ok, lives_and, subtest, throws_ok};

fn parse(bytes: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(bytes)
}

fn main() {
    let too_deep = "[".repeat(200);
    let mut rows: [(&str, &[u8], &str); 7] = [
        ("a stray word", br#"bad {"id": 1024}"#, "expected value"),
        ("a text cut short", br#"{"id": 10"#, "EOF"),
        ("a trailing comma", b"[1,]", "trailing comma"),
        ("a bad escape", br#""\q""#, "invalid escape"),
        ("invalid UTF-8", b"\"\xff\"", "invalid unicode"),
        ("nesting too deep", too_deep.as_bytes(), "recursion limit"),
        ("a byte-order mark", b"\xef\xbb\xbf{}", "expected value"),
    ];
    if std::env::args().any(|argument| argument == "--fail") {
        // No text can excuse a failure, add a test or stop the run.
        rows[1] = (r"valid JSON \# TODO # TODO", b"{}", "EOF");
        rows[4].2 = "\nok 99\nBail out!\n1..1";
    }

    subtest!("malformed JSON", tests = 9, {
        for (name, bytes, why) in rows {
            throws_ok!(parse(bytes), why, "refuses {name}");
        }
        subtest!("a good document", {
            lives_and!(parse(br#"{"id": 1024}"#)?["id"] == 1024, "keeps its id");
            dies_ok!(parse(b"{}")?.as_array().unwrap(), "is no array");
        });
        skip!("JSON with comments is not covered");
    });
}
