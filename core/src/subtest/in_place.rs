//! Counting an assertion that cannot run in a closure, such as `assert_matches!`.
//!
//! It is announced before it runs. If the block dies before it has passed, that is its failure.

use std::fmt::Arguments;
use std::panic::Location;

use super::tally::Test;
use super::Subtest;

impl Subtest {
    #[track_caller]
    pub fn begin_in_place(&self, joined_texts: &'static str, description: &str) {
        let test = Test {
            joined_texts,
            description: description.to_owned().into(),
            at: Location::caller(),
        };
        self.begin_test().tally.lock().unfinished = Some(test);
    }

    /// Takes the description from the message of the assertion, which is failing.
    pub fn describe_in_place(&self, message: Arguments<'_>) -> String {
        let message = message.to_string();
        if let Some(test) = &mut self.tally.lock().unfinished {
            test.description = message.clone().into();
        }
        message
    }

    pub fn pass_in_place(&self) {
        let mut tally = self.tally.lock();
        if let Some(test) = tally.unfinished.take() {
            tally.record(&test, None);
        }
    }
}
