//! What an assertion asks of a death, and the ways in which a death can miss that.

use super::text::Text;
use crate::catch::panic::CaughtPanic;
use crate::catch::view::ErrorView;
use crate::traces::task;

/// The way in which the code must die.
#[derive(Clone, Copy, PartialEq)]
pub enum FailureMode {
    Either,
    /// By an `Err`, because the code's type promises one.
    ErrImplied,
    ErrOnly,
    PanicOnly,
}

/// What must be true of the death.
pub(crate) enum Expectation<'a> {
    Anything,
    Text(Text<'a>),
    /// Something about a value of the type with this name.
    Typed(&'static str, TypedForm<'a>),
}

/// The form of a typed expectation, with its source text.
pub enum TypedForm<'a> {
    Type,
    Pattern(&'a str),
    Predicate(&'a str),
    Equal(&'a str, &'a ErrorView<'a>),
}

/// Why a death is not the expected one.
pub(crate) enum Mismatch {
    /// The expectation is unusable, whatever the code did.
    Invalid,
    Precondition,
    /// User code other than the code under test panicked. The text names it.
    UserCodePanicked(&'static str, Box<CaughtPanic>),
    WrongMode {
        otherwise_fits: bool,
    },
    /// A joined panic or a `None` came where the code's own `Err` was due.
    NotTheImpliedErr,
    NoMatch,
    /// Nothing in the death has the wanted type.
    TypeNotFound,
    /// With the value that was found, a field to a line.
    Unequal {
        found: Option<String>,
        cause_is_equal: bool,
    },
}

impl Expectation<'_> {
    /// Gives the death's message if it is the expected one. `search` judges a typed expectation.
    /// This runs the user's code, and keeps in `culprit` which part, in case that panics.
    pub(crate) fn check(
        &self,
        mode: FailureMode,
        view: ErrorView<'_>,
        search: &mut dyn FnMut() -> Result<(), Mismatch>,
        culprit: &mut &'static str,
    ) -> Result<String, Mismatch> {
        if self.why_invalid().is_some() {
            return Err(Mismatch::Invalid);
        }
        if view.site.in_precondition {
            return Err(Mismatch::Precondition);
        }
        *culprit = "the error's `Display` or `Debug`";
        let message = view.message();
        let fit = match self {
            Expectation::Anything => Ok(()),
            Expectation::Text(text) => {
                *culprit = "a cause's `Display` or `source`";
                text.matches_death(&message, view).then_some(()).ok_or(Mismatch::NoMatch)
            }
            Expectation::Typed(..) => {
                *culprit = "the expectation";
                search()
            }
        };

        // A joined panic is both a panic and an `Err`. It is the code's `Err`, and so is a `None`,
        // only if the code has no other error type or the expectation names this one.
        let panicked = || view.payload.is_some() || task::is_panic(view.type_name, &message);
        let is_named = matches!(self, Expectation::Typed(name, _) if *name == view.type_name);
        let otherwise_fits = fit.is_ok() && !matches!(self, Expectation::Anything);
        let needs_err = matches!(mode, FailureMode::ErrImplied | FailureMode::ErrOnly);
        if (mode == FailureMode::PanicOnly && !panicked()) || (needs_err && view.panic.is_some()) {
            return Err(Mismatch::WrongMode { otherwise_fits });
        }
        if needs_err && view.is_foreign && !is_named && (panicked() || view.is_none()) {
            return Err(Mismatch::NotTheImpliedErr);
        }
        fit.map(|()| message)
    }

    pub(crate) fn why_invalid(&self) -> Option<&str> {
        match self {
            Expectation::Text(text) => text.why_invalid(),
            Expectation::Anything | Expectation::Typed(..) => None,
        }
    }
}
