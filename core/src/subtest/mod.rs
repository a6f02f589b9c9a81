//! `subtest!`: assertions that record their failure and let the block go on.

mod tally;
mod tap;

use std::cell::RefCell;
use std::fmt::Arguments;
use std::future::{poll_fn, Future};
use std::panic::{self, Location};
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::assertion::lives::Check;
use crate::assertion::verdict::Verdict;
use crate::catch::frame::{self, Catcher};
use crate::catch::{guarded, Caught};
use crate::report::Report;
use tally::Tally;

thread_local! {
    /// The subtest whose block is running on this thread, and the block's frame depth.
    static RUNNING: RefCell<Option<(Shared, usize)>> = const { RefCell::new(None) };
}

/// A lock, only so that an async block that holds a subtest is `Send`.
#[derive(Clone)]
struct Shared(Arc<Mutex<Tally>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Subtest {
    tally: Shared,
    /// The subtest in which this one counts as a test.
    parent: Option<Shared>,
    at: &'static Location<'static>,
}

/// How an assertion stands in the block.
pub struct Site {
    /// The source text of the assertion's code, and of the whole assertion.
    pub code: &'static str,
    pub source: &'static str,
    pub description: Option<String>,
}

/// Formats a description. Every test shows one, even a message like `"{}", result.unwrap_err()`
/// that only works on failure, so a panic here means that there is none. Where a panic cannot be
/// caught, only a description that `is_safe` is formatted.
pub fn describe(is_safe: bool, format: impl FnOnce() -> String) -> Option<String> {
    (is_safe || cfg!(panic = "unwind")).then(|| guarded(format).ok())?
}

/// The payload that ends a block whose failure is already recorded.
struct Stop;

#[track_caller]
fn stop() -> ! {
    if cfg!(panic = "abort") {
        panic::panic_any(format!("subtest! failed, and cannot go on{}", frame::take_pending()));
    }
    panic::resume_unwind(Box::new(Stop))
}

impl Subtest {
    #[track_caller]
    pub fn begin(name: Arguments<'_>, plan: Option<usize>) -> Subtest {
        let enclosing = RUNNING.with_borrow(Clone::clone);
        // Inside an assertion, a subtest is part of that assertion's code, and not a test itself.
        // Its lines are then comments, since a TAP reader would count a nested `not ok`.
        let (margin, parent) = match enclosing {
            None => (String::new(), None),
            Some((outer, depth)) => {
                let margin = outer.lock().margin().to_owned();
                let counts = depth == frame::depth();
                (margin + if counts { "    " } else { "#     " }, counts.then_some(outer))
            }
        };
        let tally = Shared(Arc::new(Mutex::new(Tally::begin(name.to_string(), plan, margin))));
        Subtest { tally, parent, at: Location::caller() }
    }

    pub fn catch<R>(&self, block: impl FnOnce() -> R) -> Caught<R> {
        self.running(|| Catcher::Lives.catch(block))
    }

    pub async fn catch_async<F: Future>(&self, block: F) -> Caught<F::Output> {
        let mut caught = pin!(Catcher::Lives.catch_async(block));
        poll_fn(|context| self.running(|| caught.as_mut().poll(context))).await
    }

    /// `catching` does not unwind, and opens one frame around the block.
    fn running<R>(&self, catching: impl FnOnce() -> R) -> R {
        let outer = RUNNING.replace(Some((self.tally.clone(), frame::depth() + 1)));
        let result = catching();
        RUNNING.set(outer);
        result
    }

    /// Records an assertion that is a statement.
    #[track_caller]
    pub fn statement<T>(&self, verdict: Verdict<T>, site: Site) {
        self.record(verdict, site);
    }

    /// Records an assertion whose value is used, and so cannot fail without ending the block.
    #[track_caller]
    pub fn value<T>(&self, verdict: Verdict<T>, site: Site) -> T {
        let Some(value) = self.record(verdict, site) else { stop() };
        value
    }

    /// Records one of the standard library's assertions. An `Err` at a `?` in it ends the block.
    #[track_caller]
    pub fn standard(
        &self,
        caught: Caught<Result<(), Report>>,
        site: Site,
        verb: &'static str,
        is_statement: bool,
    ) {
        let must_pass = !is_statement || matches!(caught.0, Ok(Err(_)));
        if self.record(caught.lives(verb), site).is_none() && must_pass {
            stop();
        }
    }

    #[track_caller]
    fn record<T>(&self, verdict: Verdict<T>, site: Site) -> Option<T> {
        let description = site.description.as_deref().filter(|text| !text.is_empty());
        let title = description.unwrap_or(site.source);
        match verdict.0 {
            Ok(value) => {
                self.tally.lock().pass(title);
                Some(value)
            }
            Err(failure) => {
                let report = failure.render(description, site.code);
                frame::keep_pending(&report);
                self.tally.lock().fail(title, Location::caller(), &report);
                None
            }
        }
    }

    pub fn skip(&self, reason: Arguments<'_>, count: usize) {
        let reason = reason.to_string();
        self.tally.lock().skip(&reason, count);
    }

    #[track_caller]
    pub fn end<T: Check>(self, block: Caught<Result<T, Report>>) {
        let stopped = matches!(&block.0, Err(panic) if panic.payload().is::<Stop>());
        match block.or_report().and_then(T::outcome) {
            Ok(()) => {}
            Err(_) if stopped => self.tally.lock().cut_short(),
            Err(report) => self.tally.lock().died(self.at, &report),
        }
        if let Some(report) = self.conclude() {
            panic::panic_any(report);
        }
    }

    /// Gives the report of a failed subtest, unless a parent takes it.
    fn conclude(&self) -> Option<String> {
        let mut tally = self.tally.lock();
        let report = tally.conclude();
        // A future can outlive the block that first polled it, and then answers for itself.
        let parent = self.parent.as_ref().map(Shared::lock).filter(|parent| !parent.concluded);
        let Some(mut parent) = parent else { return report };
        report.iter().for_each(|report| frame::keep_pending(report));
        parent.nested(tally.name(), self.at, report);
        None
    }
}

impl Drop for Subtest {
    /// An async block may be dropped half way. What it has recorded still counts.
    fn drop(&mut self) {
        if self.tally.lock().concluded {
            return;
        }
        self.tally.lock().cut_short();
        if let Some(report) = self.conclude().filter(|_| !thread::panicking()) {
            panic::panic_any(report);
        }
    }
}
