//! `exits_ok!`: running the test again in a child process, and checking how that process ends.
//!
//! The same expansion runs in both processes. The parent never runs the code. The child runs it at
//! the one call that it was started for. It marks in its output where the code begins, and sends a
//! report if the code returns.

mod child;
mod directory;
mod group;
mod job;
mod mark;
mod output;
mod process;
mod rerun;
mod set_up;
mod startup;
mod status;
mod transcript;

use std::panic::Location;
use std::process::Command;
use std::time::Duration;

use crate::assertion::verdict::Verdict;
use crate::report::Report;
pub use child::Child;
use job::{Call, Job};
use mark::Mark;
pub use output::ExpectedOutput;
use process::ProcessEnd;
pub use status::Status;
use transcript::Transcript;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// How the process must end.
pub struct ExpectedExit<'a> {
    status: Status,
    stdout: ExpectedOutput<'a>,
    stderr: ExpectedOutput<'a>,
    timeout: Duration,
}

/// What this process does at a call of `exits_ok!`.
pub enum Role {
    /// This process is to run the code.
    Child(Child),
    /// This process is the parent, or a child that skips this call.
    Finished(Verdict<()>),
}

impl<'a> ExpectedExit<'a> {
    pub fn with(status: Status) -> ExpectedExit<'a> {
        let (stdout, stderr) = (ExpectedOutput::ANYTHING, ExpectedOutput::ANYTHING);
        ExpectedExit { status, stdout, stderr, timeout: DEFAULT_TIMEOUT }
    }

    pub fn stdout(mut self, expected: ExpectedOutput<'a>) -> ExpectedExit<'a> {
        self.stdout.extend(expected);
        self
    }

    pub fn stderr(mut self, expected: ExpectedOutput<'a>) -> ExpectedExit<'a> {
        self.stderr.extend(expected);
        self
    }

    pub fn timeout(self, timeout: Duration) -> ExpectedExit<'a> {
        ExpectedExit { timeout, ..self }
    }

    #[track_caller]
    pub fn role(self) -> Role {
        Child::refuse_nesting();
        let description = self.describe();
        let call = Call::next(Location::caller(), &description);

        let mut report = Report::expecting(&description);
        let passed = match can_start_a_process().and_then(|()| Job::of_this_process()) {
            Ok(None) => self.run_and_check(call, &mut report),
            Ok(Some(job)) => match Child::accept(job, call, &self) {
                Some(child) => return Role::Child(child),
                None => Ok(true),
            },
            Err(problem) => Err(problem),
        };
        let passed = passed.unwrap_or_else(|problem| {
            report.line("problem", problem);
            false
        });
        Role::Finished(if passed { Verdict(Ok(())) } else { Verdict::failed(report) })
    }

    fn describe(&self) -> String {
        format!(
            "{}{}{}",
            self.status,
            self.stdout.describe("stdout"),
            self.stderr.describe("stderr")
        )
    }

    /// Whether the child ended as expected. If not, this adds to `report` how it did end.
    fn run_and_check(&self, call: Call, report: &mut Report) -> Result<bool, String> {
        let reasons =
            [self.status.why_invalid(), self.stdout.why_invalid(), self.stderr.why_invalid()];
        if let Some(reason) = reasons.into_iter().flatten().next() {
            return Err(reason);
        }
        let (end, stdout, stderr) = self.run(rerun::commands(&call, report)?)?;
        let marked = if stderr.mark.is_some() { &stderr } else { &stdout };
        let unmatched = [&stdout, &stderr].into_iter().find(|stream| !stream.is_as_expected());
        match (marked.mark, end) {
            (None, _) => report
                .line("found", format_args!("the child never reached this assertion: {end}"))
                .hint(Some(
                    "the test runs again from its start, and must get here in the same way",
                )),
            (Some(Mark::Report | Mark::EndOfReport), _) => report.decode(&marked.report),
            (Some(Mark::FailedSetUp), _) => report.line("found", end).failed_precondition(),
            (Some(Mark::Code), ProcessEnd::Status(status)) if self.status.is(status) => {
                match unmatched {
                    None => return Ok(true),
                    Some(Transcript { name, mark: None, .. }) => {
                        report.line("problem", format_args!("the test has redirected {name}"))
                    }
                    Some(Transcript { leak: Some(leak), .. }) => report
                        .line("found", format_args!("{end}, but with text that should be absent"))
                        .line("match", leak),
                    Some(Transcript { name, .. }) => {
                        report.line("found", format_args!("{end}, but with other text in {name}"))
                    }
                }
            }
            (Some(Mark::Code), _) => report.line("found", end),
        };
        if stdout.mark.is_some() && !(self.stdout.is_anything() && stdout.latest().is_empty()) {
            stdout.show(report);
        }
        stderr.show(report);
        Ok(false)
    }

    /// Runs the commands until one reaches this assertion. If none does, gives the first run.
    fn run(
        &self,
        commands: Vec<Command>,
    ) -> Result<(ProcessEnd, Transcript<'_>, Transcript<'_>), String> {
        let mut first = None;
        for command in commands {
            let mut stdout = Transcript::new("stdout", &self.stdout);
            let mut stderr = Transcript::new("stderr", &self.stderr);
            let end = process::run(command, self.timeout, [&mut stdout, &mut stderr])?;
            if stdout.code_has_begun
                || stderr.code_has_begun
                || !matches!(end, ProcessEnd::Status(_))
            {
                return Ok((end, stdout, stderr));
            }
            first.get_or_insert((end, stdout, stderr));
        }
        Ok(first.expect("there is a command"))
    }
}

/// This comes before any look at `/proc`, which would halt the whole run under Miri.
fn can_start_a_process() -> Result<(), String> {
    let reason = if cfg!(target_family = "wasm") {
        "wasm has no processes"
    } else if cfg!(miri) {
        "Miri cannot start one"
    } else {
        return Ok(());
    };
    Err(format!("`exits_ok!` runs the code in a child process, and {reason}"))
}
