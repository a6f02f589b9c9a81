//! What can be seen of a death or a value of any type: its message, its `Debug` form and its causes.
//!
//! Matching and reporting work on a `View`, which has no type parameter, so they are compiled
//! once.

use std::any::{type_name, Any};
use std::convert::Infallible;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::{io, iter, panic};

use super::panic::CaughtPanic;
use super::record::{payload_text, OPAQUE_PAYLOAD};
use super::set_up::{self, InSetUp};

/// How many causes are followed, so that a chain that loops comes to an end.
pub(crate) const MAX_CAUSES: usize = 1000;

/// The first line of the report that an `Exception` raises when it has no error to deref to.
pub(crate) const FAILED_READ: &str = "reading the exception's error failed";

/// An error or cause that can be downcast.
pub type DynError<'a> = &'a (dyn Error + 'static);
/// Makes the view of an `E`. The chains in `dispatch` choose the best one for each error type.
pub type Inspector<E> = fn(&E) -> View<'_>;

/// Where in the code a death happened.
#[derive(Clone, Copy)]
pub struct DeathSite {
    /// The `?` through which the error left, if any.
    pub(crate) question_mark: Option<&'static panic::Location<'static>>,
    pub(crate) set_up: InSetUp,
}

impl DeathSite {
    /// The site of an error that is leaving the code now.
    pub(crate) fn here(question_mark: Option<&'static panic::Location<'static>>) -> DeathSite {
        DeathSite { question_mark, set_up: set_up::current() }
    }
}

/// The error of a `?` on `None`.
pub type NoneError = Option<Infallible>;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) type_name: &'static str,
    pub(crate) display: Option<&'a dyn Display>,
    pub(crate) debug: Option<&'a dyn Debug>,
    /// The `Debug` form of an error that points to another, whose form is in `debug`.
    pub(crate) outer_debug: Option<&'a dyn Debug>,
    pub(crate) first_cause: Option<DynError<'a>>,
    /// The error itself, or the one that it points to, if that is known to be `'static`.
    pub(crate) dyn_error: Option<DynError<'a>>,
    /// The error as a `dyn Any`, if it left through a `?`.
    pub(crate) any: Option<&'a dyn Any>,
    /// The payload of the code's panic, or of the panic of a thread that it joined.
    pub(crate) payload: Option<&'a dyn Any>,
    pub(crate) panic: Option<&'a CaughtPanic>,
    pub(crate) site: DeathSite,
    /// Whether the error left through a `?`, and has another type than the code's own.
    pub(crate) is_foreign: bool,
}

