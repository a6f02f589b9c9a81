//! Trimming a backtrace to the frames of the code under test.

use std::backtrace::Backtrace;
use std::env;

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
    let first = frames.iter().position(|frame| frame.contains("__rust_end_short_backtrace"));
    let frames = &frames[first.map_or(0, |at| at + 1)..];
    let end = frames.iter().position(|frame| frame.contains("test_exception::catch::"));
    let mut frames = &frames[..end.unwrap_or(frames.len())];
    while let [inner @ .., last] = frames {
        if !last.contains("/library/") {
            break;
        }
        frames = inner;
    }
    frames.join("\n")
}
