//! Finding the running test again.
//!
//! The test harness names each test's thread after the test, and that name selects it again. On
//! the main thread there is no test to select, so the whole program runs again as it was called.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use super::directory::{self, DirectoryCheck};
use super::job::{Call, Job};
use super::output::ExpectedOutput;
use super::process::{self, ProcessEnd};
use super::startup;
use crate::report::Report;

const LISTING_TIMEOUT: Duration = Duration::from_secs(60);

/// The commands that may run this test again up to `call`, one for each directory where it may
/// have started.
pub(super) fn commands(call: &Call, report: &mut Report) -> Result<Vec<Command>, String> {
    // With one thread, the harness prints nothing while the test runs.
    let flags = [&call.thread, "--exact", "--include-ignored", "--nocapture", "--test-threads=1"];
    let is_test = !is_main_thread();
    if is_test {
        find_test(&call.thread, report)?;
    } else if may_be_a_lone_test() {
        return Err("the test cannot be found again: it runs in a process of its own, as under \
                    `-Zpanic-abort-tests`, and this system does not tell which test that is"
            .to_owned());
    }
    let in_directory = |(directory, check): (Option<PathBuf>, Option<DirectoryCheck>)| {
        let job = Job::Run(call.clone(), check);
        let mut command = job.command(if is_test { &flags } else { &[] })?;
        if let Some(directory) = directory {
            command.current_dir(directory);
        }
        Ok(command)
    };
    directory::candidates(is_test).into_iter().map(in_directory).collect()
}

/// A test may be named `main` too, but only the real main thread has the first id. If the `Debug`
/// form of that id changes, `exits_ok!` in a `main` fails, and says that it cannot find the test.
fn is_main_thread() -> bool {
    let thread = thread::current();
    thread.name() == Some("main") && format!("{:?}", thread.id()) == "ThreadId(1)"
}

/// Whether this may be one test that runs on the main thread of its own process, as under
/// `-Zpanic-abort-tests`. The harness names that test in a variable, which it removes at once. If
/// the variable cannot be recovered, the child would run every test.
fn may_be_a_lone_test() -> bool {
    cfg!(panic = "abort")
        && startup::variables().is_empty()
        && env::current_exe().is_ok_and(|program| is_test_program(&program))
}

/// cargo ends a test program's name in a hash, in whichever directory it puts it. The program that
/// `cargo run` starts has none.
fn is_test_program(program: &Path) -> bool {
    const HASH_LENGTH: usize = 16;
    let name = program.file_stem().unwrap_or_default().to_string_lossy();
    name.rsplit_once('-').is_some_and(|(_, hash)| {
        hash.len() == HASH_LENGTH && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

fn find_test(name: &str, report: &mut Report) -> Result<(), String> {
    // rustdoc's harness would take the arguments below for a run of all the doctests.
    if is_doctest(name) {
        return Err("this doctest shares its process with others, and cannot run again alone; \
                    mark its code block `standalone_crate`"
            .to_owned());
    }
    let mut thread = "an unnamed thread".to_owned();
    if !name.is_empty() {
        let command = Job::List.command(&[name, "--exact", "--list"])?;
        let (end, [stdout, stderr]) = process::run(command, LISTING_TIMEOUT, &|_| true)?;
        if stdout.text().lines().any(|line| line.strip_suffix(": test") == Some(name)) {
            return Ok(());
        }
        if !matches!(end, ProcessEnd::Status(status) if status.success()) && stderr.mark.is_none() {
            report.line("found", format_args!("listing the tests ended with {end}"));
            ExpectedOutput::ANYTHING.show(&stderr, report);
            let program = env::current_exe().unwrap_or_default();
            return Err(format!(
                "`{}` cannot list its tests; `exits_ok!` starts it directly, with no loader or runner",
                program.display()
            ));
        }
        thread = format!("the thread `{name}`");
    }
    Err(format!(
        "the test cannot be found again: this is {thread}, which the test harness does not list \
         as a test; call `exits_ok!` on the test's own thread, or on the main thread, where \
         a harness like libtest-mimic runs its tests under `--test-threads=1`"
    ))
}

/// rustdoc names a test like `src/lib.rs - parse (line 12)`.
fn is_doctest(name: &str) -> bool {
    name.ends_with(')') && name.contains(" - ") && name.contains("(line ")
}

#[test]
fn a_test_program_is_known_by_its_name() {
    assert!(is_test_program(&env::current_exe().unwrap()));
    assert!(!is_test_program(Path::new("target/debug/deps/my-tool.exe")));
}
