//! Printing the Test Anything Protocol. No text from a user can start a line or a directive.

use crate::report::printable;

pub(super) struct Tap {
    /// How deeply the subtest is nested.
    pub(super) level: usize,
    count: usize,
    planned: bool,
}

impl Tap {
    pub(super) fn begin(level: usize, name: &str, plan: Option<usize>) -> Tap {
        // `1..0` would tell a reader that everything is skipped, and so excuse the failure.
        let plan = plan.filter(|&plan| plan > 0);
        let tap = Tap { level, count: 0, planned: plan.is_some() };
        tap.print(&format!("# Subtest: {}", one_line(name)));
        if let Some(plan) = plan {
            tap.print(&format!("1..{plan}"));
        }
        tap
    }

    pub(super) fn ok(&mut self, description: &str) {
        self.count += 1;
        self.print(&format!("ok {} - {}", self.count, escaped(description)));
    }

    pub(super) fn skip(&mut self, reason: &str) {
        self.count += 1;
        self.print(&format!("ok {} # SKIP {}", self.count, escaped(reason)));
    }

    pub(super) fn not_ok(&mut self, description: &str, diagnostics: &str) {
        self.count += 1;
        self.print(&format!(
            "not ok {} - {}\n{}",
            self.count,
            escaped(description),
            comment(diagnostics)
        ));
    }

    /// `failure` is the summary of a subtest that has failed.
    pub(super) fn end(&mut self, failure: Option<&str>) {
        match failure {
            Some(summary) if self.count == 0 => self.not_ok("at least one test runs", summary),
            Some(summary) => self.print(&comment(summary)),
            None => {}
        }
        if !self.planned {
            self.print(&format!("1..{}", self.count));
        }
    }

    /// One `println!`, so that another thread's output cannot come between a test and its comments.
    fn print(&self, lines: &str) {
        let indent = "    ".repeat(self.level);
        println!("{indent}{}", lines.replace('\n', &format!("\n{indent}")));
    }
}

/// For a report, in which every control character but the newline is already escaped.
fn comment(report: &str) -> String {
    format!("# {}", report.replace('\n', "\n# "))
}

fn one_line(text: &str) -> String {
    printable(&text).replace('\n', "\\n")
}

/// A bare `#` would start a directive, and a bare `\` would disarm the escape before one.
fn escaped(text: &str) -> String {
    one_line(&text.replace('\\', "\\\\").replace('#', "\\#"))
}
