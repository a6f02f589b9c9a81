//! Starting the child in the directory where the test started.
//!
//! No system remembers that directory, and both the test and a target runner may change it. So the
//! likely ones are tried in turn. The child rejects a wrong one by a simple rule: the test changes
//! its directory either in both processes, or in neither.

use std::fs;
use std::path::{Path, PathBuf};

use super::{hash, startup};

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
    let (order, here) = (likeliest_first(is_test), current());
    let last = order.len() - 1;
    let with_check = |(index, path): (usize, Option<PathBuf>)| {
        let start = path.as_deref().map_or(here, identity);
        (path, (index < last).then_some(DirectoryCheck { start, stays: start == here }))
    };
    order.into_iter().enumerate().map(with_check).collect()
}

fn likeliest_first(is_test: bool) -> Vec<Option<PathBuf>> {
    let [package, shell, before_cd] = ["CARGO_MANIFEST_DIR", "PWD", "OLDPWD"]
        .map(|name| startup::variable(name).map(PathBuf::from).filter(|path| path.is_dir()));
    let is_current = |path: &PathBuf| identity(path) == current();

    // The usual case: the test is in its package, where cargo has started it.
    if package.as_ref().is_some_and(is_current) {
        return vec![None];
    }
    // A target runner that is a shell script has changed from the package to here.
    let runner_has_moved = before_cd == package && shell.as_ref().is_some_and(is_current);
    let shell = shell.filter(|path| !is_current(path) && Some(path) != package.as_ref());
    let mut order = match package {
        // cargo has started the test in its package, and the test has moved.
        Some(package) if is_started_by_cargo(is_test) && !runner_has_moved => {
            vec![Some(package), None]
        }
        // Something else has started it, most likely where it still is.
        Some(package) => vec![None, Some(package)],
        None => vec![None],
    };
    order.extend(shell.map(Some));
    order
}

/// cargo, nextest and rustdoc start a test in its package. Where the parent is unknown, any test is
/// taken for theirs.
fn is_started_by_cargo(is_test: bool) -> bool {
    let is_cargo = |name: String| ["cargo", "cargo-nextest", "rustdoc"].contains(&name.as_str());
    startup::parent_name().map_or(is_test, is_cargo)
}

fn current() -> u64 {
    identity(Path::new("."))
}

/// A hash that is the same for every path to one directory.
fn identity(path: &Path) -> u64 {
    hash(fs::canonicalize(path).ok())
}
