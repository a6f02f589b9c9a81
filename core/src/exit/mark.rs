//! The marks that the child writes into its output, to tell the parent what it is doing.
//!
//! A mark goes to both streams, since the test may have redirected one. It is kept out of a stream
//! that leads to a file, and it takes no lock, since another thread of the test may hold that.

use std::fs::File;
use std::io::{self, Write};

/// What starts every mark. No UTF-8 text holds the first byte.
pub(super) const PREFIX: &[u8] = b"\xff<test-exception>";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// The code is running.
    Code,
    /// A precondition in the code has failed.
    FailedSetUp,
    /// The code has returned, and an encoded report follows.
    Report,
    /// The report has ended, and the process is about to.
    EndOfReport,
}

impl Mark {
    pub(super) fn from_byte(byte: u8) -> Option<Mark> {
        let all = [Mark::Code, Mark::FailedSetUp, Mark::Report, Mark::EndOfReport];
        all.into_iter().find(|&mark| mark as u8 == byte)
    }

    pub(super) fn bytes(self) -> Vec<u8> {
        [PREFIX, &[self as u8]].concat()
    }

    pub(super) fn send(self) {
        write_to_parent(&self.bytes());
    }

    pub(super) fn send_report(encoded: &str) {
        let (start, end) = (Mark::Report.bytes(), Mark::EndOfReport.bytes());
        write_to_parent(&[&start, encoded.as_bytes(), &end].concat());
    }
}

fn write_to_parent(bytes: &[u8]) {
    let Ok(pipes) = pipes() else {
        // The streams cannot be duplicated, perhaps because the test has used up its file
        // descriptors.
        let _ = io::stderr().write_all(bytes);
        let _ = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        return;
    };
    for mut pipe in pipes {
        let _ = pipe.write_all(bytes);
    }
}

/// Duplicates of stderr and stdout, without any that no longer leads to a pipe.
#[cfg(unix)]
fn pipes() -> io::Result<Vec<File>> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;

    let both =
        [io::stderr().as_fd().try_clone_to_owned()?, io::stdout().as_fd().try_clone_to_owned()?];
    let is_pipe = |stream: &File| stream.metadata().is_ok_and(|data| data.file_type().is_fifo());
    Ok(both.into_iter().map(File::from).filter(is_pipe).collect())
}

/// On Windows, std cannot ask for a pipe, but only a file on a disk has a time of its last write.
/// Should a pipe ever have one too, both streams are kept.
#[cfg(windows)]
fn pipes() -> io::Result<Vec<File>> {
    use std::os::windows::fs::MetadataExt;
    use std::os::windows::io::AsHandle;

    let stderr = io::stderr().as_handle().try_clone_to_owned()?;
    let mut both = vec![File::from(stderr), io::stdout().as_handle().try_clone_to_owned()?.into()];
    let is_file = |stream: &File| stream.metadata().is_ok_and(|data| data.last_write_time() > 0);
    if !both.iter().all(is_file) {
        both.retain(|stream| !is_file(stream));
    }
    Ok(both)
}

#[cfg(not(any(unix, windows)))]
fn pipes() -> io::Result<Vec<File>> {
    Err(io::ErrorKind::Unsupported.into())
}
