//! The lines that say how code ended.

use std::any::{type_name, Any};
use std::panic;

use super::hint::{self, SHOWN_CAUSES};
use super::names::short_type_name;
use super::{backtrace, printable, Report};
use crate::catch::panic::{catch_panic, CaughtPanic};
use crate::catch::rendered::{truncated, Rendered, MAX_TEXT};
use crate::catch::view::{ErrorView, MAX_CAUSES};

impl Report {
    /// The report of code that died where it should have lived.
    pub(crate) fn died(view: ErrorView<'_>) -> Report {
        let panic_location = view.panic.and_then(CaughtPanic::location).cloned();
        let is_of_error = view.panic.is_none();
        let mut report = Report { is_of_error, panic_location, ..Report::default() };
        match catch_panic(|| view.message()) {
            Ok(message) => {
                report.death("died", view, Some(&message)).hint(hint::for_scoped_thread(&message))
            }
            Err(panic) => {
                report.death("died", view, None).user_code_panic("showing the error", &panic)
            }
        };
        report
    }

    /// Says that the check failed, and not that the code died, if the panic was raised at
    /// `location`. A panic in an operand of the assertion there has another location.
    pub(crate) fn blame_check_at(&mut self, location: &panic::Location<'_>) {
        if self.panic_location == Some(location.into()) {
            self.blame_check();
        }
    }

    /// Says that the check failed, if this reports a panic as a death.
    pub(crate) fn blame_check(&mut self) -> &mut Report {
        if let (Some((label, death)), false) = (self.lines.first_mut(), self.is_of_error) {
            if label == "died" {
                (*label, *death) =
                    ("found".to_owned(), death.replacen("panic", "the check failed", 1));
            }
        }
        self
    }

    /// The report of an error whose `source` panicked when it was inspected.
    pub(crate) fn uninspectable(panic: &CaughtPanic) -> Report {
        let mut report = Report { is_of_error: true, ..Report::default() };
        report.line("died", "an error").user_code_panic("the error's `source`", panic);
        report
    }

    pub(crate) fn lived(&mut self, value: &Rendered) -> &mut Report {
        match value.type_name {
            "()" => self.line("found", "normal exit"),
            _ => self.line("found", format_args!("normal exit with {value}")),
        }
    }

    /// Adds the lines that describe a death. `message` is `None` if the error's `Display` panicked.
    pub(super) fn death(
        &mut self,
        label: &str,
        view: ErrorView<'_>,
        message: Option<&str>,
    ) -> &mut Report {
        let kind = match view.panic {
            Some(_) => "panic".to_owned(),
            None => format!("Err({})", short_type_name(view.type_name)),
        };
        match (message, view.payload) {
            _ if view.is_none() => self.line(label, "None, at a `?`"),
            (_, Some(payload)) if !view.has_message() => {
                self.line(label, format_args!("{kind} with {}", describe_payload(payload)))
            }
            (Some(""), _) => self.line(label, format_args!("{kind} with an empty message")),
            (Some(message), _) => self.line(label, format_args!("{kind}: {message}")),
            (None, _) => self.line(label, kind),
        };
        if let Some(at) = view.site.question_mark {
            self.line("at", at);
        }
        if let Some(panic) = view.panic {
            self.panic_site(panic);
        }
        if let Err(panic) = catch_panic(|| self.causes(view, message.unwrap_or(""))) {
            self.line(
                "caused by",
                format_args!("<showing it panicked: {}>", ErrorView::of_panic(&panic).message()),
            );
        }
        self
    }

    pub(super) fn user_code_panic(&mut self, culprit: &str, panic: &CaughtPanic) -> &mut Report {
        self.line(
            "problem",
            format_args!("{culprit} panicked: {}", ErrorView::of_panic(panic).message()),
        );
        self.panic_site(panic);
        self
    }

    fn panic_site(&mut self, panic: &CaughtPanic) {
        if let Some(location) = panic.location() {
            self.line("at", location);
        }
        if let Some(frames) =
            panic.backtrace().map(backtrace::trimmed).filter(|text| !text.is_empty())
        {
            self.backtrace = Some(printable(&frames));
        }
    }

    fn causes(&mut self, view: ErrorView<'_>, message: &str) {
        let mut previous = truncated(&message, MAX_TEXT + 4).0;
        for cause in view.causes().take(SHOWN_CAUSES) {
            let text = truncated(&cause, MAX_TEXT + 4).0;
            // A wrapper such as `io::Error` repeats the message of what it holds.
            if text != previous {
                self.line("caused by", &text);
            }
            previous = text;
        }
        match view.causes().count() {
            0 => match view.alternate_form().filter(|chain| chain != message) {
                Some(chain) => self.line("in full", chain),
                None => self,
            },
            MAX_CAUSES => self.line(
                "caused by",
                format_args!("… the chain is not followed past {MAX_CAUSES} causes; it may loop"),
            ),
            count if count > SHOWN_CAUSES => {
                self.line("caused by", format_args!("… and {} more", count - SHOWN_CAUSES))
            }
            _ => self,
        };
    }
}

/// A payload has no `Debug` to call, but the primitive ones can be tried in turn.
fn describe_payload(payload: &dyn Any) -> String {
    macro_rules! try_each {
        ($($primitive:tt)*) => {$(
            if let Some(value) = payload.downcast_ref::<$primitive>() {
                return format!("the payload {value:?}, of type {}", type_name::<$primitive>());
            }
        )*};
    }
    try_each!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize f64 bool char ());
    "a payload that is not text".to_owned()
}
