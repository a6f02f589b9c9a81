//! The end of an assertion that no `subtest!` has rewritten: its value, or the panic with its report.
//!
//! It still counts in a `subtest!` whose block is running, as it does in a function that the block calls.

use std::fmt::Arguments;
use std::panic::Location;

use crate::assertion::verdict::{split_texts, Verdict};
use crate::catch::hook::fail_test;
use crate::report::Report;
use crate::subtest::running;

impl<T> Verdict<T> {
    #[track_caller]
    pub fn unwrap_or_fail(self, joined_texts: &str) -> T {
        match self.counted(joined_texts) {
            Ok(value) => value,
            Err(report) => fail_with(format_args!(""), &report, joined_texts),
        }
    }

    /// Counts a pass. A failure goes on to `fail_with`.
    pub fn counted(self, joined_texts: &str) -> Result<T, Box<Report>> {
        if self.0.is_ok() {
            count_pass(joined_texts);
        }
        self.0
    }
}

fn count_pass(joined_texts: &str) {
    if let Some(tally) = running::counting() {
        let [macro_name, code, literal] = split_texts(joined_texts);
        tally.lock().pass(&title(macro_name, code, literal));
    }
}

#[track_caller]
pub fn fail_with(description: Arguments<'_>, report: &Report, joined_texts: &str) -> ! {
    let [macro_name, code, literal] = split_texts(joined_texts);
    let description = format!("{literal}{description}");
    let report = report.render(macro_name, &description, code);
    if let Some(tally) = running::counting() {
        tally.lock().expect_panic(
            title(macro_name, code, &description),
            Location::caller(),
            &report,
        );
    }
    fail_test(report)
}

fn title(macro_name: &str, code: &str, description: &str) -> String {
    if description.is_empty() {
        format!("{macro_name}({code})")
    } else {
        description.to_owned()
    }
}