impl<'a> View<'a> {
    const NONE: View<'a> = View {
        type_name: "",
        display: None,
        debug: None,
        outer_debug: None,
        first_cause: None,
        dyn_error: None,
        any: None,
        payload: None,
        panic: None,
        site: DeathSite { question_mark: None, set_up: None },
        is_foreign: false,
    };

    pub(crate) fn of_type<E: ?Sized>(_: &E) -> View<'_> {
        View { type_name: type_name::<E>(), ..View::NONE }
    }

    pub(crate) fn of_debug<E: Debug>(value: &E) -> View<'_> {
        View { debug: Some(value), ..View::of_type(value) }
    }

    pub(crate) fn of_dyn_error(dyn_error: DynError<'a>) -> View<'a> {
        View { dyn_error: Some(dyn_error), first_cause: cause_of(dyn_error), ..View::NONE }
    }

    pub(crate) fn of_payload(payload: &'a dyn Any) -> View<'a> {
        View { type_name: OPAQUE_PAYLOAD, payload: Some(payload), ..View::NONE }
    }

    pub(crate) fn of_panic(panic: &'a CaughtPanic) -> View<'a> {
        let site = DeathSite { question_mark: None, set_up: panic.set_up };
        View { panic: Some(panic), site, ..View::of_payload(panic.payload()) }
    }

    /// What is known of the error apart from the one that it points to.
    pub(crate) fn of_the_pointer(&self) -> View<'a> {
        View { debug: self.outer_debug, ..View::NONE }
    }

    pub(crate) fn message(&self) -> String {
        match (self.display(), self.debug, self.payload) {
            (Some(display), ..) => format!("{display}"),
            (_, Some(debug), _) => format!("{debug:?}"),
            (.., payload) => payload.and_then(payload_text).unwrap_or(self.type_name).to_owned(),
        }
    }

    /// The `{:#}` form, in which anyhow, eyre, miette and error-stack show every context. It is
    /// `None` if the causes loop, because those crates would never finish writing it.
    pub(crate) fn alternate_form(&self) -> Option<String> {
        let display = self.display().filter(|_| self.causes().count() < MAX_CAUSES)?;
        Some(format!("{display:#}"))
    }

    /// `message`, and then each cause after a `: `.
    pub(crate) fn with_causes(&self, message: &str) -> String {
        // error-stack has no causes, and shows its contexts only in this form.
        if self.first_cause.is_none() {
            let contexts = self.alternate_form().filter(|all| all.starts_with(message));
            return contexts.unwrap_or_else(|| message.to_owned());
        }
        self.layers(message).join(": ")
    }

    /// `message`, and then that of each cause.
    pub(crate) fn layers(&self, message: &str) -> Vec<String> {
        let mut layers = vec![message.to_owned()];
        layers.extend(self.causes().map(ToString::to_string));
        // A wrapper such as `io::Error` repeats the message of what it holds.
        layers.dedup();
        layers
    }

    fn display(&self) -> Option<&dyn Display> {
        self.display.or(self.dyn_error.as_ref().map(|dyn_error| dyn_error as _))
    }

    pub(crate) fn debug(&self) -> Option<&dyn Debug> {
        self.debug.or(self.dyn_error.as_ref().map(|dyn_error| dyn_error as _))
    }

    /// Whether there is a real message. A payload that is not text has only a placeholder.
    pub(crate) fn has_message(&self) -> bool {
        self.payload.is_none_or(|payload| payload_text(payload).is_some())
    }

    /// Whether the message is more than a type's name or a placeholder.
    pub(crate) fn shows_its_content(&self) -> bool {
        self.display().is_some()
            || self.debug.is_some()
            || self.payload.and_then(payload_text).is_some()
    }

    /// Whether this is the panic of a failed read of an exception, on this thread or a joined one.
    pub(crate) fn is_failed_read(&self) -> bool {
        let rest =
            self.payload.and_then(payload_text).and_then(|text| text.strip_prefix(FAILED_READ));
        rest.is_some_and(|rest| rest.starts_with('\n'))
    }

    /// Whether this is a `None` at a `?`.
    pub(crate) fn is_none(&self) -> bool {
        self.site.question_mark.is_some() && self.type_name == type_name::<NoneError>()
    }

    pub(crate) fn causes(&self) -> impl Iterator<Item = DynError<'a>> {
        iter::successors(self.first_cause, |&dyn_error| cause_of(dyn_error)).take(MAX_CAUSES)
    }
}

/// `io::Error::source` skips the error that it holds, so that one is fetched directly.
fn cause_of(dyn_error: DynError<'_>) -> Option<DynError<'_>> {
    match downcast_error::<io::Error>(dyn_error).and_then(io::Error::get_ref) {
        Some(inner) => Some(inner),
        None => dyn_error.source(),
    }
}

/// Downcasts a cause to `T`, also through a `Box` or an `Arc`. Those pointers implement `Error`
/// themselves, so a plain downcast would not see what they hold.
pub(crate) fn downcast_error<T: Error + 'static>(dyn_error: DynError<'_>) -> Option<&T> {
    match (
        dyn_error.downcast_ref::<T>(),
        dyn_error.downcast_ref::<Box<T>>(),
        dyn_error.downcast_ref::<Arc<T>>(),
    ) {
        (Some(itself), ..) => Some(itself),
        (_, Some(boxed), _) => Some(boxed),
        (.., Some(shared)) => Some(shared),
        _ => downcast_error(behind_arc(dyn_error)?),
    }
}

fn behind_arc(dyn_error: DynError<'_>) -> Option<DynError<'_>> {
    let sync =
        dyn_error.downcast_ref::<Arc<dyn Error + Send + Sync>>().map(|arc| &**arc as DynError<'_>);
    sync.or_else(|| {
        dyn_error.downcast_ref::<Arc<dyn Error + Send>>().map(|arc| &**arc as DynError<'_>)
    })
    .or_else(|| dyn_error.downcast_ref::<Arc<dyn Error>>().map(Arc::as_ref))
}
