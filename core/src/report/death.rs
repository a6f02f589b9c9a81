//! The lines that say how code ended.

use std::any::{type_name, Any};

use super::shown::prefix;
use super::{backtrace, printable, short_type_name, Report, Shown, MAX_TEXT};
use crate::catch::death::Evidence;
use crate::catch::escape::NoneError;
use crate::catch::facets::{Facets, MAX_CAUSES};
use crate::catch::guarded;
use crate::catch::panic::Panic;

/// How many causes a report lists.
pub(super) const SHOWN_CAUSES: usize = 32;

impl Report {
    /// The report of code that died where it should have lived.
    pub(crate) fn died(death: &dyn Evidence) -> Report {
        let mut report = Report::default();
        match guarded(|| death.facets().message()) {
            Ok(message) => report.death("died", death, Some(&message)),
            Err(panic) => {
                report.death("died", death, None).interruption("showing the error", &panic)
            }
        };
        report
    }

    pub(crate) fn lived(&mut self, value: &Shown) -> &mut Report {
        match value.type_name {
            "()" => self.line("found", "normal exit"),
            _ => self.line("found", format_args!("normal exit with {value}")),
        }
    }

    /// `message` is absent if the error could not produce one.
    pub(super) fn death(
        &mut self,
        label: &str,
        death: &dyn Evidence,
        message: Option<&str>,
    ) -> &mut Report {
        let Ok(facets) = guarded(|| death.facets()) else { return self.line(label, "an error") };
        let kind = match death.panic() {
            Some(_) => "panic".to_owned(),
            None => format!("Err({})", short_type_name(facets.type_name)),
        };
        match (message, facets.payload) {
            _ if death.exit().is_some() && facets.type_name == type_name::<NoneError>() => {
                self.line(label, "None, at a `?`")
            }
            (_, Some(payload)) if !facets.has_message() => {
                self.line(label, format_args!("{kind} with {}", describe_payload(payload)))
            }
            (Some(""), _) => self.line(label, format_args!("{kind} with an empty message")),
            (Some(message), _) => self.line(label, format_args!("{kind}: {message}")),
            (None, _) => self.line(label, kind),
        };
        if let Some(exit) = death.exit() {
            self.line("at", exit);
        }
        if let Some(panic) = death.panic() {
            self.origin(panic);
        }
        if let Err(panic) = guarded(|| self.causes(facets, message.unwrap_or(""))) {
            self.line(
                "caused by",
                format_args!("<showing it panicked: {}>", panic.facets().message()),
            );
        }
        self
    }

    pub(super) fn interruption(&mut self, culprit: &str, panic: &Panic) -> &mut Report {
        self.line("problem", format_args!("{culprit} panicked: {}", panic.facets().message()));
        self.origin(panic);
        self
    }

    fn origin(&mut self, panic: &Panic) {
        if let Some(location) = panic.location() {
            self.line("at", location);
        }
        if let Some(frames) =
            panic.backtrace().map(backtrace::trimmed).filter(|text| !text.is_empty())
        {
            self.backtrace = Some(printable(&frames));
        }
    }

    fn causes(&mut self, facets: Facets<'_>, message: &str) {
        let mut previous = prefix(&message, MAX_TEXT + 4).0;
        for cause in facets.causes().take(SHOWN_CAUSES) {
            let text = prefix(&cause, MAX_TEXT + 4).0;
            // A wrapper such as `io::Error` repeats the message of what it holds.
            if text != previous {
                self.line("caused by", &text);
            }
            previous = text;
        }
        match facets.causes().count() {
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
