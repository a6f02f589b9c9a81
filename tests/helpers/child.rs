//! Runs part of a test in a process of its own, to see what it prints and how it ends.

use std::path::PathBuf;
use std::process::{self, Command, ExitStatus};
use std::{env, fs, iter, thread};

const VARIABLE: &str = "TESTS_IN_CHILD";
const START: &str = "\n--- the scenario starts ---\n";

pub struct Output {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `scenario` under `--nocapture`, without backtraces. Call this once, first in a test.
pub fn in_child(scenario: impl FnOnce()) -> Output {
    in_child_with(&["--nocapture"], "0", scenario)
}

pub fn in_child_with(flags: &[&str], backtrace: &str, scenario: impl FnOnce()) -> Output {
    if env::var_os(VARIABLE).is_some() {
        print!("{START}");
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(scenario));
        process::exit(if outcome.is_ok() { 0 } else { 101 });
    }
    let mut command = this_test_binary();
    command.args([thread::current().name().expect("a test's thread is named"), "--exact"]);
    command.arg("--include-ignored");
    let mut output = run(command.args(flags).env(VARIABLE, "1").env("RUST_BACKTRACE", backtrace));
    if let Some((_, after)) = output.stdout.split_once(START) {
        output.stdout = after.to_owned();
    }
    output
}

/// Whether this process is the child of an `exits_ok!`.
pub fn is_child() -> bool {
    env::var_os("TEST_EXCEPTION_CHILD").is_some()
}

/// A path that is the same in this test and in the child of its `exits_ok!`.
pub fn shared_file(name: &str) -> PathBuf {
    env::current_exe().expect("the test binary has a path").with_extension(name)
}

pub fn this_test_binary() -> Command {
    Command::new(env::current_exe().expect("the test binary has a path"))
}

pub fn run(command: &mut Command) -> Output {
    let output = command.output().expect("the program starts");
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output { status: output.status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Output {
    /// Checks that the scenario ran to its end.
    #[track_caller]
    pub fn succeeded(self) -> Output {
        assert!(self.status.success(), "{}\n{}\n{}", self.status, self.stdout, self.stderr);
        self
    }

    /// Checks that each text is printed to stderr exactly once.
    #[track_caller]
    pub fn prints_once(&self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.stderr.matches(text).count(), 1, "{text:?} in:\n{}", self.stderr);
        }
    }
}

/// Removes every variable, as figment's `Jail::clear_env` does.
pub fn clear_environment() {
    env::vars_os().for_each(|(name, _)| env::remove_var(name));
}

/// Ends a process that has three copies of itself above it, so that a fault cannot flood the machine.
/// It asks Linux's `/proc`, since the tests that need it clear their environment.
pub fn limit_depth() {
    let program = |process: &str| fs::read_link(format!("/proc/{process}/exe")).ok();
    let parent = |process: &String| {
        let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.lines().find_map(|line| Some(line.strip_prefix("PPid:")?.trim().to_owned()))
    };
    let ancestors = iter::successors(Some("self".to_owned()), parent);
    if ancestors.take_while(|process| program(process) == program("self")).count() > 3 {
        eprintln!("a chain of copies has started");
        process::exit(99);
    }
}

/// Waits until the process with this id has ended. One that only `init` has yet to reap counts.
#[cfg(unix)]
#[track_caller]
pub fn assert_process_ends(id: &str) {
    for _ in 0..500 {
        let state = run(Command::new("ps").args(["-o", "stat=", "-p", id])).stdout;
        if state.trim().is_empty() || state.trim().starts_with('Z') {
            return;
        }
        thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("the process {id} is still running");
}
