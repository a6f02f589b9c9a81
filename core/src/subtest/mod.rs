//! `subtest!`: assertions that record their failure and let the block go on.

mod in_place;
mod loops;
pub(crate) mod running;
mod tally;
mod tap;

use std::fmt::Arguments;
use std::future::Future;
use std::panic::{self, Location};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};
use std::thread;

use crate::assertion::lives::{Check, Lived};
use crate::assertion::verdict::Verdict;
use crate::catch::hook::fail_test;
use crate::catch::panic::catch_panic;
use crate::catch::scope::{self, Catcher};
use crate::catch::{catch, CallOnce, Catching};
pub use loops::NO_TURNS;
use running::Shared;
use tally::{Tally, Test};
use tap::INDENT;

pub struct Subtest {
    tally: Shared,
    /// The subtest in which this one counts as a test.
    parent: Option<Shared>,
    at: &'static Location<'static>,
}

/// Formats a test's description. TAP shows it even if the test passes, but a message like `"{}",
/// result.unwrap_err()` works only on failure. So a panic here gives an empty description. Where
/// panics abort, the description is formatted only if `may_format`.
pub fn format_description(may_format: bool, format: Box<dyn FnOnce() -> String + '_>) -> String {
    if !may_format && cfg!(panic = "abort") {
        return String::new();
    }
    catch_panic(format).unwrap_or_default()
}

impl Subtest {
    #[track_caller]
    pub fn begin(name: Arguments<'_>, plan: Option<usize>) -> Subtest {
        let parent = running::counting();
        // A subtest inside an assertion is part of that assertion's code, and is not a test itself.
        // Its lines are printed as comments, since a TAP reader would count a nested `not ok`.
        let margin = running::current().map_or_else(String::new, |(outer, _)| {
            format!(
                "{}{}{INDENT}",
                outer.lock().tap.margin,
                if parent.is_some() { "" } else { "# " }
            )
        });
        let tally = Shared(Arc::new(Mutex::new(Tally::begin(name.to_string(), plan, margin))));
        Subtest { tally, parent, at: Location::caller() }
    }

    pub fn catch<T>(&self, block: &mut dyn CallOnce<Verdict<T>>) -> Verdict<T> {
        self.tally.run(|| catch(block))
    }

    pub fn catch_async<F: Future>(&self, block: F) -> Running<'_, F> {
        Running(self, Catcher::Assertion.catch_async(block))
    }

    /// Until the verdict is recorded, any other assertion that runs is part of this test.
    pub fn begin_test(&self) -> &Subtest {
        self.tally.lock().is_in_a_test = true;
        self
    }

    /// Records an assertion that is a statement.
    #[track_caller]
    pub fn statement<T>(
        &self,
        verdict: Verdict<T>,
        joined_texts: &str,
        description: &str,
    ) -> Option<T> {
        let test = Test { joined_texts, description: description.into(), at: Location::caller() };
        if let Some(report) =
            self.tally.lock().record(&test, verdict.0.as_ref().err().map(Box::as_ref))
        {
            scope::defer_report(&report);
        }
        verdict.0.ok()
    }

    /// Records an assertion whose value is used, and so cannot fail without ending the block.
    #[track_caller]
    pub fn value<T>(&self, verdict: Verdict<T>, joined_texts: &str, description: &str) -> T {
        let Some(value) = self.statement(verdict, joined_texts, description) else { self.stop() };
        value
    }

    /// Records one of the standard library's assertions. An `Err` at a `?` in it ends the block.
    #[track_caller]
    pub fn standard(
        &self,
        verdict: Verdict<Lived<()>>,
        joined_texts: &str,
        description: &str,
        is_statement: bool,
    ) {
        let must_pass =
            !is_statement || verdict.0.as_ref().is_err_and(|report| report.is_of_error());
        if self.statement(verdict.with_check_here(), joined_texts, description).is_none()
            && must_pass
        {
            self.stop();
        }
    }

    /// Ends a block whose failure is already recorded.
    #[track_caller]
    fn stop(&self) -> ! {
        self.tally.lock().ended_early = true;
        if cfg!(panic = "abort") {
            fail_test(format!(
                "subtest! failed, and cannot go on{}",
                scope::take_deferred_reports()
            ));
        }
        panic::resume_unwind(Box::new(()))
    }

    pub fn skip(&self, reason: Arguments<'_>, count: usize) {
        let reason = reason.to_string();
        self.tally.lock().skip(&reason, count);
    }

    #[track_caller]
    pub fn end<T: Check>(self, block: Verdict<Lived<T>>) {
        let was_stopped = self.tally.lock().ended_early;
        if let (Err(report), false) = (block.expect_true().0, was_stopped) {
            self.tally.lock().died(self.at, &report);
        }
        if let Some(report) = self.conclude() {
            fail_test(report);
        }
    }

    /// Returns the report of a failed subtest, unless a parent has recorded it.
    fn conclude(&self) -> Option<String> {
        let mut tally = self.tally.lock();
        let report = tally.conclude();
        // A future can outlive the block that first polled it, and must then report its own
        // failure.
        let parent = self.parent.as_ref().map(Shared::lock).filter(|parent| !parent.concluded);
        let Some(mut parent) = parent else { return report };
        if let Some(report) = &report {
            scope::defer_report(report);
        }
        parent.nested(&tally.name, self.at, report);
        None
    }
}

/// The future of a block that awaits.
pub struct Running<'a, F>(&'a Subtest, Catching<F>);

impl<T, F: Future<Output = Verdict<T>>> Future for Running<'_, F> {
    type Output = Verdict<T>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Verdict<T>> {
        let Running(subtest, block) = self.get_mut();
        subtest.tally.run(|| Pin::new(block).poll(context))
    }
}

impl Drop for Subtest {
    /// An async block may be dropped half way. What it has recorded still counts.
    fn drop(&mut self) {
        if self.tally.lock().concluded {
            return;
        }
        self.tally.lock().ended_early = true;
        if let Some(report) = self.conclude().filter(|_| !thread::panicking()) {
            fail_test(report);
        }
    }
}
