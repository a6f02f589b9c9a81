//! Exit statuses: checking the expected one, and describing any.

use std::fmt;
use std::process::ExitStatus;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Code(i32),
    Signal(i32),
    Abort,
}

const SIGABRT: i32 = 6;

// The codes with which Windows ends a process that has crashed.
const ACCESS_VIOLATION: u32 = 0xC000_0005;
const STACK_OVERFLOW: u32 = 0xC000_00FD;
const FAST_FAIL: u32 = 0xC000_0409;

impl Status {
    pub(super) fn is(self, status: ExitStatus) -> bool {
        match self {
            Status::Code(code) => status.code() == Some(code),
            Status::Signal(number) => signal(status) == Some(number),
            Status::Abort if cfg!(windows) => {
                status.code().is_some_and(|code| matches!(code as u32, FAST_FAIL | STACK_OVERFLOW))
            }
            Status::Abort => signal(status) == Some(SIGABRT),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Status::Code(code) => match windows_crash(code as u32) {
                Some(crash) => write!(f, "{crash} (exit code {code:#010X})"),
                None => write!(f, "exit code {code}"),
            },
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
