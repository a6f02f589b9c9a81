//! The environment and the parent with which this process started, before the test changed them.
//!
//! No safe code of a library runs that early, so this reads Linux's `/proc` where there is one.

use std::ffi::OsString;
use std::{env, fs};

/// The variables that the process started with. Empty where the system does not keep them.
pub(super) fn variables() -> Vec<(String, String)> {
    // Under Wine this path exists too, and describes another process.
    let entries =
        cfg!(unix).then(|| fs::read("/proc/self/environ").ok()).flatten().unwrap_or_default();
    let entries = entries.split(|&byte| byte == 0).flat_map(std::str::from_utf8);
    let pairs = entries.filter_map(|entry| entry.split_once('='));
    pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

/// The value that a variable started with, or else the one that it has now.
pub(super) fn variable(wanted: &str) -> Option<OsString> {
    let first = variables().into_iter().find(|(name, _)| name == wanted);
    first.map(|(_, value)| value.into()).or_else(|| env::var_os(wanted))
}

/// The name of the parent's program, where the system tells it.
pub(super) fn parent_name() -> Option<String> {
    let name = fs::read_to_string(format!("/proc/{}/comm", parent_id()?)).ok()?;
    Some(name.trim_end().to_owned())
}

pub(super) fn parent_id() -> Option<u32> {
    #[cfg(unix)]
    return Some(std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    return None;
}
