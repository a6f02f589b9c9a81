//! Compiling regexes, and refusing those that match anything.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use regex::Regex;

pub(super) const MATCHES_ANYTHING: &str = "this regex matches every message";

/// Compiles a literal pattern at its first use, and keeps it until the process ends.
pub(super) fn compile_once(pattern: &'static str) -> &'static Result<Regex, String> {
    static COMPILED: Mutex<BTreeMap<&str, &Result<Regex, String>>> = Mutex::new(BTreeMap::new());
    let mut compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    compiled.entry(pattern).or_insert_with(|| Box::leak(Box::new(compile(pattern))))
}

pub(super) fn compile(pattern: &str) -> Result<Regex, String> {
    match Regex::new(pattern) {
        Ok(regex) if matches_anything(&regex) => Err(MATCHES_ANYTHING.to_owned()),
        Ok(regex) => Ok(regex),
        Err(error) => Err(format!("this regex cannot be compiled: {error}")),
    }
}

/// Whether `regex` is sure to match every text. When in doubt, it is not.
///
/// A `Regex` does not reveal the flags that it was built with, so this asks what it matches.
pub(super) fn matches_anything(regex: &Regex) -> bool {
    // An empty match depends only on the kind of character beside it, and these are all the kinds
    // that an anchor or a word boundary tells apart.
    let neighbours = ["\n", "\r", " ", "a", "é", "→"];
    let at_every_end = || neighbours.iter().all(|text| regex.is_match_at(text, text.len()));
    let at_every_start = || neighbours.iter().all(|text| regex.shortest_match(text) == Some(0));
    regex.is_match("") && (at_every_end() || at_every_start() || is_anchored_wildcard(regex))
}

/// Whether `regex` is like `(?s)^.*$`, which has to consume the whole text to match it.
fn is_anchored_wildcard(regex: &Regex) -> bool {
    let flags_and_anchors = ["(?s)", "(?m)", "(?ms)", "(?sm)", r"\A", r"\z", "^", "$"];
    let pattern = regex.as_str().to_owned();
    let body = flags_and_anchors.iter().fold(pattern, |rest, part| rest.replace(part, ""));
    [".*", ".*?", "(.*)", "(?s:.*)", r"[\s\S]*"].contains(&body.as_str())
        && regex.is_match("a\r\nb")
}
