//! Trimming a backtrace to the frames of the code under test.

use std::backtrace::Backtrace;
use std::env;

/// Parts of the standard library's names. If they change, a report has a few more frames.
const MACHINERY: [&str; 6] = [
    "rust_begin_unwind",
    "::panicking::",
    "panic::catch_unwind",
    "__rust_try",
    "AssertUnwindSafe",
    "call_once",
];

/// Drops the frames of the panic machinery above the code, and of the assertion below it.
/// `RUST_BACKTRACE=full` keeps them all.
pub(super) fn trimmed(backtrace: &Backtrace) -> String {
    let text = backtrace.to_string();
    let mut frames: Vec<String> = Vec::new();
    for line in text.lines().map(str::trim_start) {
        match frames.last_mut() {
            Some(frame) if line.starts_with("at ") => frame.extend(["\n    ", line]),
            _ => frames.push(line.split_once(": ").map_or(line, |(_, name)| name).to_owned()),
        }
    }
    if env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
        return frames.join("\n");
    }
    let hook = frames.iter().position(|frame| frame.contains("__rust_end_short_backtrace"));
    let below_hook = &frames[hook.map_or(0, |at| at + 1)..];
    let ours = below_hook.iter().position(|frame| frame.contains("test_exception::catch::"));
    let code = &below_hook[..ours.unwrap_or(below_hook.len())];
    let is_own = |frame: &String| !MACHINERY.iter().any(|name| frame.contains(name));
    match (code.iter().position(is_own), code.iter().rposition(is_own)) {
        (Some(first), Some(last)) => code[first..=last].join("\n"),
        _ => String::new(),
    }
}
