//! The environment and the directory in which this process started, before the test changed them.
//!
//! No safe code of a library runs that early. So this reads Linux's `/proc` where there is one, and
//! otherwise relies on where cargo starts a test.

use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, fs};

/// The variables that the process started with. Empty where the system does not keep them.
pub(super) fn variables() -> Vec<(String, String)> {
    let entries = fs::read("/proc/self/environ").unwrap_or_default();
    let entries = entries.split(|&byte| byte == 0).flat_map(std::str::from_utf8);
    let pairs = entries.filter_map(|entry| entry.split_once('='));
    pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

/// The value that a variable started with, or else the one that it has now.
pub(super) fn variable(wanted: &str) -> Option<OsString> {
    let first = variables().into_iter().find(|(name, _)| name == wanted);
    first.map(|(_, value)| value.into()).or_else(|| env::var_os(wanted))
}

/// Where the process may have started, likeliest first. `None` is the current directory.
pub(super) fn directories(is_test: bool) -> Vec<Option<PathBuf>> {
    let directory = |name: &str| variable(name).and_then(|path| fs::canonicalize(path).ok());
    let (package, shell) = (directory("CARGO_MANIFEST_DIR"), directory("PWD"));
    let current = env::current_dir().and_then(fs::canonicalize).ok();
    if package.is_some() && is_started_by_cargo().unwrap_or(is_test) {
        return vec![package];
    }
    let mut others = if is_test { vec![package, shell] } else { vec![shell, package] };
    others.retain(Option::is_some);
    others.dedup();
    if others.contains(&current) {
        others.clear();
    }
    [None].into_iter().chain(others).collect()
}

/// cargo, nextest and rustdoc start a test in its package's directory.
fn is_started_by_cargo() -> Option<bool> {
    let name = fs::read_to_string(format!("/proc/{}/comm", parent_id()?)).ok()?;
    Some(["cargo", "cargo-nextest", "rustdoc"].contains(&name.trim_end()))
}

pub(super) fn parent_id() -> Option<u32> {
    #[cfg(unix)]
    return Some(std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    return None;
}
