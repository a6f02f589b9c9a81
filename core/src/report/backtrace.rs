//! Trimming a backtrace to the frames of the code under test.

use std::env;
use std::path::Path;

use crate::catch::panic::{CaughtPanic, OUTERMOST_FRAME};

/// Parts of the names of std's functions that raise and catch a panic. If they change, a report has
/// a few more frames.
const MACHINERY: [&str; 8] = [
    "rust_begin_unwind",
    "::panicking::",
    "begin_panic",
    "panic_any",
    "panic::catch_unwind",
    "__rust_try",
    "AssertUnwindSafe",
    "call_once",
];

/// Drops the frames that raised the panic, and those of the assertion that ran the code.
/// `RUST_BACKTRACE=full` keeps them all. None is left if the compiler has inlined all of the code, or
/// if the frames have no names.
pub(super) fn of_the_code(panic: &CaughtPanic) -> Option<String> {
    let text = panic.backtrace()?.to_string();
    let mut frames: Vec<String> = Vec::new();
    for line in text.lines().map(str::trim_start) {
        match frames.last_mut() {
            Some(frame) if line.starts_with("at ") => frame.extend(["\n    ", line]),
            _ => frames.push(line.split_once(": ").map_or(line, |(_, name)| name).to_owned()),
        }
    }
    if env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
        return Some(frames.join("\n"));
    }
    frames.truncate(frames.iter().position(|frame| frame.contains(OUTERMOST_FRAME))?);
    let hook = frames.iter().position(|frame| frame.contains("__rust_end_short_backtrace"));
    let below_hook = &frames[hook.map_or(0, |at| at + 1)..];
    let is_machinery = |frame: &str| MACHINERY.iter().any(|name| frame.contains(name));
    let mut code: Vec<&str> = below_hook
        .iter()
        .map(String::as_str)
        .skip_while(|frame| is_machinery(frame) || is_in_this_crate(frame))
        .take_while(|frame| !is_in_this_crate(frame))
        .collect();
    while code.last().is_some_and(|frame| is_machinery(frame)) {
        code.pop();
    }
    (!code.is_empty()).then(|| code.join("\n"))
}

/// With `debug = "line-tables-only"` a name has no path, and only the frame's file tells.
fn is_in_this_crate(frame: &str) -> bool {
    let source_directory = Path::new(file!()).ancestors().nth(2).filter(|path| path.is_absolute());
    frame.trim_start_matches('<').starts_with("test_exception::")
        || frame.contains(" as test_exception::")
        || source_directory
            .and_then(Path::to_str)
            .is_some_and(|directory| frame.contains(directory))
}
