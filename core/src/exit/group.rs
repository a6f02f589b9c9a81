//! A process group that is killed as a whole. std cannot signal a group, so a shell does it.
//! Without `/bin/sh`, only the child itself is killed.

use std::io::Read;
use std::process::{Child, Command, Stdio};

/// The script of the shell that leads the group. If this process is killed, the shell's input
/// closes, and it kills the group. If a member of the group uses the terminal, the system signals
/// the whole group, and the shell exits with 21 to tell us.
const LEADER: &str =
    "trap '' HUP INT TERM TSTP; trap 'exit 21' TTIN TTOU; echo; read _; kill -s KILL 0";

pub(super) struct Group(Child);

impl Group {
    /// Starts a group in which `command` will run.
    pub(super) fn around(command: &mut Command) -> Option<Group> {
        let mut leader = shell(LEADER);
        set_process_group(leader.stdin(Stdio::piped()).stdout(Stdio::piped()), 0)?;
        let mut group = Group(leader.spawn().ok()?);
        // The shell prints a line once its traps are set.
        group.0.stdout.take()?.read_exact(&mut [0]).ok()?;
        set_process_group(command, group.0.id())?;
        Some(group)
    }

    pub(super) fn is_stopped(&mut self) -> bool {
        matches!(self.0.try_wait(), Ok(Some(status)) if status.code() == Some(21))
    }
}

impl Drop for Group {
    /// Kills the group from outside, since its leader may have been stopped or killed.
    fn drop(&mut self) {
        if shell(&format!("kill -s KILL -- -{}", self.0.id())).status().is_err() {
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}

fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script]).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Makes `command` start in the group with this id, or in a new one if that is 0.
#[cfg(unix)]
fn set_process_group(command: &mut Command, group: u32) -> Option<()> {
    std::os::unix::process::CommandExt::process_group(command, group.try_into().ok()?);
    Some(())
}

#[cfg(not(unix))]
fn set_process_group(_: &mut Command, _: u32) -> Option<()> {
    None
}
