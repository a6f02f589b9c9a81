//! What an assertion asks of a death, and the ways in which a death can miss that.

use super::text::Text;
use crate::catch::evidence::Evidence;
use crate::catch::panic::Panic;
use crate::traces::task;

/// The way in which the code must die.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Either,
    /// By an `Err`, because the code's type promises one.
    Promised,
    Returned,
    Panicked,
}

/// What must be true of the death.
pub(crate) enum Expectation<'a> {
    Anything,
    Text(Text<'a>),
    /// Something about a value of the type with this name.
    Typed(&'static str, Form<'a>),
}

/// The form of a typed expectation, with its source text.
pub enum Form<'a> {
    Type,
    Pattern(&'a str),
    Predicate(&'a str),
    Equal(&'a str, &'a Evidence<'a>),
}

/// Why a death is not the expected one.
pub(crate) enum Miss {
    /// The expectation is unusable, whatever the code did.
    Refused,
    Precondition,
    /// User code other than the code under test panicked. The text names it.
    Interrupted(&'static str, Box<Panic>),
    WrongManner {
        otherwise_fits: bool,
    },
    /// A joined panic or a `None` came where the code's own `Err` was due.
    NotItsErr,
    Unfit,
    /// Nothing in the death has the wanted type.
    Absent,
    /// With the value that was found, a field to a line.
    Unequal {
        found: Option<String>,
        cause_is_equal: bool,
    },
}

impl Expectation<'_> {
    /// Gives the death's message if it is the expected one. `search` judges a typed expectation.
    /// This runs the user's code, and keeps in `culprit` which part, in case that panics.
    pub(crate) fn judge(
        &self,
        manner: Manner,
        evidence: Evidence<'_>,
        search: &mut dyn FnMut() -> Result<(), Miss>,
        culprit: &mut &'static str,
    ) -> Result<String, Miss> {
        if self.refusal().is_some() {
            return Err(Miss::Refused);
        }
        if evidence.origin.in_precondition {
            return Err(Miss::Precondition);
        }
        *culprit = "the error's `Display` or `Debug`";
        let message = evidence.message();
        let fit = match self {
            Expectation::Anything => Ok(()),
            Expectation::Text(text) => {
                *culprit = "a cause's `Display` or `source`";
                text.matches_death(&message, evidence).then_some(()).ok_or(Miss::Unfit)
            }
            Expectation::Typed(..) => {
                *culprit = "the expectation";
                search()
            }
        };

        // A joined panic is both a panic and an `Err`. It is the code's `Err`, and so is a `None`,
        // only if the code has no other error type or the expectation names this one.
        let panicked =
            || evidence.payload.is_some() || task::is_panic(evidence.type_name, &message);
        let is_named = matches!(self, Expectation::Typed(name, _) if *name == evidence.type_name);
        let otherwise_fits = fit.is_ok() && !matches!(self, Expectation::Anything);
        let wrong_manner = Miss::WrongManner { otherwise_fits };
        match manner {
            Manner::Panicked if !panicked() => Err(wrong_manner),
            Manner::Promised | Manner::Returned if evidence.panic.is_some() => Err(wrong_manner),
            Manner::Promised | Manner::Returned
                if evidence.is_foreign && !is_named && (panicked() || evidence.is_none()) =>
            {
                Err(Miss::NotItsErr)
            }
            _ => fit.map(|()| message),
        }
    }

    pub(crate) fn refusal(&self) -> Option<&str> {
        match self {
            Expectation::Text(text) => text.refusal(),
            _ => None,
        }
    }
}
