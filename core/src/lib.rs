//! Assertions for code that fails, whether it returns `Err` or panics.
//!
//! Code **dies** when it returns `Err`, leaves through a `?`, or panics. Otherwise it **lives**.
//!
//! ```
//! use serde_json::Value;
//! use test_exception::{lives_and, lives_ok, throws_ok};
//!
//! fn parse(text: &str) -> serde_json::Result<Value> {
//!     serde_json::from_str(text)
//! }
//!
//! throws_ok!(parse("[1,]"), err(..));
//! let error = throws_ok!(parse("[1,]"), "trailing comma");
//! assert_eq!(error.column(), 4);
//!
//! let document = lives_ok!(parse(r#"{"id": 7}"#));
//! throws_ok!(document.as_array().unwrap(), panic(..));
//! lives_and!(parse("[7]")?[0] == 7, "the number survives");
//! ```
//!
//! | Macro | Passes when the code |
//! |---|---|
//! | [`throws_ok!`] | dies as expected |
//! | [`dies_ok!`] | dies in any way |
//! | [`lives_ok!`] | lives |
//! | [`lives_and!`] | lives, and a check holds |
//! | [`exits_ok!`] | ends the process as expected |
//!
//! [`eval!`] catches a death without asserting anything. [`subtest!`] keeps going after a failed
//! assertion, and prints its results in the Test Anything Protocol (TAP).
//!
//! A failed assertion panics at the caller's line, with a report as its `String` payload. Each
//! takes an optional description last: `format!` arguments, evaluated only if they are shown.
//!
//! [Porting](porting) gives the form for each check that you have today. [Diagnostics](diagnostics)
//! explains the reports and compile errors. [Limits](limits) lists what the macros cannot see or do,
//! and what differs between platforms.
//!
//! # The code
//!
//! | You write | What happens |
//! |---|---|
//! | an expression or a block | It runs once, in place, and may borrow, mutably too. |
//! | `\|\| work()`, or the name of a function or closure: `work`, `row.0`, `table[0]` | It is called, once, also through `&`, `Box`, `Rc` and `Arc`. |
//! | `items[9]`, `text[1..9]` | Nothing is moved. The value is a copy if it can be, and else a reference. A place in a temporary or a block is cloned. |
//! | `?` | What it would return, such as an `Err` or a `None`, is a death. `From` is not applied, so each `?` may have an error type of its own. Only a `?` in `json!`, `select!` or `matches!` converts its error: to a `Box<dyn Error>` if it can, or to what another macro in the code returns. |
//! | `return value` | It ends the code with that value. |
//! | `.await` | It works under any executor. |
//! | a `Result`, or a reference to one | An `Err` is a death. Only the outermost `Result` counts. |
//! | a returned `None` or `false` | It is a value, so the code lives. |
//!
//! # Preconditions
//!
//! An assertion in the code is a **precondition** if something else would run after it. Its failure
//! is then a fault in the set-up, so it fails the test instead of counting as the death. A panic in its
//! operands is its failure too, and so is a `?` there if an `Err` could follow: from a later `?`, or from
//! a `Result` that is not written as `Ok(..)`. A `?` in an assertion of your own is a death.
//!
//! ```should_panic
//! # use test_exception::dies_ok;
//! let (balance, withdraw) = (5, |amount: u8| 5_u8.checked_sub(amount).expect("overdrawn"));
//! dies_ok!({
//!     assert_eq!(balance, 10); // This fails, so the test does. `withdraw` never ran.
//!     withdraw(11)
//! });
//! ```
//!
//! An assertion that comes last is the code under test. So is one in a closure or an `async` block
//! that the last statement passes to a function, such as `block_on`.
//!
//! ```
//! # use test_exception::dies_ok;
//! let rows = [1, 7];
//! dies_ok!(for n in rows { assert!(n < 3) });
//! dies_ok!(rows.iter().for_each(|n| assert!(*n < 3)));
//! ```
//!
//! Assertions are [known by name](limits#macros-that-are-known-by-name).
//!
//! # The error
//!
//! No trait is required of the value or of the error. An error's **message** is its `Display`,
//! else its `Debug`, else its type name. A panic's message is its text, and so is that of the
//! `Err` from `JoinHandle::join`. An error's **causes** are its `source()` chain, also behind a
//! `Box`, an `Arc`, an `io::Error`, or a type that is `Deref` or `AsRef` to an error.
//!
//! Text is looked for in the message, in each cause's, in all of them joined as `"outer: inner"`, and in
//! the `{:#}` form, with and without colour codes. A match does not count if it lies wholly inside a **trace**: a backtrace, a span
//! trace, a source location or a thread's name that a library has added. The layouts of std, anyhow,
//! eyre, color-eyre, error-stack and snafu are known. Anything else is part of the message.
//!
//! | Error | Does a type, pattern, kind or `eq` find a cause? |
//! |---|---|
//! | thiserror, snafu | yes; for a `transparent` variant, expect the variant |
//! | anyhow, eyre | yes; for a value given as context or as a message, `\|e\| e.is::<T>()` |
//! | miette | yes, except the error that `into_diagnostic` wraps |
//! | error-stack | no, though text does; write `\|e\| e.contains::<T>()` |
//! | nom | it has no causes; a pattern sees into it: `nom::Err::Error(e) if e.code == Digit` |
//!
//! # Features
//!
//! `regex`, on by default, enables `regex(..)` and `Regex` values as expectations.

mod assertion;
mod catch;
mod dispatch;
mod exit;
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

    pub use crate::assertion::condition::{negate, tested};
    pub use crate::assertion::lives::check_condition;
    pub use crate::assertion::verdict::{description_text, fail_with, Verdict};
    pub use crate::catch::precondition::{
        begin_last_statement, begin_set_up, IfLeft, LaterErr, Precondition, PreconditionKind,
        Written,
    };
    pub use crate::catch::scope::Catcher::{Dies, Eval, Lives};
    pub use crate::catch::view::NoneError;
    pub use crate::catch::{call, catch, catch_async, Closure};
    pub use crate::dispatch::argument::coerce_argument;
    pub use crate::dispatch::branch::{branch, branch_in_precondition};
    pub use crate::dispatch::callable::{apply, probe_name};
    pub use crate::dispatch::compare::{
        as_operand, coerce_for_eq, coerce_for_ord, hold, note_sides, CopyIfPossible, CopyIfSmall,
        Number,
    };
    pub use crate::dispatch::discard::{Condition, Unchecked};
    pub use crate::dispatch::early_exit::{unbox, AtQuestionMark};
    pub use crate::dispatch::guard::{
        coerce_operand, same_type_as, type_of, unreachable, NoPointer,
    };
    pub use crate::dispatch::inferred::HasMarker;
    pub use crate::dispatch::place::{begin_lookup, probe_item};
    pub use crate::dispatch::probe::{probe, probe_with};
    pub use crate::dispatch::search::downcasts;
    pub use crate::dispatch::small_probe::small_probe;
    pub use crate::exit::{Child, ExpectedExit, ExpectedOutput, Role, Status};
    pub use crate::matching::expectation::{
        FailureMode::{Either, ErrImplied, ErrOnly, PanicOnly},
        TypedForm::{Pattern, Predicate},
    };
    pub use crate::matching::text::Text;
    pub use crate::subtest::{format_description, Subtest, NO_TURNS};
}
