//! `exits_ok!` after set-up that changes the process, and in unusual surroundings.
//!
//! A test that changes the process is ignored here, and run alone by the test above it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{abort, exit, Command};
use std::time::Duration;
use std::{env, thread};

use test_exception::{exits_ok, lives_ok};
use test_exception_tests::child::{
    clear_environment, is_child, limit_depth, run, shared_file, this_test_binary,
};
use test_exception_tests::{fails, failures, reports};

fn alone(test: &str) -> [&str; 4] {
    [test, "--exact", "--ignored", "--nocapture"]
}

/// What such a test prints after its assertions. Without its variable, it would pass and do nothing.
const CHECKED: &str = "every assertion has run";

#[track_caller]
fn passes(command: &mut Command) {
    let output = run(command).succeeded();
    assert!(output.stdout.contains(CHECKED), "{}", output.stdout);
}

#[test]
fn a_cleared_environment() {
    let log = shared_file("starts");
    File::create(&log).unwrap();
    passes(this_test_binary().args(alone("clears_its_environment")));
    assert_eq!(fs::read_to_string(log).unwrap(), "start\nstart\n");
}

#[test]
#[ignore]
fn clears_its_environment() {
    limit_depth();
    if env::args().any(|argument| argument == "--exact") {
        let log = File::options().create(true).append(true).open(shared_file("starts"));
        log.unwrap().write_all(b"start\n").unwrap();
        clear_environment();
        exits_ok!(exit(2 + i32::from(is_child())), code(2));
        println!("{CHECKED}");
    }
}

/// Only `/proc` tells what a variable was before the test removed it.
#[cfg(target_os = "linux")]
#[test]
fn a_removed_variable() {
    passes(this_test_binary().args(alone("removes_a_variable")).env("REMOVED", "1"));
}

#[test]
#[ignore]
fn removes_a_variable() {
    if env::var_os("REMOVED").is_some() {
        env::remove_var("REMOVED");
        exits_ok!(exit(2), code(2));
        println!("{CHECKED}");
    }
}

#[test]
fn a_changed_directory() {
    passes(this_test_binary().args(alone("changes_its_directory")).env("ALONE", "1"));
}

#[test]
#[ignore]
fn changes_its_directory() {
    if env::var_os("ALONE").is_some() {
        env::set_current_dir("helpers").unwrap();
        exits_ok!(exit(i32::from(fs::exists("assert_fails.rs")?)), code(1));
        println!("{CHECKED}");
    }
}

#[test]
fn a_cleared_environment_and_a_changed_directory_in_a_main() {
    let program = || Command::new(env!("CARGO_BIN_EXE_exits-after-set-up"));
    if !cfg!(target_os = "linux") {
        let stderr = run(&mut program()).stderr;
        return assert!(stderr.contains("has removed `TEST_EXCEPTION_CHILD`"), "{stderr}");
    }
    assert_eq!(run(&mut program()).succeeded().stdout, "earlier\npassed\n");
    run(program().arg("helpers")).succeeded();
    let shell = concat!(env!("CARGO_MANIFEST_DIR"), "/consumers");
    run(program().arg("edition2018").current_dir(shell).env("PWD", shell)).succeeded();
}

#[test]
fn a_redirected_stream() {
    passes(this_test_binary().args(alone("redirects_stderr")).env("ALONE", "1"));
}

