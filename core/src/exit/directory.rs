//! Starting the child in the directory where the test started.
//!
//! No system remembers that directory, and both the test and a target runner may change it. So the
//! likely ones are tried in turn. The child rejects a wrong one by a simple rule: the test changes
//! its directory either in both processes, or in neither.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::startup;

/// What the child should find at the call if it was started in the right directory.
#[derive(Clone, Copy)]
pub(super) struct DirectoryCheck {
    /// A hash of the directory in which the child starts.
    start: u64,
    /// Whether the parent is in that directory at the call.
    stays: bool,
}

impl DirectoryCheck {
    pub(super) fn passes(self) -> bool {
        (current() == self.start) == self.stays
    }

    pub(super) fn encode(self) -> String {
        format!("{},{}", self.start, self.stays)
    }

    pub(super) fn decode(text: &str) -> Option<DirectoryCheck> {
        let (start, stays) = text.split_once(',')?;
        Some(DirectoryCheck { start: start.parse().ok()?, stays: stays.parse().ok()? })
    }
}

/// The directories to try, likeliest first. `None` is the current one. The last is not checked.
pub(super) fn candidates(is_test: bool) -> Vec<(Option<PathBuf>, Option<DirectoryCheck>)> {
    let here = current();
    let [package, shell, before_cd] = ["CARGO_MANIFEST_DIR", "PWD", "OLDPWD"]
        .map(|name| startup::variable(name).map(PathBuf::from).filter(|path| path.is_dir()));
    let is_here = |path: &Option<PathBuf>| path.as_ref().is_some_and(|path| identity(path) == here);
    // cargo, nextest and rustdoc start a test in its package. Where the parent is unknown, any test
    // is taken for theirs.
    let is_cargo = |name: String| ["cargo", "cargo-nextest", "rustdoc"].contains(&name.as_str());
    let started_by_cargo = startup::parent_name().map_or(is_test, is_cargo);
    let package_is_known = package.is_some();
    // A target runner that is a shell script may have changed to here before it started the test.
    let runner_left_package = before_cd == package && is_here(&shell);
    let started_in_package = started_by_cargo && package_is_known && !runner_left_package;
    let mut order = vec![None];
    if !is_here(&package) {
        order.extend([package, shell].into_iter().filter(|path| path.is_some() && !is_here(path)));
        order.dedup();
        if started_in_package {
            order.swap(0, 1);
        }
    }
    let last = order.len() - 1;
    let with_check = |(index, path): (usize, Option<PathBuf>)| {
        let start = path.as_deref().map_or(here, identity);
        (path, (index < last).then_some(DirectoryCheck { start, stays: start == here }))
    };
    order.into_iter().enumerate().map(with_check).collect()
}

fn current() -> u64 {
    identity(Path::new("."))
}

/// A hash that is the same for every path to one directory.
fn identity(path: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    fs::canonicalize(path).ok().hash(&mut hasher);
    hasher.finish()
}
