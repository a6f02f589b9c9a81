//! Code to test: malformed JSON, and errors of several shapes.

use serde_json::Value;

pub const GOOD: &str = r#"{
  "id": 1024,
  "desc": "hello world",
  "other": { "test_null": null, "test_false": false, "test_true": true }
}"#;

pub const BAD: &str = r#"bad {
  "id": 1024,
  "desc": "hello world",
  "other": { "test_null": null, "test_false": false, "test_true": true }
}"#;

pub fn parse(text: &str) -> serde_json::Result<Value> {
    serde_json::from_str(text)
}

#[derive(Debug, thiserror::Error)]
#[error("could not load the settings")]
pub struct ConfigError(#[from] pub serde_json::Error);

pub fn load(text: &str) -> Result<Value, ConfigError> {
    Ok(parse(text)?)
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Config {
    #[error("the key {key} is missing")]
    Missing { key: String },
    #[error("the value {0} is out of range")]
    Range(u32),
    #[error("the file is empty")]
    Empty,
    #[error("in an included file")]
    Included(#[source] Box<Config>),
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("status {0}")]
pub struct Status(pub u16);

/// An error that borrows from the input.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum WordError<'a> {
    #[error("{word} is not a number")]
    NotANumber { word: &'a str, source: std::num::ParseIntError },
    #[error("there is no word")]
    Blank,
}

pub fn number(word: &str) -> Result<u8, WordError<'_>> {
    if word.is_empty() {
        return Err(WordError::Blank);
    }
    word.parse().map_err(|source| WordError::NotANumber { word, source })
}

/// A type that implements nothing.
pub struct Opaque;

pub fn fail<E>(error: E) -> Result<u8, E> {
    Err(error)
}

pub fn boom() -> u8 {
    panic!("boom")
}

/// Promises an `Err`, but unwraps.
pub fn sloppy(text: &str) -> serde_json::Result<Value> {
    Ok(parse(text).unwrap())
}
