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
    let hook = frames.iter().position(|frame| frame.contains("__rust_end_short_backtrace"));
    let is_machinery =
        |frame: &&String| frame.contains("rust_begin_unwind") || frame.contains("::panicking::");
    let code = frames[hook.map_or(0, |at| at + 1)..].iter().skip_while(is_machinery);
    let code: Vec<&str> = code
        .map(String::as_str)
        .take_while(|frame| !frame.contains("test_exception::catch::"))
        .collect();
    code.join("\n")
}
