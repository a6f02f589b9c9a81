//! `exits_ok!`: running the test again in a child process, and checking how that process ends.
//!
//! The same expansion runs in both processes. The parent never runs the code. The child runs it at
//! the one call that it was started for. It marks in its output where the code and its set-up
//! begin, and sends a report if the code returns.

mod child;
mod directory;
mod group;
mod job;
mod mark;
mod output;
mod process;
mod rerun;
mod startup;
mod status;
mod transcript;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::panic::Location;
use std::process::Command;
use std::time::Duration;

use crate::assertion::verdict::Verdict;
use crate::matching::text::Text;
use crate::report::Report;
pub use child::Child;
use job::{Call, Job};
use mark::Mark;
use output::ExpectedOutput;
use process::ProcessEnd;
use status::Alternatives;
pub use status::Status;
use transcript::Transcript;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// How the process must end.
pub struct ExpectedExit<'a> {
    status: Alternatives,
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
    pub fn with<const N: usize>(any_of: [Status; N]) -> ExpectedExit<'a> {
        let (stdout, stderr) = (ExpectedOutput::ANYTHING, ExpectedOutput::ANYTHING);
        ExpectedExit {
            status: Alternatives(any_of.into()),
            stdout,
            stderr,
            timeout: DEFAULT_TIMEOUT,
        }
    }

    pub fn stdout(mut self, text: Text<'a>, is_absent: bool) -> ExpectedExit<'a> {
        self.stdout.add(text, is_absent);
        self
    }

    pub fn stderr(mut self, text: Text<'a>, is_absent: bool) -> ExpectedExit<'a> {
        self.stderr.add(text, is_absent);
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
        let (end, [stdout, stderr]) = self.run(rerun::commands(&call, report)?)?;
        match (stderr.mark.as_ref().or(stdout.mark.as_ref()), end) {
            (None, _) => report
                .line("found", format_args!("the child never reached this assertion: {end}"))
                .hint(Some(
                    "the test runs again from its start, and must get here in the same way",
                )),
            (Some(Mark::Report(encoded)), _) => report.decode(encoded),
            (Some(Mark::SetUp(place)), _) => report.line("found", end).set_up_died(place),
            (Some(Mark::Code), ProcessEnd::Status(status)) if self.status.accepts(status) => {
                let end = end.to_string();
                if self.stdout.check(&stdout, &end, report)
                    && self.stderr.check(&stderr, &end, report)
                {
                    return Ok(true);
                }
                &mut *report
            }
            (Some(Mark::Code), _) => report.line("found", end).hint(self.status.hint()),
        };
        if stdout.mark.is_some() && !(self.stdout.is_anything() && stdout.bytes().is_empty()) {
            self.stdout.show(&stdout, report);
        }
        self.stderr.show(&stderr, report);
        Ok(false)
    }

    /// Runs the commands until one reaches this assertion. If none does, gives the first run.
    fn run(&self, commands: Vec<Command>) -> Result<(ProcessEnd, [Transcript; 2]), String> {
        let is_settled = |[stdout, stderr]: &[Transcript; 2]| {
            self.stdout.is_settled(stdout) && self.stderr.is_settled(stderr)
        };
        let mut first = None;
        for command in commands {
            let (end, streams) = process::run(command, self.timeout, &is_settled)?;
            if streams.iter().any(|stream| stream.code_has_begun)
                || !matches!(end, ProcessEnd::Status(_))
            {
                return Ok((end, streams));
            }
            first.get_or_insert((end, streams));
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

/// A hash that is the same in the parent and in the child.
fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}
