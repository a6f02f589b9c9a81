//! `lives_ok!` and `lives_and!`.
//!
//! These never return an error, but only report it. They do that inside the code's closure, so the
//! error may borrow from the code's locals.

use std::convert::Infallible;

use super::condition::take_false_part;
use super::verdict::Verdict;
use crate::catch::death::Outcome;
use crate::catch::panic::catch_panic;
use crate::catch::rendered::Rendered;
use crate::catch::view::View;
use crate::report::Report;

/// The value of code that lived.
pub struct Lived<T>(pub Box<T>);

impl<T> Lived<T> {
    pub fn value(self) -> T {
        *self.0
    }
}

impl<const RESULT: bool, T, E, H> Outcome<RESULT, T, E, H> {
    pub(crate) fn into_lives_verdict(self) -> Verdict<Lived<T>> {
        Verdict(match *self.0 {
            Ok(value) => Ok(Lived(value)),
            Err(death) => Err(died(&|| death.view())),
        })
    }
}

fn died<'a>(inspect: &dyn Fn() -> View<'a>) -> Box<Report> {
    Box::new(catch_panic(inspect).map_or_else(|panic| Report::uninspectable(&panic), Report::died))
}

pub(crate) fn holds_an_err<'a>(inspect: &dyn Fn() -> View<'a>) -> Box<Report> {
    let mut report = died(inspect);
    report.hint(Some(
        "the code's value holds this `Err`; if it is expected, write `throws_ok!(code?, ..)`, \
         or `&*code` for a pointer",
    ));
    report
}

impl Verdict<Lived<Infallible>> {
    /// Converts an early exit at a `?` to the closure's return type.
    pub fn into_early_exit<T>(self) -> Verdict<T> {
        Verdict(self.0.map(|Lived(never)| match *never {}))
    }
}

impl<T> Verdict<Lived<T>> {
    pub fn expect_true(self) -> Verdict<()>
    where
        T: Check,
    {
        check_verdict(match self.0 {
            Ok(Lived(value)) => Ok(T::is_true(&value)),
            Err(report) => Err(report),
        })
    }

    /// For the closure of `lives_and!(code, |value| check)`. A report shows it, and the value that it
    /// was given. The code has lived by then, so any panic is the check's.
    pub fn expect_true_of(self, value: Box<Rendered>, check: &str) -> Verdict<()>
    where
        T: Check,
    {
        self.expect_true().amend(|report| {
            report.blame_check().line("check", check).line("value", value);
        })
    }
}

/// The verdict of a check that is known to be a `bool`, which needs no choice by type.
pub fn check_condition(holds: bool) -> Verdict<Lived<bool>> {
    Verdict(Ok(Lived(Box::new(holds))))
}

fn check_verdict(check: Result<bool, Box<Report>>) -> Verdict<()> {
    let false_part = take_false_part();
    match check {
        Ok(true) => Verdict(Ok(())),
        Ok(false) => Verdict::failed(Report::not_true(false_part.as_deref())),
        Err(report) => Verdict(Err(report)),
    }
}

/// The type `!`, which has no name on stable Rust. From edition 2024 on, diverging code has this
/// type.
pub type Never = <fn() -> ! as Returns>::Output;

pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

/// What a check may evaluate to. Only `false` fails.
#[diagnostic::on_unimplemented(
    message = "a check must give `()` or `bool`, not `{Self}`",
    label = "compare this with what you expect, or use `lives_ok!` if any value will do"
)]
pub trait Check {
    fn is_true(&self) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl Check for () {}

#[diagnostic::do_not_recommend]
impl Check for Never {}

#[diagnostic::do_not_recommend]
impl Check for bool {
    fn is_true(&self) -> bool {
        *self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Check> Check for &T {
    fn is_true(&self) -> bool {
        T::is_true(self)
    }
}
