//! The child's side: running the code at the call that it was started for.

use std::io::{self, Write};
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};

use super::job::{Call, Job};
use super::mark::Mark;
use super::status::FAILURE;
use super::ExpectedExit;
use crate::catch::death::Outcome;
use crate::catch::rendered::Rendered;
use crate::catch::scope::Catcher;
use crate::catch::{exit_guard, hook};
use crate::report::Report;

static CODE_HAS_BEGUN: AtomicBool = AtomicBool::new(false);

/// The child while it runs the code. It never returns to the test harness, whose exit code would be
/// taken for that of the code.
pub struct Child {
    /// The exit code if the code returns. It differs from the expected one, so that the assertion
    /// fails even if no mark reaches the parent.
    failure_code: i32,
}

impl Child {
    pub const CATCHER: Catcher = Catcher::Child(|set_up| {
        set_up.map_or(Mark::Code, |place| Mark::SetUp(place.to_string())).send();
    });

    /// Starts on the code if `call` is the one in the job. Returns `None` for any other call, which
    /// is skipped.
    pub(super) fn accept(job: Job, call: Call, expected: &ExpectedExit<'_>) -> Option<Child> {
        // A test harness would have listed its tests without running any, so this program is not
        // one.
        let Job::Run(wanted, check) = job else { exit_with_report(&Report::default(), 0) };
        if (&call.thread, call.ordinal) != (&wanted.thread, wanted.ordinal) {
            return None;
        }
        exit_guard::expect_exit();
        if call.place != wanted.place {
            stop_before_code("the child came to another `exits_ok!`");
        }
        if check.is_some_and(|check| !check.passes()) {
            stop_before_code("the child was started in another directory than the test");
        }
        if call.expectation != wanted.expectation {
            let hint = "the test runs again in the child; expect nothing that differs there, \
                        such as a process id, a time or a random name";
            let mut report = Report::default();
            report.line("problem", "the child expected something else, so it did not run the code");
            report.line("child", format_args!("expecting {}", expected.describe()));
            exit_with_report(report.hint(Some(hint)), FAILURE);
        }
        CODE_HAS_BEGUN.store(true, Ordering::SeqCst);
        Job::mark_as_used();
        hook::stop_silencing();
        if !expected.stdout.is_anything() {
            // What the test has printed so far must come before the mark.
            let _ = io::stdout().flush();
        }
        Mark::Code.send();
        Some(Child { failure_code: expected.status.unexpected_code().unwrap_or(FAILURE) })
    }

    pub(super) fn refuse_nesting() {
        if CODE_HAS_BEGUN.load(Ordering::SeqCst) {
            let problem = "the code has an `exits_ok!` of its own, which cannot be nested";
            exit_with_report(Report::default().line("problem", problem), FAILURE);
        }
    }

    pub fn returned<const RESULT: bool, E, H>(self, outcome: Outcome<RESULT, Rendered, E, H>) -> ! {
        let hint = "the process did not end; `throws_ok!` is for a death that can be caught";
        let death = match &*outcome.0 {
            Ok(value) => exit_with_report(Report::default().lived(value), self.failure_code),
            Err(death) => death,
        };
        let mut report = Report::died(death.view());
        exit_with_report(report.hint(Some(hint)).blame_set_up(death.view()), self.failure_code)
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        let found = "the code was dropped at an `.await`";
        exit_with_report(Report::default().line("found", found), self.failure_code);
    }
}

fn stop_before_code(reason: &str) -> ! {
    let _ = writeln!(io::stderr(), "{reason}");
    process::exit(FAILURE)
}

fn exit_with_report(report: &Report, code: i32) -> ! {
    exit_guard::expect_exit();
    Mark::Report(report.encode()).send();
    process::exit(code)
}
