//! Trimming a backtrace to the frames of the code under test.

use std::env;
use std::path::Path;

use crate::catch::panic::{CaughtPanic, OUTERMOST_FRAME};
use crate::traces::{debug_form, THREAD_ENTRY};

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

/// `None` if the compiler has inlined all of the code, or if the frames have no names.
pub(super) fn of_a_panic(panic: &CaughtPanic) -> Option<String> {
    trimmed(from_lines(&panic.backtrace()?.to_string()))
}

/// `list` is one of the lists of frames in an error's `Debug` form.
pub(super) fn of_an_error(list: &str) -> Option<String> {
    trimmed(if list.starts_with("Backtrace [") { from_fields(list) } else { from_lines(list) })
}

/// Reads the `Display` form of a `Backtrace`. Each frame is a name, and maybe a line with a location.
fn from_lines(text: &str) -> Vec<String> {
    let mut frames: Vec<String> = Vec::new();
    let is_heading = |line: &&str| !line.starts_with(|c: char| c.is_ascii_digit());
    for line in text.lines().map(str::trim_start).skip_while(is_heading) {
        match frames.last_mut() {
            Some(frame) if line.starts_with("at ") => frame.extend(["\n    ", line]),
            _ => frames.push(line.split_once(": ").map_or(line, |(_, name)| name).to_owned()),
        }
    }
    frames
}

/// Like `from_lines`, for the `Debug` form.
fn from_fields(text: &str) -> Vec<String> {
    let mut frames: Vec<String> = Vec::new();
    for value in debug_form::values(text) {
        match (value.field, frames.last_mut()) {
            (Some("fn"), _) => frames.push(value.text.to_owned()),
            (Some("file"), Some(frame)) => frame.extend(["\n    at ", value.text]),
            (Some("line"), Some(frame)) => frame.extend([":", value.text]),
            _ => {}
        }
    }
    frames
}

/// Drops the frames that raised a panic, and those of the assertion that ran the code.
/// `RUST_BACKTRACE=full` keeps them all.
fn trimmed(mut frames: Vec<String>) -> Option<String> {
    if env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
        return (!frames.is_empty()).then(|| frames.join("\n"));
    }
    // An error may have been made before the assertion, or on another thread.
    let is_end = |frame: &String| frame.contains(OUTERMOST_FRAME) || frame.contains(THREAD_ENTRY);
    frames.truncate(frames.iter().position(is_end).unwrap_or(frames.len()));
    frames.retain(|frame| frame != "<unknown>");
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
