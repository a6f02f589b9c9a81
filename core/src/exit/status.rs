//! Exit statuses: the expected one, and any in words.

use std::fmt;
use std::process::ExitStatus;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Code(i32),
    Signal(i32),
    Abort,
}

const SIGABRT: i32 = 6;

/// How Windows ends a process that aborts, and one whose stack overflows.
const WINDOWS_ABORTS: [u32; 2] = [0xC000_0409, 0xC000_00FD];

impl Status {
    pub(super) fn is(self, status: ExitStatus) -> bool {
        match self {
            Status::Code(code) => status.code() == Some(code),
            Status::Signal(number) => signal(status) == Some(number),
            Status::Abort if cfg!(windows) => {
                status.code().is_some_and(|code| WINDOWS_ABORTS.contains(&(code as u32)))
            }
            Status::Abort => signal(status) == Some(SIGABRT),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Status::Code(code) => write!(f, "exit code {code}"),
            Status::Signal(number) => match signal_name(number) {
                Some(name) => write!(f, "killed by SIG{name}"),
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

/// The signals whose numbers are the same on every Unix, and three more on common Linux targets.
fn signal_name(number: i32) -> Option<&'static str> {
    let linux =
        cfg!(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")));
    Some(match number {
        1 => "HUP",
        2 => "INT",
        3 => "QUIT",
        4 => "ILL",
        5 => "TRAP",
        SIGABRT => "ABRT",
        7 if linux => "BUS",
        8 => "FPE",
        9 => "KILL",
        10 if linux => "USR1",
        11 => "SEGV",
        12 if linux => "USR2",
        13 => "PIPE",
        14 => "ALRM",
        15 => "TERM",
        _ => return None,
    })
}
