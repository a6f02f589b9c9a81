//! The marks that the child writes into its output, to tell the parent what it is doing.
//!
//! A mark goes to both streams, since the test may have redirected one. It is kept out of a stream
//! that leads to a file, and it takes no lock, since another thread of the test may hold that.

use std::fs::File;
use std::io::{self, Write};
use std::sync::LazyLock;

/// A mark is this, a letter for its kind, its text, and `END`. No UTF-8 text holds the byte 0xff.
pub(super) const PREFIX: &[u8] = b"\xff<test-exception>";
pub(super) const END: u8 = 0xff;

/// These are taken at the first mark, so that later ones arrive even if the code redirects its output.
static PIPES: LazyLock<io::Result<Vec<File>>> = LazyLock::new(pipes);

#[derive(Debug, PartialEq)]
pub(super) enum Mark {
    /// The code is running, and is not in its set-up.
    Code,
    /// The set-up at this place is running.
    SetUp(String),
    /// The code has returned, or will not run. This is the encoded report.
    Report(String),
}

impl Mark {
    /// Reads what stands between `PREFIX` and `END`.
    pub(super) fn decode(bytes: &[u8]) -> Option<Mark> {
        let (kind, text) = bytes.split_first()?;
        let text = String::from_utf8_lossy(text).into_owned();
        match kind {
            b'C' => Some(Mark::Code),
            b'S' => Some(Mark::SetUp(text)),
            b'R' => Some(Mark::Report(text)),
            _ => None,
        }
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let (kind, text) = match self {
            Mark::Code => (b'C', ""),
            Mark::SetUp(place) => (b'S', place.as_str()),
            Mark::Report(report) => (b'R', report.as_str()),
        };
        [PREFIX, &[kind], text.as_bytes(), &[END]].concat()
    }

    pub(super) fn send(&self) {
        let bytes = self.encode();
        let Ok(pipes) = &*PIPES else {
            // The streams cannot be duplicated, perhaps because the test has used up its file
            // descriptors.
            let _ = io::stderr().write_all(&bytes);
            let _ = io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush());
            return;
        };
        for mut pipe in pipes {
            let _ = pipe.write_all(&bytes);
        }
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
