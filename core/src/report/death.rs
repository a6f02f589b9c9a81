//! The part of a report that says how the code ended.

use std::any::{type_name, Any};
use std::borrow::Cow;
use std::panic;

use super::hint::{self, SHOWN_CAUSES};
use super::{backtrace, debug, Report};
use crate::catch::hook;
use crate::catch::location::Location;
use crate::catch::panic::{catch_panic, CaughtPanic};
use crate::catch::rendered::Rendered;
use crate::catch::view::{View, MAX_CAUSES};

/// In each of these cases, the panic hook has not seen the panic on this thread.
const NO_LOCATION: &str = "no location, since the panic came from another thread or from \
                           `resume_unwind`, or the panic hook was replaced";

pub(super) enum Ending {
    Death(DescribedDeath),
    FailedCheck(FailedCheck),
}

pub(super) struct DescribedDeath {
    pub(super) kind: Kind,
    pub(super) message: Message,
    /// The place of the panic, or of the `?`.
    pub(super) at: Option<Location>,
    pub(super) in_set_up: bool,
}

#[derive(PartialEq)]
pub(super) enum Kind {
    Panic,
    /// An `Err` of the named type.
    Error(&'static str),
    /// An `Err` whose `source` has panicked.
    UninspectableError,
    /// A `None` at a `?`.
    None,
}

/// The panic of an assertion that checks the code, which has lived.
pub(super) struct FailedCheck {
    pub(super) message: Message,
    pub(super) at: Option<Location>,
}

pub(super) enum Message {
    Text(String),
    /// What is known of a payload that is not text.
    Payload(String),
    /// Showing the error has panicked.
    Unknown,
}

impl Report {
    /// The report of code that died where it should have lived.
    pub(crate) fn died(view: View<'_>) -> Report {
        let mut report = Report::default();
        match catch_panic(|| view.message()) {
            Ok(message) => report
                .death(view, Some(&message))
                .fields(view, &message)
                .hint(hint::for_scoped_thread(&message)),
            Err(panic) => report.death(view, None).user_code_panic("showing the error", &panic),
        };
        report
    }

    /// Whether the code died by an `Err` or a `None`, and not by a panic.
    pub(crate) fn is_of_error(&self) -> bool {
        matches!(self.ending.as_deref(), Some(Ending::Death(death)) if death.kind != Kind::Panic)
    }

    pub(crate) fn panic_message(&self) -> Option<&str> {
        match self.ending.as_deref()? {
            Ending::Death(DescribedDeath {
                kind: Kind::Panic,
                message: Message::Text(text),
                ..
            }) => Some(text),
            Ending::Death(_) | Ending::FailedCheck(_) => None,
        }
    }

    /// Says that the check failed, and not that the code died, if the panic was raised at
    /// `location`. A panic in an operand of the assertion there has another location.
    pub(crate) fn blame_check_at(&mut self, location: &panic::Location<'_>) {
        if self.died_at(location) {
            self.blame_check();
        }
    }

    pub(super) fn died_at(&self, location: &panic::Location<'_>) -> bool {
        let place = Some(location.into());
        matches!(self.ending.as_deref(), Some(Ending::Death(death)) if death.at == place)
    }

    /// Says that the check failed, if this reports a panic as a death.
    pub(crate) fn blame_check(&mut self) -> &mut Report {
        self.ending = self.ending.take().map(|ending| match *ending {
            Ending::Death(DescribedDeath { kind: Kind::Panic, message, at, .. }) => {
                Box::new(Ending::FailedCheck(FailedCheck { message, at }))
            }
            Ending::Death(_) | Ending::FailedCheck(_) => ending,
        });
        self
    }

    /// The report of an error whose `source` panicked when it was inspected.
    pub(crate) fn uninspectable(panic: &CaughtPanic) -> Report {
        let (kind, message) = (Kind::UninspectableError, Message::Unknown);
        let death = DescribedDeath { kind, message, at: None, in_set_up: false };
        let mut report =
            Report { ending: Some(Box::new(Ending::Death(death))), ..Report::default() };
        report.user_code_panic("the error's `source`", panic);
        report
    }

    pub(crate) fn lived(&mut self, value: &Rendered) -> &mut Report {
        match value.type_name {
            "()" if value.is_in_ok => self.line("found", "normal exit with Ok(())"),
            _ => self.line("found", format_args!("normal exit with {value}")),
        }
    }

    /// Adds a death and its causes. `text` is its message, or `None` if showing that has panicked.
    pub(super) fn death(&mut self, view: View<'_>, text: Option<&str>) -> &mut Report {
        let (kind, at) = match (view.panic, view.site.question_mark.map(Location::from)) {
            (Some(panic), _) => (Kind::Panic, panic.location().cloned()),
            (None, at) if view.is_none() => (Kind::None, at),
            (None, at) => (Kind::Error(view.type_name), at),
        };
        let message = match (text, view.payload) {
            (_, Some(payload)) if !view.has_message() => {
                Message::Payload(describe_payload(payload))
            }
            (Some(text), _) => Message::Text(text.to_owned()),
            (None, _) => Message::Unknown,
        };
        let death = DescribedDeath { kind, message, at, in_set_up: view.site.set_up.is_some() };
        self.ending = Some(Box::new(Ending::Death(death)));
        self.backtrace = match view.panic {
            Some(panic) => backtrace::of_a_panic(panic),
            None => debug::own_backtrace(view, text.unwrap_or("")),
        };
        if view.panic.is_some_and(|panic| panic.location().is_none()) && hook::is_silencing() {
            self.line("at", NO_LOCATION);
        }
        if let Err(panic) = catch_panic(|| self.causes(view, text.unwrap_or(""))) {
            self.line("caused by", format_args!("<showing it panicked: {}>", panic.message()));
        }
        self
    }

    pub(super) fn user_code_panic(&mut self, culprit: &str, panic: &CaughtPanic) -> &mut Report {
        self.line("problem", format_args!("{culprit} panicked: {}", panic.message()));
        if let Some(location) = panic.location() {
            self.line("at", location);
        }
        self.backtrace = backtrace::of_a_panic(panic).or(self.backtrace.take());
        self
    }

    fn causes(&mut self, view: View<'_>, message: &str) {
        let mut previous = Cow::Borrowed(message);
        for cause in view.causes().take(SHOWN_CAUSES) {
            let text = cause.to_string();
            // A wrapper such as `io::Error` repeats the message of what it holds.
            if text != previous {
                self.line("caused by", &text);
            }
            previous = Cow::Owned(text);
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
