#![doc = include_str!("../docs/manual.md")]

mod assertion;
mod catch;
mod dispatch;
mod exit;
mod finish;
#[warn(missing_docs)]
mod macros;
// A wildcard arm would hide a place that a new form of expectation must reach.
#[warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod matching;
#[warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod report;
mod subtest;
mod traces;

#[cfg(doc)]
#[doc = include_str!("../docs/diagnostics.md")]
pub mod diagnostics {}

#[cfg(doc)]
#[doc = include_str!("../docs/limits.md")]
pub mod limits {}

#[cfg(doc)]
#[doc = include_str!("../docs/porting.md")]
pub mod porting {}

pub use assertion::exception::{Exception, Expected};
pub use catch::death::{Local, Sendable};
pub use catch::location::Location;

/// What expansions use. This is not part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use std::boxed::Box;
    pub use std::fmt::format;
    pub use std::format_args;
    pub use std::marker::PhantomData;
    pub use std::option::Option::{None, Some};
    pub use std::result::Result::{Err, Ok};

    pub use test_exception_macros::*;

    pub use crate::assertion::arm::{matched, no_longer_matches, Tries};
    pub use crate::assertion::condition::{negate, tested};
    pub use crate::assertion::lives::check_condition;
    pub use crate::assertion::verdict::{description_text, Verdict};
    pub use crate::catch::scope::Catcher::{Assertion, Eval};
    pub use crate::catch::set_up::SetUp;
    pub use crate::catch::view::NoneError;
    pub use crate::catch::{call, catch, Closure::Ready};
    pub use crate::dispatch::argument::coerce_argument;
    pub use crate::dispatch::branch::branch;
    pub use crate::dispatch::callable::{apply, probe_name};
    pub use crate::dispatch::compare::{
        as_operand, coerce_for_eq, coerce_for_ord, hold, note_sides, CopyIfPossible, CopyIfSmall,
        Number,
    };
    pub use crate::dispatch::early_exit::{unbox, AtQuestionMark};
    pub use crate::dispatch::guard::{
        coerce_operand, same_type_as, type_of, unreachable, NoPointer,
    };
    pub use crate::dispatch::inferred::HasMarker;
    pub use crate::dispatch::place::MayBeAValue;
    pub use crate::dispatch::probe::{probe, probe_with};
    pub use crate::dispatch::search::downcasts;
    pub use crate::dispatch::small_probe::small_probe;
    pub use crate::exit::{Child, ExpectedExit, Role, Status};
    pub use crate::finish::fail_with;
    pub use crate::matching::expectation::{
        FailureMode::{Either, ErrImplied, ErrInside, ErrOnly, PanicOnly},
        TypedForm::{Pattern, Predicate},
    };
    pub use crate::matching::text::Text;
    pub use crate::subtest::{format_description, Subtest, NO_TURNS};
}
