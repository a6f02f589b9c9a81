//! Finding the running test again.
//!
//! The test harness names each test's thread after the test, and that name selects it again. On
//! the main thread there is no test to select, so the whole program runs again as it was called.

use std::collections::BTreeMap;
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::{env, thread};

use super::child::Assignment;
use super::process::{self, Stream};
use super::DEFAULT_TIMEOUT;

/// One execution of an `exits_ok!`, in terms that hold in both processes.
#[derive(PartialEq)]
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

/// The command that runs this test again, up to `call`.
pub(super) fn command(call: &Call) -> Result<Command, String> {
    let mut command =
        this_program(&Assignment::Run(Call { thread: call.thread.clone(), ..*call }))?;
    if is_main_thread() {
        command.args(env::args_os().skip(1));
    } else if !call.thread.is_empty() && is_test(&call.thread)? {
        command.args([&call.thread, "--exact", "--include-ignored", "--nocapture"]);
    } else {
        let thread = if call.thread.is_empty() {
            "an unnamed thread".to_owned()
        } else {
            format!("the thread `{}`", call.thread)
        };
        return Err(format!(
            "the test cannot be found again: this is {thread}, which the test harness does not list \
             as a test; call `exits_ok!` on the test's own thread, or on the main thread"
        ));
    }
    Ok(command)
}

/// A test may be called `main` too, but only the real main thread is the process's first.
fn is_main_thread() -> bool {
    let thread = thread::current();
    thread.name() == Some("main") && format!("{:?}", thread.id()) == "ThreadId(1)"
}

fn is_test(name: &str) -> Result<bool, String> {
    let mut command = this_program(&Assignment::List)?;
    command.args([name, "--exact", "--list"]);
    let entry = format!("{name}: test");
    let mut listing = Vec::new();
    process::run(command, Stream::Stdout, DEFAULT_TIMEOUT, &mut |bytes| {
        if listing.len() < entry.len() + 4096 {
            listing.extend_from_slice(bytes);
        }
    })?;
    Ok(String::from_utf8_lossy(&listing).lines().any(|line| line == entry))
}

fn this_program(assignment: &Assignment) -> Result<Command, String> {
    let program =
        env::current_exe().map_err(|error| format!("the test program cannot be found: {error}"))?;
    let mut command = Command::new(program);
    assignment.give_to(&mut command);
    Ok(command)
}
