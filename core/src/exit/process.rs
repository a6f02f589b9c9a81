//! Running a process to its end or its time-out, leaving nothing behind.

use std::io::{ErrorKind, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(2);
const CHUNK: usize = 64 * 1024;

/// After the process has ended, something that it started may still hold its pipe. These bound how
/// long that is waited for, and how much more is read: well above what a pipe can hold.
const LAST_WAIT: Duration = Duration::from_secs(1);
const LAST_BYTES: usize = 4 * 1024 * 1024;

/// The output to read. The other is discarded.
pub(super) enum Stream {
    Stdout,
    Stderr,
}

/// Hands the output to `read` as it comes. Gives `None` after a time-out.
pub(super) fn run(
    mut command: Command,
    stream: Stream,
    timeout: Duration,
    read: &mut dyn FnMut(&[u8]),
) -> Result<Option<ExitStatus>, String> {
    command.stdin(Stdio::null());
    match stream {
        Stream::Stdout => command.stdout(Stdio::piped()).stderr(Stdio::null()),
        Stream::Stderr => command.stdout(Stdio::null()).stderr(Stdio::piped()),
    };
    let sweeper = start_sweeper(&mut command).map(Reaped);
    let failed =
        |error: std::io::Error| format!("the test program could not be run again: {error}");
    let mut child = Reaped(command.spawn().map_err(failed)?);
    let chunks = match (child.0.stdout.take(), child.0.stderr.take()) {
        (Some(stdout), _) => read_in_background(stdout),
        (_, Some(stderr)) => read_in_background(stderr),
        _ => unreachable!("one stream is piped"),
    };

    let started = Instant::now();
    let status = loop {
        match chunks.recv_timeout(POLL) {
            Ok(chunk) => read(&chunk),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL),
        }
        let status = child.0.try_wait().map_err(failed)?;
        if status.is_some() || started.elapsed() >= timeout {
            break status;
        }
    };
    drop((child, sweeper));
    drain(&chunks, read);
    Ok(status)
}

fn read_in_background(mut pipe: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    thread::spawn(move || {
        let mut buffer = vec![0; CHUNK];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length) if length > 0 && sender.send(buffer[..length].to_vec()).is_ok() => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    });
    receiver
}

fn drain(chunks: &Receiver<Vec<u8>>, read: &mut dyn FnMut(&[u8])) {
    let (mut patience, mut total) = (LAST_WAIT, 0);
    while total < LAST_BYTES {
        let asked = Instant::now();
        let Ok(chunk) = chunks.recv_timeout(patience) else { return };
        patience = patience.saturating_sub(asked.elapsed());
        total += chunk.len();
        read(&chunk);
    }
}

/// A process that is ended and waited for when this is dropped.
struct Reaped(Child);

impl Drop for Reaped {
    fn drop(&mut self) {
        // The sweeper ends by itself once its input closes, which `wait` sees to.
        if self.0.stdin.is_none() {
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}

/// Starts a shell that leads a new process group, for `command` to join. It kills that group when
/// its input closes, which also happens if this process is killed. The standard library cannot
/// signal a group, and without a shell only the child itself is killed.
#[cfg(unix)]
fn start_sweeper(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;

    let sweeper = Command::new("/bin/sh")
        .args(["-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"])
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    command.process_group(sweeper.id() as i32);
    Some(sweeper)
}

#[cfg(not(unix))]
fn start_sweeper(_: &mut Command) -> Option<Child> {
    None
}