#[test]
#[ignore]
fn redirects_stderr() {
    if env::var_os("ALONE").is_some() {
        let _silence = gag::Gag::stderr().unwrap();
        exits_ok!(exit(2), code(2));
        fails!(
            test_exception::subtest!("redirected", {
                exits_ok!(exit(2), code(2), stderr(eq("")));
                exits_ok!(exit(2), code(2), stderr(!"secret"));
            }),
            "2 of 2 tests failed",
            "the test has redirected stderr"
        );
        println!("{CHECKED}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_terminal() {
    use std::process::Stdio;

    let program = env::current_exe().unwrap();
    for action in ["read", "stty"] {
        let line = format!("'{}' {}", program.display(), alone("uses_the_terminal").join(" "));
        // util-linux's `script` runs it on a pseudo-terminal, which stays open while its input does.
        let mut script = Command::new("timeout");
        script.args(["-s", "KILL", "50", "script", "-qec", &line, "/dev/null"]);
        let (_keyboard, screen) = {
            script.env("ACTION", action).stdin(Stdio::piped()).stdout(Stdio::piped());
            let mut script = script.spawn().unwrap();
            (script.stdin.take(), script.wait_with_output().unwrap())
        };
        let text = String::from_utf8_lossy(&screen.stdout);
        assert!(screen.status.success() && text.contains(CHECKED), "{action}: {text}");
    }
}

/// The report of a failure must hold the child's id, and that process must be gone.
#[cfg(unix)]
#[track_caller]
fn fails_and_leaves_nothing(assertion: impl FnOnce(), reason: &str) {
    let report = test_exception_tests::assert_fails::report(assertion);
    assert!(report.contains(reason), "{report}");
    let id = report.split_once("helper ").unwrap().1.lines().next().unwrap();
    test_exception_tests::child::assert_process_ends(id);
}

#[cfg(unix)]
#[allow(clippy::zombie_processes)]
fn start_a_helper() {
    eprintln!("helper {}", Command::new("sleep").arg("120").spawn().unwrap().id());
}

#[cfg(target_os = "linux")]
#[test]
#[ignore]
fn uses_the_terminal() {
    let Ok(action) = env::var("ACTION") else { return };
    let prompt = || -> io::Result<()> {
        start_a_helper();
        let mut terminal = File::open("/dev/tty")?;
        match action.as_str() {
            "read" => io::Read::read_exact(&mut terminal, &mut [0]),
            _ => Command::new("stty").arg("-echo").stdin(terminal).status().map(drop),
        }
    };
    fails_and_leaves_nothing(|| exits_ok!(prompt(), code(0)), "stopped for reading the terminal");
    println!("{CHECKED}");
}

#[cfg(unix)]
#[test]
fn a_group_that_is_stopped_ends_by_the_time_out() {
    let stop = || {
        start_a_helper();
        Command::new("sh").args(["-c", "kill -s STOP 0"]).status()
    };
    let limit = Duration::from_secs(3);
    fails_and_leaves_nothing(|| exits_ok!(stop(), code(0), timeout(limit)), "timed out after 3s");
}

#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#[test]
fn through_a_loader() {
    let mut loader = Command::new("/lib64/ld-linux-x86-64.so.2");
    loader.arg(env::current_exe().unwrap()).args(["the_codes_stdout", "--exact", "--nocapture"]);
    let stderr = run(&mut loader).stderr;
    for part in
        ["listing the tests ended with exit code 127", "stderr: the_codes_stdout: ", "no loader"]
    {
        assert!(stderr.contains(part) && !stderr.contains("own thread"), "{stderr}");
    }
}

fn version() {
    print!("1.2");
    eprintln!("deprecated");
    exit(0);
}

#[test]
fn the_codes_stdout() {
    print!("an earlier line, not flushed");
    exits_ok!(version(), code(0), stdout("1.2"), stderr("deprecated"));
    exits_ok!(version(), code(0), stdout(eq("1.2")), stdout(regex(r"^\d\.\d$")));
}

#[test]
fn other_text_in_stdout() {
    reports!(
        exits_ok!(version(), code(0), stdout(eq("1.3"))),
        r#"
exits_ok! failed
     code: version()
expecting: exit code 0, with stdout whose whole text is "1.3"
    found: exit code 0, but with other text in stdout
   stdout: 1.2
  differs: at character 3, after "1."
           expected "3"
              found "2"
   stderr: deprecated"#
    );
}

extern "C" fn callback() {
    panic!("wrong length");
}

struct AbortOnUnwind;

impl Drop for AbortOnUnwind {
    fn drop(&mut self) {
        abort();
    }
}

#[test]
fn a_panics_text_is_matched() {
    exits_ok!(callback(), abort, stderr("wrong length"), stderr("panicked at"));
}

#[rustfmt::skip]
#[test]
fn a_passing_set_up_and_a_final_assertion() {
    let two = 2;
    exits_ok!({ assert_eq!(two, 2); eprint!("a"); lives_ok!(eprint!("b")); abort() }, abort, stderr(eq("ab")));
    exits_ok!({ let _guard = AbortOnUnwind; assert_eq!(two, 1) }, abort);
}

fn exit_on_panic() {
    std::panic::set_hook(Box::new(|_| exit(7)));
}

#[rustfmt::skip]
#[test]
fn the_last_step_may_end_the_process() {
    let run = || -> io::Result<()> { exit(2) };
    exits_ok!({ eprint!("a"); assert!(run().is_ok()) }, code(2), stderr(eq("a")));
    exits_ok!({ lives_ok!(1); run()?; Ok(()) }, code(2));
    exits_ok!(for n in 0..1000 { let last = n == 999; if last { run()? } }, code(2), stderr(eq("")));
    exits_ok!({ exit_on_panic(); assert_eq!(1 + 1, 2); panic!("the code") }, code(7));
}

failures! {
    the_output_of_the_harness_is_not_matched: exits_ok!(version(), code(0), stdout("running")) => "other text in stdout";
    the_other_stream_is_not_matched: exits_ok!(version(), code(0), stdout("deprecated")) => "other text in stdout";
    an_earlier_line: { println!("set-up"); exits_ok!(exit(0), code(0), stdout("set-up")) } => "stdout: (nothing)";
    empty_text: exits_ok!(version(), code(0), stdout(String::new())) => "empty text is in every message";
    bad_checksum_aborts: exits_ok!(callback(), abort, stderr("checksum")) => "thread 'bad_checksum_aborts'", "not searched";
    a_panics_file_is_not_matched: exits_ok!(callback(), abort, stderr("set_up.rs")) => "other text in stderr";
    a_panics_frames_are_not_matched: exits_ok!(callback(), abort, stderr(regex("callback|core::|RUST_|backtrace"))) => "other text in stderr";
    set_up_that_aborts: exits_ok!({ let _guard = AbortOnUnwind; assert_eq!(1 + 1, 3); abort() }, abort)
        => "the set-up died", "left: 2";
    set_up_that_exits: exits_ok!({ version(); exit(0) }, code(0))
        => "found: exit code 0\n  problem: the set-up died before the last step, at set_up.rs", "end the code there";
    an_argument_that_exits: exits_ok!(exit(lives_ok!({ version(); 0 })), code(0)) => "the set-up died";
    set_up_that_unwinds: exits_ok!({ assert_eq!(1 + 1, 3); abort() }, abort) => "the set-up died";
    set_up_whose_hook_exits: exits_ok!({ exit_on_panic(); assert_eq!(1 + 1, 3); exit(7) }, code(7)) => "the set-up died";
    set_up_that_returns: exits_ok!({ proptest::prop_assert_eq!(1 + 1, 3); exit(7) }, code(7)) => "the set-up died";
}

#[test]
fn floods_on_both_streams() {
    let flood = |mut stream: Box<dyn Write + Send>| {
        let lines = "a line of the flood\n".repeat(50_000);
        (0..40).for_each(|n| write!(stream, "{lines}<{n}>").unwrap());
    };
    exits_ok!(
        {
            let other = thread::spawn(move || flood(Box::new(io::stdout())));
            flood(Box::new(io::stderr()));
            exit(other.join().map_or(1, |()| 0))
        },
        code(0),
        stdout("<20>"),
        stderr("<39>")
    );
}

#[test]
fn a_long_backtrace_leaves_room_for_the_reason() {
    let crash = || {
        eprintln!("disk full\nstack backtrace:");
        (0..999).for_each(|n| eprintln!("{n:4}: app::load\n             at ./src/app.rs:1:2"));
        exit(1)
    };
    fails!(exits_ok!(crash(), code(2)), "stderr: disk full");
}

#[test]
fn exact_output_colours_and_a_panics_thread_and_location() {
    let say = |text: &str| {
        eprint!("{text}");
        exit(1)
    };
    let (table, coloured) = ("totals\n━━━━━━\n\nnone\n", "unknown rule \u{1b}[1mtabs\u{1b}[0m");
    exits_ok!(say(table), code(1), stderr(eq(table)));
    exits_ok!(say(coloured), code(1), stderr(coloured), stderr("unknown rule tabs"));
    exits_ok!(
        {
            let worker = thread::Builder::new().name("worker".to_owned());
            exit(i32::from(worker.spawn(|| panic!("no input"))?.join().is_err()))
        },
        code(1),
        stderr("thread 'worker'"),
        stderr(concat!("panicked at ", file!()))
    );
}

fn log_file(name: &str) -> (PathBuf, File) {
    (shared_file(name), File::create(shared_file(name)).unwrap())
}

#[test]
fn a_file_that_the_code_redirects_to_holds_only_its_output() {
    let [(out, out_file), (err, err_file)] = ["code-stdout", "code-stderr"].map(log_file);
    exits_ok!(
        {
            let redirects = (gag::Redirect::stdout(out_file), gag::Redirect::stderr(err_file));
            assert!(redirects.0.is_ok() && redirects.1.is_ok());
            version()
        },
        code(0)
    );
    assert_eq!([out, err].map(|log| fs::read(log).unwrap()), [&b"1.2"[..], b"deprecated\n"]);
}

#[test]
fn a_file_that_the_test_redirects_to_holds_only_the_codes_output() {
    let (log, file) = log_file("test-stdout");
    let _redirect = is_child().then(|| gag::Redirect::stdout(file));
    exits_ok!(version(), code(0), stderr("deprecated"));
    assert!(fs::read_to_string(log).unwrap().ends_with("1.2"));
}

#[test]
fn another_thread_holds_the_locks_of_the_streams() {
    if is_child() {
        let (locked, wait) = std::sync::mpsc::channel();
        thread::spawn(move || {
            let _locks = (io::stdout().lock(), io::stderr().lock());
            locked.send(()).unwrap();
            thread::sleep(Duration::from_secs(120));
        });
        wait.recv().unwrap();
    }
    let limit = Duration::from_secs(30);
    exits_ok!(exit(2), code(2), timeout(limit));
    fails!(exits_ok!(1 + 1, code(2), timeout(limit)), "normal exit with 2");
}

#[test]
fn the_child_has_the_parents_name() {
    let name = || env::args().next().unwrap();
    exits_ok!(
        {
            eprint!("usage: {}", name());
            exit(2)
        },
        code(2),
        stderr(eq(format!("usage: {}", name())))
    );
}

/// The parent of a test that a runner has started with `exec` is cargo, as this shell pretends to be.
#[cfg(target_os = "linux")]
#[test]
fn a_runner_that_changes_the_directory() {
    let home = format!("{}/runner-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    fs::create_dir_all(format!("{home}/sandbox/only-here")).unwrap();
    std::os::unix::fs::symlink("/bin/sh", format!("{home}/cargo")).unwrap();
    for (runner, step) in [
        (r#"cd "$SANDBOX" && exec"#, "."),
        (r#"cd "$SANDBOX" && exec"#, "only-here"),
        (r#"exec env -C "$SANDBOX""#, "."),
    ] {
        let mut cargo = Command::new(format!("{home}/cargo"));
        cargo.args(["-c", &format!(r#"({runner} "$0" "$@"); exit $?"#)]);
        cargo.arg(env::current_exe().unwrap()).args(alone("runs_in_a_sandbox"));
        passes(cargo.env("SANDBOX", format!("{home}/sandbox")).env("STEP", step));
    }
    fs::remove_dir_all(home).unwrap();
}

#[test]
#[ignore]
fn runs_in_a_sandbox() {
    if let Ok(step) = env::var("STEP") {
        env::set_current_dir(step).unwrap();
        exits_ok!(exit(i32::from(env::current_dir()?.starts_with(env::var("SANDBOX")?))), code(1));
        println!("{CHECKED}");
    }
}

#[test]
fn a_directory_in_a_variable_is_set_only_if_it_is_unset() {
    const VARIABLE: &str = "TESTS_OWN_DIRECTORY";
    let own = format!("directory {}", std::process::id());
    if env::var_os(VARIABLE).is_none() {
        env::set_var(VARIABLE, &own);
    }
    let passed = env::var(VARIABLE).unwrap();
    exits_ok!(exit(i32::from(passed == own)), code(0));
}
