//! An assertion's result, and the panic that announces a failure.

use std::fmt::Arguments;
use std::panic;

use crate::report::Report;

/// Plain assertions raise a failure at once. Those in a `subtest!` record it.
pub struct Verdict<T>(pub Result<T, Failure>);

pub struct Failure {
    /// The assertion's name.
    verb: &'static str,
    report: Report,
}

impl<T> Verdict<T> {
    pub(crate) fn new(verb: &'static str, result: Result<T, Report>) -> Verdict<T> {
        Verdict(match result {
            Ok(value) => Ok(value),
            Err(report) => Err(Failure { verb, report }),
        })
    }

    /// An empty description is none.
    #[track_caller]
    pub fn or_raise(self, code: &str, description: &str) -> T {
        match self.0 {
            Ok(value) => value,
            Err(failure) => panic::panic_any(failure.render(Some(description), code)),
        }
    }
}

impl Failure {
    #[track_caller]
    pub fn raise(self, code: &str, description: Arguments<'_>) -> ! {
        panic::panic_any(self.render(Some(&description.to_string()), code))
    }

    pub(crate) fn render(&self, description: Option<&str>, code: &str) -> String {
        self.report.render(self.verb, description, code)
    }
}

/// A description that is not a format string. Only text is accepted, so that an expectation given
/// to `dies_ok!`, or a check given by name, cannot be mistaken for one and ignored.
#[diagnostic::on_unimplemented(
    message = "this is the assertion's description, which must be text, not `{Self}`",
    label = "to check the error, use `throws_ok!`; to check the value, `lives_and!(code, |value| ..)`"
)]
pub trait Description {
    fn text(&self) -> &str;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + ?Sized> Description for T {
    fn text(&self) -> &str {
        self.as_ref()
    }
}

pub fn description<T: Description + ?Sized>(text: &T) -> &str {
    text.text()
}
