//! Running a process until it ends or times out, and killing whatever it leaves running.

use std::io::{self, ErrorKind, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use super::group::Group;
use super::status;
use super::transcript::{Transcript, MAX_MIB};

const POLL: Duration = Duration::from_millis(2);
const CHUNK: usize = 64 * 1024;

/// How long a helper that the process has started, such as `sort`, may go on to write expected text.
const HELPER_WAIT: Duration = Duration::from_secs(2);
const HELPER_POLL: Duration = Duration::from_millis(50);

/// After the group is killed, something that has left it may still hold the pipes open. These
/// limit how long to wait for that, and how much more to read, which is well above what two pipes
/// can hold.
const LAST_WAIT: Duration = Duration::from_secs(1);
const LAST_BYTES: usize = 4 * 1024 * 1024;

/// How a process ended.
#[derive(Clone, Copy)]
pub(super) enum ProcessEnd {
    Status(ExitStatus),
    TimedOut(Duration),
    UsedTheTerminal,
    /// It wrote too much to the named stream.
    Overflowed(&'static str),
}

impl fmt::Display for ProcessEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ProcessEnd::Status(status) => f.write_str(&status::describe(*status)),
            ProcessEnd::TimedOut(limit) => write!(f, "timed out after {limit:?} and was killed"),
            ProcessEnd::Overflowed(stream) => write!(
                f,
                "wrote more than {MAX_MIB} MiB to {stream}, which is all that is kept, and was killed"
            ),
            ProcessEnd::UsedTheTerminal => f.write_str(
                "stopped for reading the terminal or changing its modes, and was killed; \
                 the child runs in the background",
            ),
        }
    }
}

/// Gives stdout and stderr too. `is_settled` says that nothing which may yet be added to them matters.
pub(super) fn run(
    mut command: Command,
    timeout: Duration,
    is_settled: &dyn Fn(&[Transcript; 2]) -> bool,
) -> Result<(ProcessEnd, [Transcript; 2]), String> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut group = Group::around(&mut command);
    let failed = |error: io::Error| format!("the test program could not be run again: {error}");
    let mut child = command.spawn().map_err(failed)?;
    let (sender, chunks) = mpsc::sync_channel(4);
    read_in_background(child.stdout.take().expect("a pipe"), 0, sender.clone());
    read_in_background(child.stderr.take().expect("a pipe"), 1, sender);

    let (started, mut streams) = (Instant::now(), Transcript::pair());
    let end = loop {
        match chunks.recv_timeout(POLL) {
            Ok((stream, chunk)) => streams[stream].read(&chunk),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL),
        }
        if let Some(end) = overflow(&streams) {
            break Ok(end);
        }
        match child.try_wait().transpose() {
            Some(status) => break status.map(ProcessEnd::Status),
            None if group.as_mut().is_some_and(Group::is_stopped) => {
                break Ok(ProcessEnd::UsedTheTerminal)
            }
            None if started.elapsed() >= timeout => break Ok(ProcessEnd::TimedOut(timeout)),
            None => {}
        }
    };
    if let Ok(ProcessEnd::Status(_)) = end {
        wait_for_helpers(&chunks, &mut streams, is_settled);
    }
    let _ = child.kill();
    drop(group);
    let _ = child.wait();

    let (mut patience, mut total) = (LAST_WAIT, 0);
    while total < LAST_BYTES {
        let asked = Instant::now();
        let Ok((stream, chunk)) = chunks.recv_timeout(patience) else { break };
        patience = patience.saturating_sub(asked.elapsed());
        total += chunk.len();
        streams[stream].read(&chunk);
    }
    streams.iter_mut().for_each(Transcript::finish);
    Ok((overflow(&streams).unwrap_or(end.map_err(failed)?), streams))
}

fn overflow(streams: &[Transcript; 2]) -> Option<ProcessEnd> {
    let stream = streams.iter().find(|stream| stream.has_overflowed)?;
    Some(ProcessEnd::Overflowed(stream.name))
}

/// Reads until both pipes are closed, or until more output can no longer change the verdict.
fn wait_for_helpers(
    chunks: &Receiver<(usize, Vec<u8>)>,
    streams: &mut [Transcript; 2],
    is_settled: &dyn Fn(&[Transcript; 2]) -> bool,
) {
    let started = Instant::now();
    while started.elapsed() < HELPER_WAIT && overflow(streams).is_none() {
        match chunks.recv_timeout(HELPER_POLL) {
            Ok((stream, chunk)) => streams[stream].read(&chunk),
            Err(RecvTimeoutError::Timeout) if !is_settled(streams) => {}
            Err(_) => return,
        }
    }
}

fn read_in_background(
    mut pipe: impl Read + Send + 'static,
    stream: usize,
    sender: SyncSender<(usize, Vec<u8>)>,
) {
    thread::spawn(move || {
        let mut buffer = vec![0; CHUNK];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send((stream, buffer[..length].to_vec())).is_ok() => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    });
}
