//! Hints: the change that would most likely make a failed assertion pass.
//!
//! Some are guessed from a type's name or a `Debug` form, which nothing promises. If one of those
//! changes, a hint may be missing or needless, but no verdict changes. For the same reason no code is
//! made up from them: a hint spells out only code that is sure to compile, and says the rest in words.

mod text;
mod types;

use std::fmt::Display;
use std::panic::Location;

use super::Report;
use crate::catch::rendered::{truncated, Rendered};
use crate::catch::view::View;
use crate::matching::expectation::{Expectation, FailureMode, Mismatch};
use crate::matching::leak::{Leak, THE_MESSAGE};
use crate::traces::own_words;
pub(super) use text::for_text;

/// How many causes a report lists.
pub(super) const SHOWN_CAUSES: usize = 32;

/// Longer texts are not searched again for a hint, or for a part that matches.
pub(super) const MAX_SEARCHED: usize = 1024 * 1024;

const RESULT: &str = "core::result::Result";

pub(super) const MOVE_INTO_PANIC: &str =
    "the code's type promises an `Err` to each part outside `panic(..)`; move this part inside it";

pub(super) enum Hint {
    Advice(String),
    /// Advice to write `panic(..)`, which another part of the expectation may have done already.
    ExpectAPanic(&'static str),
    /// For a value that looks like a failure. If the code has a `?`, the test may be meant to find an
    /// `Err` there, and to accept the value instead would keep the bug.
    UnlessErrIsMeant(&'static str),
    /// For a panic that an `unwrap` in the code may have made of an `Err`.
    UnlessUnwrapped(Option<String>),
}

impl Hint {
    pub(super) fn advice(&self) -> Option<&str> {
        match self {
            Hint::Advice(advice) => Some(advice),
            Hint::ExpectAPanic(advice) | Hint::UnlessErrIsMeant(advice) => Some(advice),
            Hint::UnlessUnwrapped(advice) => advice.as_deref(),
        }
    }
}

/// What the macros know of the code, and add once the report is made.
impl Report {
    pub(crate) fn code_has_question_mark(&mut self) {
        self.hint.take_if(|hint| matches!(**hint, Hint::UnlessErrIsMeant(_)));
    }

    /// The code calls `method` at `location`. On an `Err`, that panics with a message that starts with
    /// `prefix`.
    pub(crate) fn code_unwraps(&mut self, method: &str, prefix: &str, location: &Location<'_>) {
        let is_unwrapped = self.died_at(location)
            && self.panic_message().is_some_and(|message| message.starts_with(prefix));
        if is_unwrapped && matches!(self.hint.as_deref(), Some(Hint::UnlessUnwrapped(_))) {
            self.hint(Some(format!(
                "`{method}` keeps only the error's `Debug` form; drop the `{method}` to match the \
                 error itself"
            )));
        }
    }
}

/// For code that has lived with `value`.
pub(super) fn for_value(value: &Rendered) -> Option<Hint> {
    if let Some(message) = &value.drop_panic {
        return Some(Hint::Advice(format!(
            "the value panicked only when it was dropped, after the code; to test that, write \
             `drop(..)` around the code. The panic was: {message}"
        )));
    }
    let debug = value.debug.as_deref().unwrap_or("");
    let type_name = value.type_name.trim_start_matches('&');
    let (outer_type, inner_type) = type_name.split_once('<').unwrap_or((type_name, ""));
    let holds_a_result = inner_type.trim_start_matches('&').starts_with(RESULT);
    Some(Hint::UnlessErrIsMeant(match outer_type {
        RESULT if debug.starts_with("Err(") => {
            let advice =
                "only the outermost `Result` counts; add `?` to the code to reach the inner one";
            return Some(Hint::Advice(advice.to_owned()));
        }
        _ if value.is_in_ok => return None,
        "core::option::Option" if debug == "None" && !holds_a_result => {
            "a returned `None` is a value; add `?` to the code to count it as a death"
        }
        "core::option::Option" if debug.starts_with("Some(Err(") => {
            "an `Err` in a `Some` is a value; add `?` to the code to reach it"
        }
        "bool" if debug == "false" => "a returned `false` is a value; check it with `assert!`",
        _ => return None,
    }))
}

pub(super) fn for_wrong_mode(mode: FailureMode, otherwise_fits: bool) -> Option<Hint> {
    let advice = match (mode, otherwise_fits) {
        (FailureMode::ErrImplied, _) => {
            return Some(Hint::ExpectAPanic(
                "the code's type promises an `Err`, but it panicked; if the panic is intended, \
                 expect `panic(..)`",
            ));
        }
        (FailureMode::ErrOnly, true) => "the panic would match, but `err(..)` asks for an `Err`",
        (FailureMode::ErrOnly, false) => "the code panicked, but `err(..)` asks for an `Err`",
        (FailureMode::ErrInside, _) => "the code panicked, but `Err(..)` asks for an `Err`",
        (FailureMode::PanicOnly, true) => "the error would match, but `panic(..)` asks for a panic",
        (FailureMode::PanicOnly, false) => {
            "the code gave an `Err`, but `panic(..)` asks for a panic"
        }
        (FailureMode::Either, _) => return None,
    };
    Some(Hint::Advice(advice.to_owned()))
}

pub(super) fn for_unimplied_death(view: View<'_>) -> Hint {
    if view.is_none() {
        let advice =
            "a `None` is not the `Err` that the code promises; if it is intended, expect `None`";
        return Hint::Advice(advice.to_owned());
    }
    Hint::ExpectAPanic(
        "a joined panic is not the `Err` that the code promises; if it is intended, \
         expect `panic(..)`",
    )
}

/// For absent text that is not in the error's own message.
pub(super) fn for_leak(leak: &Leak, view: View<'_>) -> Option<&'static str> {
    (leak.place != THE_MESSAGE && view.payload.is_none()).then_some(
        "printing the error may show this; to check its message alone, write a predicate, as in \
         `|e| !e.to_string().contains(text)`",
    )
}

pub(super) fn for_missing_message(view: View<'_>) -> &'static str {
    if view.payload.is_some() {
        return "name the payload's type in a predicate, as in \
                `panic(|e: &MyError| !e.to_string().contains(text))`";
    }
    "an error needs `Display` or `Debug` to have a message; a generic one needs that as a bound"
}

pub(super) fn for_scoped_thread(message: &str) -> Option<String> {
    let hint = "the scope keeps no message; join the thread's handle to get it, as in \
                `thread::scope(|scope| scope.spawn(work).join())`";
    (message == "a scoped thread panicked").then(|| hint.to_owned())
}

pub(super) fn for_error(
    expectation: &Expectation<'_>,
    mismatch: &Mismatch,
    view: View<'_>,
    message: &str,
) -> Option<Hint> {
    let lacks_type = matches!(mismatch, Mismatch::TypeNotFound);
    let advice = for_scoped_thread(message).or_else(|| match expectation {
        Expectation::Anything | Expectation::Absent(_) => None,
        Expectation::Text(_) if !view.has_message() => {
            Some("the payload has no message; expect its type, as in `type u32`".to_owned())
        }
        Expectation::Text(text) => text::for_death(text, view, message),
        Expectation::Typed(name, form) if lacks_type => {
            Some(types::for_absent_type(name, form, view))
        }
        Expectation::Typed(..) => {
            let hint = "a deeper cause would match, but the outermost error of a type decides; \
                        to test every cause, write a predicate on `&dyn Error`";
            matches!(mismatch, Mismatch::Refused(refusal) if refusal.deeper_matches)
                .then(|| hint.to_owned())
        }
    });
    if view.panic.is_some() && (advice.is_none() || lacks_type) {
        return Some(Hint::UnlessUnwrapped(advice));
    }
    advice.map(Hint::Advice)
}

/// The `Debug` forms of the error and its causes, outermost first.
fn debug_forms(view: View<'_>) -> Vec<String> {
    let error = view.debug().and_then(|error| searchable(&format_args!("{error:?}")));
    let causes =
        view.causes().take(SHOWN_CAUSES).filter_map(|cause| searchable(&format_args!("{cause:?}")));
    error.into_iter().chain(causes).collect()
}

pub(super) fn searchable_causes(view: View<'_>) -> Vec<String> {
    view.causes().take(SHOWN_CAUSES).filter_map(|cause| searchable(&cause)).collect()
}

/// `text` without its traces, or `None` if it is too long to search.
pub(super) fn searchable(text: &dyn Display) -> Option<String> {
    let (text, cut) = truncated(text, MAX_SEARCHED);
    (!cut).then(|| own_words(&text).into_owned())
}
