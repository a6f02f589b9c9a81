//! How a child learns that it is one, and which call it was started for.
//!
//! A test may clear its environment, and a child that then took itself for a parent would start an
//! endless chain of copies. So the job is passed in a variable, and under the test harness in an
//! argument too. A program without a harness can take no extra argument, and reads the variable
//! from `/proc`. Where there is no `/proc`, `/./././` in its path tells it that it is a child.

use std::collections::BTreeMap;
use std::panic::Location;
use std::path::{PathBuf, MAIN_SEPARATOR_STR};
use std::process::{self, Command};
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

use super::directory::DirectoryCheck;
use super::{hash, startup};

const VARIABLE: &str = "TEST_EXCEPTION_CHILD";

/// One execution of an `exits_ok!`, identified in a way that is the same in both processes.
#[derive(Clone)]
pub(super) struct Call {
    pub(super) thread: String,
    /// How many calls came before it on threads of this name.
    pub(super) ordinal: usize,
    /// A hash of its place in the source.
    pub(super) place: u64,
    /// A hash of what it expects.
    pub(super) expectation: u64,
}

impl Call {
    pub(super) fn next(place: &Location<'_>, expectation: &str) -> Call {
        static COUNTS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
        let thread = thread::current().name().unwrap_or_default().to_owned();
        let mut counts = COUNTS.lock().unwrap_or_else(PoisonError::into_inner);
        let count = counts.entry(thread.clone()).or_default();
        *count += 1;
        Call { thread, ordinal: *count - 1, place: hash(place), expectation: hash(expectation) }
    }
}

/// Why a child was started. A process that has a job never starts another.
pub(super) enum Job {
    /// To list its tests.
    List,
    /// To run the code of one call, provided that the check of its directory passes.
    Run(Call, Option<DirectoryCheck>),
}

/// `./././`, which in a program's path leads to the same file, and marks the process as a child.
fn child_marker_in_path() -> String {
    [".", ".", ".", ""].join(MAIN_SEPARATOR_STR)
}

impl Job {
    /// The command that starts this program, as a test harness if there are `flags` for one.
    pub(super) fn command(&self, flags: &[&str]) -> Result<Command, String> {
        let program = env::current_exe()
            .map_err(|error| format!("the test program cannot be found: {error}"))?;
        let original_variables = startup::variables();
        let mut command = if flags.is_empty() && original_variables.is_empty() {
            let name = program.file_name().unwrap_or_default();
            Command::new(program.with_file_name(child_marker_in_path()).join(name))
        } else {
            with_this_name(program)
        };
        let value = self.encode();
        if flags.is_empty() {
            command.args(env::args_os().skip(1));
        } else {
            command.args(flags).args(["--skip", &format!("{VARIABLE}={value}")]);
        }
        let removed =
            original_variables.into_iter().filter(|(name, _)| env::var_os(name).is_none());
        command.envs(removed).env(VARIABLE, value);
        Ok(command)
    }

    pub(super) fn of_this_process() -> Result<Option<Job>, String> {
        let arguments: Vec<String> =
            env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
        let has_marked_path =
            arguments.first().is_some_and(|program| program.contains(&child_marker_in_path()));
        let argument = arguments.last().and_then(|last| last.strip_prefix(&format!("{VARIABLE}=")));
        let Some(value) = argument.map(Into::into).or_else(|| startup::variable(VARIABLE)) else {
            let problem = format!("the test has removed `{VARIABLE}`; keep it set");
            return if has_marked_path { Err(problem) } else { Ok(None) };
        };
        // Any process that the child starts inherits the variable, but not the argument or the
        // path.
        let is_for_this_process = |parent: u32| {
            startup::parent_id().map_or(has_marked_path || argument.is_some(), |id| id == parent)
        };
        match value.to_str().and_then(Job::decode) {
            Some((parent, job)) if is_for_this_process(parent) => Ok(Some(job)),
            _ => Err(format!(
                "`{VARIABLE}` is set, but not for this process; `exits_ok!` cannot run \
                 in a process that another's code started"
            )),
        }
    }

    /// Where a process cannot learn its parent's id, a copy of it that the code starts would take
    /// the job for its own. This prevents that.
    pub(super) fn mark_as_used() {
        if startup::parent_id().is_none() && env::var_os(VARIABLE).is_some() {
            env::set_var(VARIABLE, "used");
        }
    }

    fn encode(&self) -> String {
        let parent = process::id();
        let Job::Run(Call { thread, ordinal, place, expectation }, check) = self else {
            return parent.to_string();
        };
        let check = check.map_or_else(String::new, DirectoryCheck::encode);
        format!("{parent} {ordinal} {place} {expectation} {check} {thread}")
    }

    /// Returns the id of the parent too.
    fn decode(value: &str) -> Option<(u32, Job)> {
        let mut fields = value.splitn(6, ' ');
        let parent = fields.next()?.parse().ok()?;
        let Some(ordinal) = fields.next() else { return Some((parent, Job::List)) };
        let ordinal = ordinal.parse().ok()?;
        let (place, expectation) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
        let (check, thread) = (DirectoryCheck::decode(fields.next()?), fields.next()?.to_owned());
        Some((parent, Job::Run(Call { thread, ordinal, place, expectation }, check)))
    }
}

/// A command for `program` that gets this process's name as its first argument.
#[cfg(unix)]
fn with_this_name(program: PathBuf) -> Command {
    let mut command = Command::new(&program);
    let name = env::args_os().next().unwrap_or_else(|| program.into());
    std::os::unix::process::CommandExt::arg0(&mut command, name);
    command
}

/// Elsewhere a process is named by the path that starts it, which is the same for a test that cargo
/// has started.
#[cfg(not(unix))]
fn with_this_name(program: PathBuf) -> Command {
    Command::new(program)
}
