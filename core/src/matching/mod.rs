//! Step two: decide whether a death is the expected one.

pub(crate) mod equal;
pub(crate) mod finder;
#[cfg(feature = "regex")]
pub(crate) mod regex;
pub(crate) mod text;
pub(crate) mod typed;

use crate::catch::death::Evidence;
use crate::catch::facets::Facets;
use crate::catch::guarded;
use crate::catch::panic::Panic;
use text::Text;
use typed::{Fit, Typed};

/// The way in which the code must die.
#[derive(Clone, Copy)]
pub enum Manner {
    Either,
    /// By an `Err`, because the code's type promises one.
    Promised,
    Err,
    Panic,
}

impl Manner {
    fn allows(self, panicked: bool) -> bool {
        match self {
            Manner::Either => true,
            Manner::Promised | Manner::Err => !panicked,
            Manner::Panic => panicked,
        }
    }
}

/// What must be true of the death.
pub(crate) enum Want<'a> {
    Anything,
    Text(Text<'a>),
    Typed(Typed<'a>),
}

/// The part of a typed expectation that knows the types.
pub(crate) type Search<'a, E> = Box<dyn FnMut(Option<&E>, Facets<'_>) -> Fit + 'a>;

pub struct Expectation<'a, E> {
    pub(crate) manner: Manner,
    pub(crate) want: Want<'a>,
    pub(crate) search: Option<Search<'a, E>>,
}

impl<'a, E> Expectation<'a, E> {
    pub fn anything() -> Self {
        Expectation { manner: Manner::Either, want: Want::Anything, search: None }
    }

    pub fn text(text: Text<'a>) -> Self {
        Expectation { manner: Manner::Either, want: Want::Text(text), search: None }
    }

    pub fn by(self, manner: Manner) -> Self {
        Expectation { manner, ..self }
    }
}

/// Why a death is not the expected one.
pub(crate) enum Miss {
    /// The expectation is unusable, whatever the code did.
    Refused,
    Precondition,
    /// User code other than the code under test panicked.
    Interrupted {
        culprit: &'static str,
        panic: Box<Panic>,
    },
    WrongManner {
        otherwise_fits: bool,
    },
    Unfit(Fit),
}

pub(crate) struct Judgement {
    /// Absent if producing it panicked.
    pub(crate) message: Option<String>,
    pub(crate) miss: Option<Miss>,
}

pub(crate) fn judge(
    death: &dyn Evidence,
    manner: Manner,
    want: &Want<'_>,
    search: &mut dyn FnMut(Facets<'_>) -> Fit,
) -> Judgement {
    let mut message = None;
    let mut culprit = "the error's `source`";
    let fit = guarded(|| {
        let facets = death.facets();
        culprit = "the error's `Display` or `Debug`";
        let message = message.insert(facets.message());
        match want {
            Want::Anything => Fit::Yes,
            Want::Text(text) => {
                culprit = "a cause's `Display` or `source`";
                Fit::from(text.matches_error(message, facets))
            }
            Want::Typed(_) => {
                culprit = "the expectation";
                search(facets)
            }
        }
    });
    let panic = death.panic();
    let miss = match fit {
        _ if want.refusal().is_some() => Some(Miss::Refused),
        _ if matches!(panic, Some(Panic { in_precondition: true, .. })) => Some(Miss::Precondition),
        Err(panic) => Some(Miss::Interrupted { culprit, panic }),
        Ok(fit) if !manner.allows(panic.is_some()) => {
            Some(Miss::WrongManner { otherwise_fits: matches!(fit, Fit::Yes) })
        }
        Ok(Fit::Yes) => None,
        Ok(fit) => Some(Miss::Unfit(fit)),
    };
    Judgement { message, miss }
}

impl Want<'_> {
    pub(crate) fn refusal(&self) -> Option<&str> {
        match self {
            Want::Text(text) => text.refusal(),
            _ => None,
        }
    }

    /// The expectation in words, to follow `expecting:`.
    pub(crate) fn describe(&self, manner: Manner) -> String {
        let noun = match manner {
            Manner::Either => "an error or a panic",
            Manner::Promised | Manner::Err => "an error",
            Manner::Panic => "a panic",
        };
        match self {
            Want::Anything => noun.to_owned(),
            Want::Text(text) => format!("{noun} {}", text.describe()),
            Want::Typed(typed) => format!("{noun} {}", typed.describe()),
        }
    }
}
