//! Compiling regexes, and refusing those that match anything.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use regex::Regex;

pub(super) const MATCHES_ANYTHING: &str =
    "this regex matches every message; use `dies_ok!` to accept any death";

/// A literal is compiled at its first use, and kept until the process ends.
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

/// A `Regex` does not reveal the flags that it was built with, so it is judged by what it does:
/// it matches the empty text, and texts as unlike each other as can be. Its own pattern is among
/// them, so that `^[^é]*$` meets the character that it excludes.
pub(super) fn matches_anything(regex: &Regex) -> bool {
    regex.is_match("") && {
        let medley: String = ('\u{1}'..='\u{7f}').chain("éЖ字🦀".chars()).collect();
        ["\u{0}", "q", &medley, regex.as_str()].iter().all(|sample| regex.is_match(sample))
    }
}
