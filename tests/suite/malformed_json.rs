//! The running example: malformed JSON, given to serde_json.

use serde_json::error::Category;
use serde_json::Value;
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{parse, BAD, GOOD};

#[test]
fn malformed_json_is_refused() {
    throws_ok!(parse(BAD), "expected value");
    throws_ok!(parse(BAD), regex(r"line \d+ column \d+"), "the error says where");
    let error = throws_ok!(parse(BAD), serde_json::Error);
    assert_eq!(error.line(), 1);

    let document = lives_ok!(parse(GOOD));
    dies_ok!(document["other"].as_array().unwrap());
    lives_and!(assert_eq!(parse(GOOD)?["id"], 1024), "the id survives");
}

#[test]
fn each_assertion_fails_on_the_other_document() {
    fails!(throws_ok!(parse(GOOD), "expected value"), "found: normal exit", "hello world");
    fails!(dies_ok!(parse(GOOD)), "found: normal exit");
    fails!(
        lives_ok!(parse(BAD)),
        "died: Err(serde_json::Error): expected value at line 1 column 1"
    );
    fails!(lives_and!(assert_eq!(parse(BAD)?["id"], 1024)), "died:", "expected value");
    fails!(lives_and!(parse(BAD), |document| document.is_object()), "died:", "expected value");
}

#[test]
fn other_malformed_texts() {
    let too_deep = "[".repeat(200);
    let rows: [(&[u8], &str, Category); 6] = [
        (br#"{"id": 10"#, "EOF while parsing an object", Category::Eof),
        (b"[1,]", "trailing comma", Category::Syntax),
        (br#""\q""#, "invalid escape", Category::Syntax),
        (b"\"\xff\"", "invalid unicode code point", Category::Syntax),
        (too_deep.as_bytes(), "recursion limit exceeded", Category::Syntax),
        (b"\xef\xbb\xbf{}", "expected value", Category::Syntax),
    ];
    for (bytes, why, category) in rows {
        let parse = || serde_json::from_slice::<Value>(bytes);
        throws_ok!(parse(), why, "refuses {bytes:?}");
        throws_ok!(parse(), |e| e.classify() == category);
        dies_ok!(parse());
        fails!(throws_ok!(parse(), "missing field"), why);
        fails!(throws_ok!(parse(), |e| e.is_data()), why);
        fails!(lives_ok!(parse()), why);
    }
}

#[test]
fn typed_deserialisation() {
    #[derive(Debug, serde::Deserialize)]
    struct Record {
        id: u16,
    }
    let read = serde_json::from_str::<Record>;

    throws_ok!(read("{}"), "missing field `id`");
    throws_ok!(read(r#"{"id": "7"}"#), regex("invalid type: string .* expected u16"));
    throws_ok!(read(r#"{"id": 70000}"#), |e| e.is_data());
    lives_and!(read(GOOD), |record| record.id == 1024);
    fails!(throws_ok!(read(GOOD), "missing field"), "normal exit with Record { id: 1024 }");

    let inferred: Record = lives_ok!(serde_json::from_str(GOOD));
    assert_eq!(inferred.id, 1024);
}

#[test]
fn panics_of_unwrap_and_indexing() {
    let mut document = parse(GOOD).unwrap();
    throws_ok!(parse(BAD).unwrap(), "expected value");
    throws_ok!(document["id"].as_str().unwrap(), "on a `None` value");
    throws_ok!(document["id"][0] = Value::Null, "cannot access index 0 of JSON number");
    throws_ok!(document.as_object().unwrap()["absent"], panic(..));
    fails!(lives_ok!(parse(BAD).unwrap()), "died: panic: called `Result::unwrap()`");
    fails!(dies_ok!(document["absent"]), "normal exit with Null");
}

#[test]
fn eval_gives_either_side() {
    assert_eq!(eval!(parse(GOOD)).unwrap()["id"], 1024);
    assert_eq!(eval!(parse(BAD)).unwrap_err().error().unwrap().column(), 1);
    assert!(eval!(parse(BAD).unwrap()).unwrap_err().is_panic());
}
