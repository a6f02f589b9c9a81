//! The child's side: learning which call it was started for, and running the code there.

use std::env;
use std::io::{self, Write};
use std::process::{self, Command};
use std::sync::atomic::{AtomicBool, Ordering};

use super::rerun::Call;
use super::status::Status;
use super::transcript::MARK;
use crate::catch::death::Viewed;
use crate::catch::escape::Holder;
use crate::catch::{frame, hook, Caught};
use crate::report::{Report, Shown};

const VARIABLE: &str = "TEST_EXCEPTION_CHILD";

static CODE_HAS_BEGUN: AtomicBool = AtomicBool::new(false);

/// Why a process was started. One that has an assignment never starts another.
pub(super) enum Assignment {
    /// To list its tests.
    List,
    Run(Call),
}

impl Assignment {
    pub(super) fn give_to(&self, command: &mut Command) {
        let parent = process::id();
        let value = match self {
            Assignment::List => format!("{parent}"),
            Assignment::Run(call) => {
                format!("{parent} {} {} {}", call.ordinal, call.fingerprint, call.thread)
            }
        };
        command.env(VARIABLE, value);
    }

    pub(super) fn of_this_process() -> Result<Option<Assignment>, String> {
        let Some(value) = env::var_os(VARIABLE) else { return Ok(None) };
        if CODE_HAS_BEGUN.load(Ordering::SeqCst) {
            give_up(
                Report::default().line(
                    "problem",
                    "the code has an `exits_ok!` of its own, which cannot be nested",
                ),
                101,
            );
        }
        match value.to_str().and_then(Assignment::parse) {
            Some(assignment) => Ok(Some(assignment)),
            None => Err(format!(
                "`{VARIABLE}` is set, but not for this process; `exits_ok!` cannot run \
                 in a process that another's code started"
            )),
        }
    }

    fn parse(value: &str) -> Option<Assignment> {
        let mut fields = value.splitn(4, ' ');
        let parent: u32 = fields.next()?.parse().ok()?;
        if !is_parent(parent) {
            return None;
        }
        let Some(ordinal) = fields.next() else { return Some(Assignment::List) };
        let (ordinal, fingerprint) = (ordinal.parse().ok()?, fields.next()?.parse().ok()?);
        Some(Assignment::Run(Call { ordinal, fingerprint, thread: fields.next()?.to_owned() }))
    }

    /// `None` for a call that is to be skipped.
    pub(super) fn take_up(self, call: Call, expected: Status) -> Option<Child> {
        frame::expect_exit();
        // A program that gets this far when asked for a list is not a test harness.
        let Assignment::Run(wanted) = self else { process::exit(101) };
        if (&call.thread, call.ordinal) != (&wanted.thread, wanted.ordinal) {
            return None;
        }
        if call != wanted {
            let _ = writeln!(
                io::stderr(),
                "the child came to another `exits_ok!`, or to other expectations"
            );
            process::exit(101);
        }
        CODE_HAS_BEGUN.store(true, Ordering::SeqCst);
        hook::stop_silencing();
        let _ = io::stderr().write_all(MARK);
        Some(Child { failure_code: if expected == Status::Code(101) { 102 } else { 101 } })
    }
}

#[cfg(unix)]
fn is_parent(id: u32) -> bool {
    std::os::unix::process::parent_id() == id
}

#[cfg(not(unix))]
fn is_parent(_: u32) -> bool {
    true
}

/// The process while the code runs. It never goes back to the harness, whose exit would be
/// taken for the code's.
pub struct Child {
    /// Not the expected code, so that the assertion fails even if the code has closed stderr.
    failure_code: i32,
}

impl Child {
    pub fn returned<const RESULT: bool, E, H: Holder>(
        self,
        caught: Caught<Viewed<RESULT, Shown, E, H>>,
    ) -> ! {
        match &caught.into_result() {
            Ok(value) => give_up(Report::default().lived(value), self.failure_code),
            Err(death) => {
                let hint =
                    "the process did not end; `throws_ok!` is for a death that can be caught";
                give_up(Report::died(death).line("hint", hint), self.failure_code)
            }
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        give_up(
            Report::default().line("found", "the code was dropped at an `.await`"),
            self.failure_code,
        );
    }
}

fn give_up(report: &Report, code: i32) -> ! {
    // The lock is kept, so that no other thread writes after the report.
    let mut stderr = io::stderr().lock();
    let _ = stderr.write_all(&[MARK, report.encode().as_bytes()].concat());
    process::exit(code)
}
