//! What the generated programs call, and how each is judged. Nothing here uses the crate.
//!
//! To keep a case that `tests/generated` has printed, paste it into
//! `tests/suite/found_by_the_generator.rs`.

use std::cell::Cell;
use std::error::Error;
use std::panic::{panic_any, AssertUnwindSafe};
use std::{process, thread};

pub use std::future::ready;
pub use std::panic::{catch_unwind, resume_unwind};
pub use std::rc::Rc;
pub use std::sync::Arc;
pub use std::thread::{spawn, Builder};

pub use crate::executor::{block_on, poll_once};
pub use crate::{assert_ok, ignore};
pub use Verdict::{Fails, FailsInSetUp, FailsWith, Passes};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Passes,
    Fails,
    /// It fails, and its report blames the set-up.
    FailsInSetUp,
    /// It fails, and its report has this text.
    FailsWith(&'static str),
}

/// How often the code under test and the description have run.
#[derive(Clone, Copy, Debug)]
pub struct Runs {
    pub code: i32,
    pub description: i32,
}

thread_local! {
    static RUNS: Cell<i32> = const { Cell::new(0) };
    static DESCRIPTIONS: Cell<i32> = const { Cell::new(0) };
}

/// Checks the verdict of `test`, and what it has run.
#[track_caller]
pub fn verify(verdict: Verdict, runs: Runs, test: impl FnOnce()) {
    RUNS.set(0);
    DESCRIPTIONS.set(0);
    let report = catch_unwind(AssertUnwindSafe(test)).err().map(|payload| {
        let literal = payload.downcast_ref::<&str>().copied().unwrap_or_default();
        payload.downcast_ref::<String>().map_or(literal, String::as_str).to_owned()
    });
    let problem = match (verdict, report.as_deref()) {
        (Passes, Some(_)) => "a correct test fails",
        (Fails | FailsInSetUp | FailsWith(_), None) => "a wrong test passes",
        (_, Some(report)) if !report.contains(" failed") => "it fails without a report",
        (_, Some(report)) if report.contains("__private") => "the report quotes the expansion",
        (FailsInSetUp, Some(report)) if !report.contains("the set-up died") => {
            "the report does not blame the set-up"
        }
        (FailsWith(text), Some(report)) if !report.contains(text) => {
            "the report does not say what was false"
        }
        _ if RUNS.get() != runs.code => "the code does not run as often as it should",
        _ if DESCRIPTIONS.get() != runs.description => {
            "a description does not run as often as it should"
        }
        _ => return,
    };
    panic!("disagreement: {problem}\n{}", report.unwrap_or_default());
}

// The errors.

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("boom")]
    Code(u8),
    #[error("unused")]
    Other,
}

/// Written out, this text would be in the message of an `ensure!`, which quotes its condition.
pub const BOOM: &str = "boom";

pub struct NoTraits;

#[derive(Debug)]
pub struct DebugOnly(pub &'static str);

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Borrowed<'a>(pub &'a str);

pub fn opaque(error: Fault) -> impl Error + Send + Sync {
    error
}

// The code under test. Each of these counts as one run.

pub fn give<T>(value: T) -> T {
    RUNS.set(RUNS.get() + 1);
    value
}

pub fn ok<E>(_: E) -> Result<bool, E> {
    give(Ok(true))
}

pub fn err<E>(error: E) -> Result<bool, E> {
    give(Err(error))
}

pub fn crash() -> bool {
    panic!("{}", give("boom"))
}

pub fn crash_instead_of<E>(_: E) -> Result<bool, E> {
    Ok(crash())
}

pub fn raise(payload: impl Send + 'static) -> bool {
    panic_any(give(payload))
}

pub fn join_a_crash() -> thread::Result<bool> {
    give(spawn(crash)).join()
}

/// The exit code is the number of runs.
pub fn exit() -> bool {
    give(());
    process::exit(RUNS.get())
}

// What stands around the code.

pub fn yes() -> bool {
    true
}

pub fn no() -> bool {
    false
}

pub fn any<T>(_: &T) -> bool {
    true
}

pub fn call<T>(closure: impl FnOnce() -> T) -> T {
    closure()
}

pub fn second<A, B>(_: A, second: B) -> B {
    second
}

pub trait Then: Sized {
    fn and_give<B>(self, value: B) -> B {
        value
    }
}

impl<T> Then for T {}

pub fn leak<'a, T>(value: T) -> &'a T {
    Box::leak(Box::new(value))
}

pub fn in_result<T>(value: T) -> Result<T, std::fmt::Error> {
    Ok(value)
}

pub fn ok_if(holds: bool) -> Result<u8, &'static str> {
    holds.then_some(1).ok_or("not set up")
}

#[derive(Debug, thiserror::Error)]
#[error("the fixture is missing")]
pub struct NotSetUp;

pub fn set_up_if(holds: bool) -> Result<u8, NotSetUp> {
    holds.then_some(1).ok_or(NotSetUp)
}

pub fn no_index() -> usize {
    panic!("boom")
}

pub fn retry(_: impl AsyncFn()) {}

#[repr(C, packed)]
pub struct Packed(pub u8, pub u32);

pub fn described() -> &'static str {
    DESCRIPTIONS.set(DESCRIPTIONS.get() + 1);
    "described"
}

/// The message of an assertion in the set-up, which counts as a description only if that has passed.
pub fn only_on_failure(holds: bool) -> &'static str {
    if holds {
        described()
    } else {
        "not set up"
    }
}

/// An `assert_eq!` whose arguments are no expressions, like that of similar-asserts.
pub mod labelled {
    pub use crate::labelled_assert_eq as assert_eq;
}

#[macro_export]
macro_rules! labelled_assert_eq {
    (left: $left:expr, right: $right:expr) => {
        std::assert_eq!($left, $right)
    };
}

/// A macro whose arguments do not parse.
#[macro_export]
macro_rules! ignore {
    (=> $value:expr) => {
        let _ = $value;
    };
}

/// An assertion that is known only by the start of its name.
#[macro_export]
macro_rules! assert_ok {
    ($result:expr) => {
        $result.expect("not ok")
    };
}
