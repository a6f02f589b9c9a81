//! Printing the Test Anything Protocol. No text from a user can start a line or a directive.

use std::io::{self, Write};

use crate::catch::panic::catch_panic;
use crate::report::printable;

/// How much further in a nested subtest is.
pub(super) const INDENT: &str = "    ";

#[derive(Default)]
pub(super) struct Tap {
    /// What starts each line of a nested subtest.
    pub(super) margin: String,
    count: usize,
    planned: bool,
}

impl Tap {
    pub(super) fn begin(margin: String, name: &str, plan: Option<usize>) -> Tap {
        // `1..0` would tell a reader that everything is skipped, and so excuse the failure.
        let plan = plan.filter(|&plan| plan > 0);
        let parents_margin = margin.strip_suffix(INDENT).unwrap_or("");
        print(parents_margin, &format!("# Subtest: {}", one_line(name)));
        let tap = Tap { margin, count: 0, planned: plan.is_some() };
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

    fn print(&self, lines: &str) {
        print(&self.margin, lines);
    }
}

/// Prints in one write, so that another thread's output cannot come between a test and its comments. A
/// closed stdout, as under `| head`, is ignored.
fn print(margin: &str, lines: &str) {
    let text = format!("{margin}{}", lines.replace('\n', &format!("\n{margin}")));
    if cfg!(panic = "abort") {
        let _ = writeln!(io::stdout(), "{text}");
    } else {
        // The test harness captures only `println!`, which panics if it cannot write.
        let _ = catch_panic(|| println!("{text}"));
    }
}

/// Makes a report a TAP comment. Every control character in it but the newline is escaped already.
fn comment(report: &str) -> String {
    format!("# {}", report.replace('\n', "\n# "))
}

fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

/// Escapes `#`, which would start a directive, and `\`, which could cancel that escape.
fn escaped(text: &str) -> String {
    one_line(&text.replace('\\', "\\\\").replace('#', "\\#"))
}
