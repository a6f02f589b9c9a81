//! `exits_ok!`: running the test again in a child process, and judging how that process ends.
//!
//! The same expansion runs on both sides. The parent never runs the code. The child runs it at the
//! one assertion that it was started for, and marks in its stderr where the code begins, and where
//! it returns if it does.

mod child;
mod process;
mod rerun;
mod status;
mod transcript;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::Location;
use std::time::Duration;

use crate::assertion::verdict::Verdict;
use crate::matching::text::Text;
use crate::report::Report;
use child::{Assignment, Child};
use process::Stream;
use rerun::Call;
pub use status::Status;
use transcript::{Phase, Transcript};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// How the process must end.
pub struct Exit<'a> {
    status: Status,
    stderr: Vec<Text<'a>>,
    timeout: Duration,
}

pub enum Role {
    /// This process is to run the code.
    Child(Child),
    Judged(Verdict<()>),
}

impl<'a> Exit<'a> {
    pub fn with(status: Status) -> Exit<'a> {
        Exit { status, stderr: Vec::new(), timeout: DEFAULT_TIMEOUT }
    }

    pub fn stderr(mut self, text: Text<'a>) -> Exit<'a> {
        self.stderr.push(text);
        self
    }

    pub fn timeout(self, timeout: Duration) -> Exit<'a> {
        Exit { timeout, ..self }
    }

    #[track_caller]
    pub fn role(self) -> Role {
        let words = self.describe();
        let mut fingerprint = DefaultHasher::new();
        (Location::caller(), &words).hash(&mut fingerprint);
        let call = Call::next(fingerprint.finish());

        let mut report = Report::expecting(&words);
        let passed = match Assignment::of_this_process() {
            Ok(None) => self.judge(call, &mut report),
            Ok(Some(assignment)) => match assignment.take_up(call, self.status) {
                Some(child) => return Role::Child(child),
                None => Ok(true),
            },
            Err(problem) => Err(problem),
        };
        let passed = passed.unwrap_or_else(|problem| {
            report.line("problem", problem);
            false
        });
        Role::Judged(Verdict::new("exits_ok!", if passed { Ok(()) } else { Err(report) }))
    }

    fn describe(&self) -> String {
        let texts = self.stderr.iter().map(|text| format!(", with stderr {}", text.describe()));
        texts.fold(self.status.to_string(), |words, text| words + &text)
    }

    /// Whether the child ended as expected. If not, `report` says how it did.
    fn judge(&self, call: Call, report: &mut Report) -> Result<bool, String> {
        if let Some(reason) = self.stderr.iter().find_map(Text::refusal) {
            return Err(reason.to_owned());
        }
        let mut transcript = Transcript::new(&self.stderr);
        let command = rerun::command(&call)?;
        let ending = process::run(command, Stream::Stderr, self.timeout, &mut |bytes| {
            transcript.read(bytes)
        })?;
        let unmatched = transcript.finish();

        let ended = ending
            .map_or(format!("timed out after {:?} and was killed", self.timeout), status::describe);
        match (transcript.phase(), ending) {
            (Phase::Before, _) => report
                .line("found", format_args!("the child never reached this assertion: {ended}"))
                .line(
                    "hint",
                    "the test runs again from its start, and must get here in the same way",
                ),
            (Phase::Returned(lines), _) => report.decode(lines),
            (Phase::Running, Some(status)) if self.status.is(status) => match unmatched {
                Some(_) => {
                    report.line("found", format_args!("{ended}, but with other text in stderr"))
                }
                None => return Ok(true),
            },
            (Phase::Running, _) => report.line("found", ended),
        };
        transcript.show(report, unmatched);
        Ok(false)
    }
}
