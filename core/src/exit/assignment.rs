//! How a child learns that it is one, and which call it was started for.
//!
//! A test may clear its environment, but cannot change its arguments. So a child is started by a
//! path with `/./././` in it, which alone keeps it from starting a child of its own. The assignment
//! is in a variable, and under the test harness in an argument too.

use std::collections::BTreeMap;
use std::path::MAIN_SEPARATOR_STR;
use std::process::{self, Command};
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

use super::origin;

const VARIABLE: &str = "TEST_EXCEPTION_CHILD";

/// One execution of an `exits_ok!`, in terms that hold in both processes.
#[derive(Clone, PartialEq)]
pub(super) struct Call {
    pub(super) thread: String,
    /// How many calls came before it on threads of this name.
    pub(super) ordinal: usize,
    /// A hash of its place in the source and of its expectation.
    pub(super) fingerprint: u64,
}

impl Call {
    pub(super) fn next(fingerprint: u64) -> Call {
        static COUNTS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
        let thread = thread::current().name().unwrap_or_default().to_owned();
        let mut counts = COUNTS.lock().unwrap_or_else(PoisonError::into_inner);
        let count = counts.entry(thread.clone()).or_default();
        *count += 1;
        Call { thread, ordinal: *count - 1, fingerprint }
    }
}

/// Why a process was started. One that has an assignment never starts another.
pub(super) enum Assignment {
    /// To list its tests.
    List,
    Run(Call),
}

fn detour() -> String {
    [".", ".", ".", ""].join(MAIN_SEPARATOR_STR)
}

impl Assignment {
    /// The command that starts this program, as a test harness if there are `flags` for one.
    pub(super) fn command(&self, flags: &[&str]) -> Result<Command, String> {
        let program = env::current_exe()
            .map_err(|error| format!("the test program cannot be found: {error}"))?;
        let name = program.file_name().unwrap_or_default();
        let mut command = Command::new(program.with_file_name(detour()).join(name));
        let mut value = process::id().to_string();
        if let Assignment::Run(Call { thread, ordinal, fingerprint }) = self {
            value += &format!(" {ordinal} {fingerprint} {thread}");
        }
        if flags.is_empty() {
            command.args(env::args_os().skip(1));
        } else {
            command.args(flags).args(["--skip", &format!("{VARIABLE}={value}")]);
        }
        let removed =
            origin::variables().into_iter().filter(|(name, _)| env::var_os(name).is_none());
        command.envs(removed).env(VARIABLE, value);
        Ok(command)
    }

    pub(super) fn of_this_process() -> Result<Option<Assignment>, String> {
        let arguments: Vec<String> =
            env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
        let is_marked = arguments.first().is_some_and(|program| program.contains(&detour()));
        let argument = arguments.last().and_then(|last| last.strip_prefix(&format!("{VARIABLE}=")));
        match argument.map(Into::into).or_else(|| origin::variable(VARIABLE)) {
            None if is_marked => Err(format!("the test has removed `{VARIABLE}`; keep it set")),
            None => Ok(None),
            Some(value) => match value.to_str().and_then(|value| parse(value, is_marked)) {
                Some(assignment) => Ok(Some(assignment)),
                None => Err(format!(
                    "`{VARIABLE}` is set, but not for this process; `exits_ok!` cannot run \
                     in a process that another's code started"
                )),
            },
        }
    }

    /// Where a process cannot name its parent, one that the code starts by this one's own path
    /// would take the assignment for its own.
    pub(super) fn spend() {
        if origin::parent_id().is_none() {
            env::set_var(VARIABLE, "spent");
        }
    }
}

fn parse(value: &str, is_marked: bool) -> Option<Assignment> {
    let mut fields = value.splitn(4, ' ');
    let parent: u32 = fields.next()?.parse().ok()?;
    if !origin::parent_id().map_or(is_marked, |id| id == parent) {
        return None;
    }
    let Some(ordinal) = fields.next() else { return Some(Assignment::List) };
    let (ordinal, fingerprint) = (ordinal.parse().ok()?, fields.next()?.parse().ok()?);
    Some(Assignment::Run(Call { ordinal, fingerprint, thread: fields.next()?.to_owned() }))
}
