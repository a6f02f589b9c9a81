//! What an assertion expects of a death, and the ways in which a death can fail to match.

use super::leak::Leak;
use super::text::Text;
use crate::catch::panic::CaughtPanic;
use crate::catch::view::View;
use crate::traces::task;

/// Whether the code must die by an `Err`, by a panic, or by either.
#[derive(Clone, Copy, PartialEq)]
pub enum FailureMode {
    Either,
    /// By an `Err`, because the code's type is a `Result`. A panic then gets a hint of its own.
    ErrImplied,
    /// The expectation is in `err(..)`.
    ErrOnly,
    /// The expectation has an `Err(..)` in it.
    ErrInside,
    PanicOnly,
}

/// What must be true of the death.
pub(crate) enum Expectation<'a> {
    Anything,
    Text(Text<'a>),
    /// Text that must not match.
    Absent(Text<'a>),
    /// An expectation about a value of the named type.
    Typed(&'static str, TypedForm<'a>),
}

/// The form of a typed expectation, with its source text.
pub enum TypedForm<'a> {
    Type,
    Pattern(&'a str),
    Predicate(&'a str),
    Equal(&'a str, &'a View<'a>),
}

/// Why a death is not the expected one.
pub(crate) enum Mismatch {
    /// The expectation cannot be used, whatever the code did.
    Invalid,
    SetUpDied,
    /// The code has read an error from an exception that holds none.
    FailedRead,
    /// User code other than the code under test has panicked. The text says which.
    UserCodePanicked(&'static str, Box<CaughtPanic>),
    WrongMode {
        otherwise_fits: bool,
    },
    /// The code should have returned its own `Err`, but a joined panic or a `None` left through a
    /// `?`.
    NotTheImpliedErr,
    NoMatch,
    /// Text that must be absent has matched here.
    Present(Leak),
    /// Text must be absent, and the death has only a type's name in place of a message.
    NothingToSearch,
    /// Nothing in the death has the wanted type.
    TypeNotFound,
    Refused(Refusal),
}

/// The outermost error of the wanted type does not pass the test.
#[derive(Default)]
pub(crate) struct Refusal {
    /// The index of that error among the causes, unless it is the error itself.
    pub(crate) cause: Option<usize>,
    pub(crate) deeper_matches: bool,
    /// For `eq(..)`, the `{:#?}` form of what was compared.
    pub(crate) compared: Option<String>,
}

impl Expectation<'_> {
    /// Returns the death's message if it is the expected death. `search` checks a typed
    /// expectation.
    ///
    /// This runs the user's impls and closures. It keeps the name of the running one in `culprit`,
    /// for the report in case that panics.
    pub(crate) fn check(
        &self,
        mode: FailureMode,
        view: View<'_>,
        search: &mut dyn FnMut() -> Result<(), Mismatch>,
        culprit: &mut &'static str,
    ) -> Result<String, Mismatch> {
        if self.why_invalid().is_some() {
            return Err(Mismatch::Invalid);
        }
        if view.is_failed_read() {
            return Err(Mismatch::FailedRead);
        }
        if view.site.set_up.is_some() {
            return Err(Mismatch::SetUpDied);
        }
        *culprit = "the error's `Display` or `Debug`";
        let message = view.message();
        let fit = match self {
            Expectation::Anything => Ok(()),
            Expectation::Text(text) => {
                *culprit = "a cause's `Display` or `source`";
                text.is_in_death(&message, view).then_some(()).ok_or(Mismatch::NoMatch)
            }
            Expectation::Absent(_) if !view.shows_its_content() => Err(Mismatch::NothingToSearch),
            Expectation::Absent(text) => {
                *culprit = "the `Display`, `Debug` or `source` of the error or a cause";
                text.leak_in_death(&message, view)
                    .map_or(Ok(()), |leak| Err(Mismatch::Present(leak)))
            }
            Expectation::Typed(..) => {
                *culprit = "the expectation";
                search()
            }
        };

        // The `Err` of a joined thread is also a panic. If it leaves through a `?` in code that has
        // another error type, it does not count as that code's `Err`, unless the expectation names
        // its type. The same goes for a `None`.
        let panicked = || view.payload.is_some() || task::is_panic(view.type_name, &message);
        let is_named = matches!(self, Expectation::Typed(name, _) if *name == view.type_name);
        let otherwise_fits = fit.is_ok() && !matches!(self, Expectation::Anything);
        let needs_err = !matches!(mode, FailureMode::Either | FailureMode::PanicOnly);
        if (mode == FailureMode::PanicOnly && !panicked()) || (needs_err && view.panic.is_some()) {
            return Err(Mismatch::WrongMode { otherwise_fits });
        }
        if needs_err && view.is_foreign && !is_named && (panicked() || view.is_none()) {
            return Err(Mismatch::NotTheImpliedErr);
        }
        fit.map(|()| message)
    }

    pub(crate) fn why_invalid(&self) -> Option<String> {
        match self {
            Expectation::Text(text) => text.why_invalid("use `dies_ok!` to accept any death"),
            Expectation::Absent(text) => text.why_invalid("it is never absent"),
            Expectation::Anything | Expectation::Typed(..) => None,
        }
    }
}
