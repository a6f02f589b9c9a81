//! An assertion's result.

use std::panic::Location;

use crate::catch::panic::CaughtPanic;
use crate::catch::view::View;
use crate::catch::FromPanic;
use crate::report::Report;

/// An assertion's value, or the report of its failure. A plain assertion panics with the report at
/// once, and one in a `subtest!` records it. The box keeps a test's stack frame small, since a debug
/// build gives each verdict a slot of its own.
pub struct Verdict<T>(pub Result<T, Box<Report>>);

impl<T> Verdict<T> {
    pub(crate) fn failed(report: Report) -> Verdict<T> {
        Verdict(Err(Box::new(report)))
    }

    /// Says that the check failed, and not that the code died, if the panic was raised at the
    /// caller's location. Expansions give this call the span of each assertion in a check.
    #[track_caller]
    pub fn with_check_here(self) -> Verdict<T> {
        let here = Location::caller();
        self.amend(|report| report.blame_check_at(here))
    }

    /// Expansions give this call the span of each `unwrap` and `expect` in the code.
    #[track_caller]
    pub fn with_unwrap_here(self, method: &str, message_prefix: &str) -> Verdict<T> {
        let here = Location::caller();
        self.amend(|report| report.code_unwraps(method, message_prefix, here))
    }

    pub fn with_question_mark(self) -> Verdict<T> {
        self.amend(Report::code_has_question_mark)
    }

    /// Changes the report, if the assertion has failed.
    pub(super) fn amend(mut self, change: impl FnOnce(&mut Report)) -> Verdict<T> {
        if let Err(report) = &mut self.0 {
            change(report);
        }
        self
    }
}

/// The verdict on a panic in code that should live.
impl<T> FromPanic for Verdict<T> {
    fn from_panic(panic: Box<CaughtPanic>) -> Verdict<T> {
        Verdict::failed(Report::died(View::of_panic(&panic)))
    }
}

/// Splits the string in which an expansion passes the macro's name, the code, and a title, with a
/// NUL between them. Three strings would make every assertion slower to compile.
pub(crate) fn split_texts(joined_texts: &str) -> [&str; 3] {
    let mut parts = joined_texts.splitn(3, '\0');
    [(); 3].map(|()| parts.next().unwrap_or(""))
}

/// A description that is not a format string. It must be text, so that an expectation that is given
/// to `dies_ok!` by mistake is a compile error, and is not ignored.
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

pub fn description_text<T: Description + ?Sized>(text: &T) -> &str {
    text.text()
}
