//! Exit statuses: checking the expected one, and describing any.

use std::fmt;
use std::ops::{
    Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};
use std::process::ExitStatus;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Code(i32),
    /// The first and the last code of a range. They are wide enough for those of an empty one.
    Codes(i64, i64),
    Signal(i32),
    Abort,
}

/// The statuses of which the child must end with one.
pub(super) struct Alternatives(pub(super) Vec<Status>);

/// What `code(..)` may hold.
#[diagnostic::on_unimplemented(
    message = "`code(..)` takes an `i32` or a range of them, not `{Self}`",
    label = "convert this, as in `i32::from(..)`"
)]
pub trait ExitCodes {
    fn status(&self) -> Status;
}

#[diagnostic::do_not_recommend]
impl ExitCodes for i32 {
    fn status(&self) -> Status {
        Status::Code(*self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: ExitCodes> ExitCodes for &T {
    fn status(&self) -> Status {
        T::status(self)
    }
}

macro_rules! ranges {
    ($($range:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ExitCodes for $range {
            fn status(&self) -> Status {
                Status::Codes(end_of(self.start_bound(), 1, i32::MIN), end_of(self.end_bound(), -1, i32::MAX))
            }
        }
    )*};
}

ranges!(
    Range<i32>,
    RangeInclusive<i32>,
    RangeFrom<i32>,
    RangeTo<i32>,
    RangeToInclusive<i32>,
    RangeFull
);

/// The outermost code at one end of a range. `inward` is the step towards the other end.
fn end_of(bound: Bound<&i32>, inward: i64, open: i32) -> i64 {
    match bound {
        Bound::Included(&code) => code.into(),
        Bound::Excluded(&code) => i64::from(code) + inward,
        Bound::Unbounded => open.into(),
    }
}

/// The exit code of a failed test.
pub(super) const FAILURE: i32 = 101;

const SIGABRT: i32 = 6;

// The codes with which Windows ends a process that has crashed.
const ACCESS_VIOLATION: u32 = 0xC000_0005;
const STACK_OVERFLOW: u32 = 0xC000_00FD;
const FAST_FAIL: u32 = 0xC000_0409;

impl Status {
    pub fn of(codes: impl ExitCodes) -> Status {
        codes.status()
    }

    /// Windows gives a crash an exit code, which is in no range.
    fn has_code(self, code: i32) -> bool {
        match self {
            Status::Code(expected) => code == expected,
            Status::Codes(first, last) => {
                (first..=last).contains(&code.into()) && windows_crash(code as u32).is_none()
            }
            Status::Signal(_) | Status::Abort => false,
        }
    }

    fn is(self, status: ExitStatus) -> bool {
        match self {
            Status::Code(_) | Status::Codes(..) => {
                status.code().is_some_and(|code| self.has_code(code))
            }
            Status::Signal(number) => signal(status) == Some(number),
            Status::Abort if cfg!(windows) => {
                status.code().is_some_and(|code| matches!(code as u32, FAST_FAIL | STACK_OVERFLOW))
            }
            Status::Abort => signal(status) == Some(SIGABRT),
        }
    }
}

impl Alternatives {
    /// The macro says the same of a range of literals.
    pub(super) fn why_invalid(&self) -> Option<String> {
        let is_empty =
            |status: &Status| matches!(status, Status::Codes(first, last) if first > last);
        let reason = if self.0.iter().any(is_empty) {
            "this range is empty, so it accepts no exit code"
        } else {
            self.unexpected_code().is_none().then_some(
                "this range accepts every exit code from 0 to 255; for any failure, write `code(1..)`",
            )?
        };
        Some(reason.to_owned())
    }

    /// An exit code that is not accepted, and if possible that of a failed test.
    pub(super) fn unexpected_code(&self) -> Option<i32> {
        (FAILURE..=255).chain(0..FAILURE).find(|&code| !self.0.iter().any(|one| one.has_code(code)))
    }

    pub(super) fn accepts(&self, status: ExitStatus) -> bool {
        self.0.iter().any(|one| one.is(status))
    }

    /// For an expected code that this system cannot give.
    pub(super) fn hint(&self) -> Option<String> {
        self.0.iter().filter(|_| cfg!(unix)).find_map(|status| match *status {
            Status::Code(code) if u8::try_from(code).is_err() => Some(format!(
                "Unix keeps only the low 8 bits of an exit code, so `exit({code})` gives {}",
                code as u8
            )),
            _ => None,
        })
    }
}

impl fmt::Display for Alternatives {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(Status::to_string)).join(" or "))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Status::Code(code) => match windows_crash(code as u32) {
                Some(crash) => write!(f, "{crash} (exit code {code:#010X})"),
                None => write!(f, "exit code {code}"),
            },
            Status::Codes(first, last) if last == i32::MAX.into() => {
                write!(f, "an exit code of {first} or more")
            }
            Status::Codes(first, last) if first == i32::MIN.into() => {
                write!(f, "an exit code of {last} or less")
            }
            Status::Codes(first, last) => write!(f, "an exit code from {first} to {last}"),
            Status::Signal(number) => match signal_name(number) {
                Some(name) => write!(f, "killed by {name}"),
                None => write!(f, "killed by signal {number}"),
            },
            Status::Abort => f.write_str("an abort"),
        }
    }
}

pub(super) fn describe(status: ExitStatus) -> String {
    let known = status.code().map(Status::Code).or(signal(status).map(Status::Signal));
    known.map_or_else(|| status.to_string(), |known| known.to_string())
}

#[cfg(unix)]
fn signal(status: ExitStatus) -> Option<i32> {
    std::os::unix::process::ExitStatusExt::signal(&status)
}

#[cfg(not(unix))]
fn signal(_: ExitStatus) -> Option<i32> {
    None
}

fn windows_crash(code: u32) -> Option<&'static str> {
    match code {
        _ if !cfg!(windows) => None,
        FAST_FAIL => Some("an abort"),
        ACCESS_VIOLATION => Some("an access violation"),
        STACK_OVERFLOW => Some("a stack overflow"),
        0xC000_0000..=0xC000_FFFF => Some("a crash"),
        _ => None,
    }
}

/// Signals have different numbers on each system. std knows them, and shows a status as
/// `signal: 7 (SIGBUS)`. If that form changes, a report gives the number instead.
#[cfg(unix)]
fn signal_name(number: i32) -> Option<String> {
    let status: ExitStatus = std::os::unix::process::ExitStatusExt::from_raw(number);
    let text = (signal(status) == Some(number)).then(|| status.to_string())?;
    Some(text[text.find("SIG")?..].split(')').next()?.to_owned())
}

#[cfg(not(unix))]
fn signal_name(_: i32) -> Option<String> {
    None
}
