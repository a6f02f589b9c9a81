//! A subtest's count of tests, and the reports of those that failed.

use std::borrow::Cow;
use std::panic::Location;

use super::tap::Tap;
use crate::assertion::verdict::split_texts;
use crate::report::{heading, Report};

/// One run of an assertion.
pub(super) struct Test<'a> {
    pub(super) joined_texts: &'a str,
    pub(super) description: Cow<'a, str>,
    pub(super) at: &'a Location<'a>,
}

/// A failed assertion whose panic is on its way to the block, unless something catches it.
struct Escaping {
    title: String,
    at: &'static Location<'static>,
    report: String,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(super) name: String,
    plan: Option<usize>,
    pub(super) tap: Tap,
    ran: usize,
    pub(super) failed: usize,
    /// A test that runs in place, and has not passed yet.
    pub(super) unfinished: Option<Test<'static>>,
    pub(super) is_in_a_test: bool,
    escaping: Option<Escaping>,
    pub(super) ended_early: bool,
    /// Why the block was ended, if no report says so.
    pub(super) problem: Option<String>,
    hint: Option<&'static str>,
    pub(super) concluded: bool,
    /// The reports so far, each after an empty line.
    reports: String,
}

impl Tally {
    pub(super) fn begin(name: String, plan: Option<usize>, margin: String) -> Tally {
        let tap = Tap::begin(margin, &name, plan);
        Tally { name, plan, tap, ..Tally::default() }
    }

    pub(crate) fn pass(&mut self, title: &str) {
        self.ran += 1;
        self.tap.ok(title);
    }

    /// Notes an assertion that is about to panic with `report`.
    pub(crate) fn expect_panic(
        &mut self,
        title: String,
        at: &'static Location<'static>,
        report: &str,
    ) {
        self.escaping = Some(Escaping { title, at, report: report.to_owned() });
    }

    pub(super) fn skip(&mut self, reason: &str, count: usize) {
        self.ran += count;
        (0..count).for_each(|_| self.tap.skip(reason));
    }

    /// Counts a test, and returns the text of its report if it has failed.
    pub(super) fn record(&mut self, test: &Test<'_>, failure: Option<&Report>) -> Option<String> {
        let [macro_name, code, source] = split_texts(test.joined_texts);
        let title = if test.description.is_empty() { source } else { &test.description };
        (self.unfinished, self.is_in_a_test) = (None, false);
        let Some(report) = failure else {
            self.pass(title);
            return None;
        };
        let report = report.render(macro_name, &test.description, code);
        self.fail(title, test.at, &report);
        Some(report)
    }

    fn fail(&mut self, title: &str, at: &Location<'_>, report: &str) {
        self.tap.not_ok(title, &format!("at {at}\n{report}"));
        self.keep(at, report);
    }

    /// Counts a nested subtest, which has printed its own diagnostics.
    pub(super) fn nested(&mut self, name: &str, at: &Location<'_>, report: Option<String>) {
        let Some(report) = report else { return self.pass(name) };
        self.tap.not_ok(name, &format!("at {at}"));
        let indented = format!("    {}", report.replace('\n', "\n    "));
        self.keep(at, &indented.replace("\n    \n", "\n\n"));
    }

    fn keep(&mut self, at: &Location<'_>, report: &str) {
        self.ran += 1;
        self.failed += 1;
        self.reports += &format!("\n\ntest {}, at {at}\n{report}", self.ran);
    }

    /// Records that the block has died. Unless that is the failure of a test, a TAP reader sees it as one
    /// more failed test.
    pub(super) fn died(&mut self, at: &Location<'_>, report: &Report) {
        self.ended_early = true;
        if let Some(test) = self.unfinished.take() {
            self.record(&test, Some(report));
            return;
        }
        if let Some(test) =
            self.escaping.take_if(|test| report.panic_message() == Some(&test.report))
        {
            self.hint = Some(
                "a failure in a function, a closure or a macro ends the block; to go on, write \
                 `lives_ok!` around the call, as in `lives_ok!(check(row))`",
            );
            return self.fail(&test.title, test.at, &test.report);
        }
        let report = report.render_under("the block died", None);
        self.tap.not_ok("the block runs to its end", &format!("at {at}\n{report}"));
        self.reports += &format!("\n\n{report}");
    }

    /// Ends the TAP stream, and gives the whole report if the subtest has failed.
    pub(super) fn conclude(&mut self) -> Option<String> {
        self.concluded = true;
        let Tally { ran, failed, .. } = *self;
        let unmet_plan = self.plan.filter(|&plan| plan != ran);
        let passed = self.reports.is_empty() && ran > 0 && unmet_plan.is_none();
        let found = match (ran, failed) {
            (0, _) => "no tests ran".to_owned(),
            (_, 0) => format!("{}, none failed", tests(ran)),
            _ => format!("{failed} of {} failed", tests(ran)),
        };
        let mut summary =
            unmet_plan.map_or_else(Report::default, |plan| Report::expecting(&tests(plan)));
        summary.line(
            "found",
            format_args!(
                "{found}{}",
                if self.ended_early { ", and the block ended early" } else { "" }
            ),
        );
        if let Some(problem) = &self.problem {
            summary.line("problem", problem);
        }
        let summary = summary.hint(self.hint).render_under(&heading("subtest!", &self.name), None);
        self.tap.end((!passed).then_some(&summary));
        (!passed).then(|| summary + &self.reports)
    }
}

fn tests(count: usize) -> String {
    format!("{count} test{}", if count == 1 { "" } else { "s" })
}
