//! `exits_ok!`.
//!
//! The child skips earlier `exits_ok!` calls, so a test here has at most one that fails, as its last.

use std::pin::pin;
use std::process::{self, exit, Command};
use std::time::Duration;
use std::{env, fs, thread};

use test_exception::{dies_ok, exits_ok, subtest};
use test_exception_tests::assert_fails::{raw_report, report};
use test_exception_tests::child::{is_child, run, shared_file, this_test_binary};
use test_exception_tests::executor::poll_once;
use test_exception_tests::fixtures::{boom, parse, BAD};
use test_exception_tests::{fails, failures, reports};

fn usage(flag: &str) {
    eprintln!("unknown flag {flag}");
    exit(2);
}

fn recurse(depth: u64) -> u64 {
    let frame = std::hint::black_box([depth; 64]);
    if depth == u64::MAX {
        return 0;
    }
    recurse(depth + 1) + std::hint::black_box(frame)[0]
}

/// Sends this process a signal, twice, since the standard library survives the first `SEGV`.
#[cfg(unix)]
fn raise(signal: &str) {
    for _ in 0..2 {
        Command::new("sh")
            .args(["-c", &format!("kill -s {signal} {}", process::id())])
            .status()
            .unwrap();
        thread::sleep(Duration::from_millis(50));
    }
    hang();
}

fn hang() {
    thread::sleep(Duration::from_secs(120));
}

#[test]
fn each_kind_of_death() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("second");
        }
    }
    exits_ok!(usage("--bad"), code(2));
    exits_ok!(exit(0), code(0));
    exits_ok!(exit(101), code(101));
    exits_ok!(process::abort, abort);
    exits_ok!((Bomb, boom()), abort, stderr("boom"), stderr("second"));
    exits_ok!(exit(-1), code(if cfg!(unix) { 255 } else { -1 }));
}

#[test]
#[cfg_attr(
    all(windows, target_env = "gnu"),
    ignore = "this target is tested under Wine, which ends only the thread that has overflowed"
)]
fn a_stack_overflow_is_an_abort() {
    exits_ok!(recurse(0), abort, stderr(regex("overflowed its stack")));
}

#[cfg(unix)]
#[test]
fn a_signal() {
    exits_ok!(raise("TERM"), signal(15), timeout(Duration::from_secs(30)), "described",);
    fails!(exits_ok!(raise("BUS"), abort), "expecting: an abort", "found: killed by SIGBUS");
}

#[cfg(windows)]
#[test]
fn a_crash_is_named() {
    let (access_violation, stack_overflow) = (0xC000_0005_u32 as i32, 0xC000_00FD_u32 as i32);
    fails!(
        subtest!("crashes", {
            exits_ok!(process::abort(), code(1));
            exits_ok!(exit(access_violation), abort);
            exits_ok!(exit(stack_overflow), code(1));
            exits_ok!(exit(stack_overflow), abort);
        }),
        "3 of 4 tests failed",
        "found: an abort (exit code 0xC0000409)",
        "found: an access violation (exit code 0xC0000005)",
        "found: a stack overflow (exit code 0xC00000FD)"
    );
}

#[test]
fn a_range_of_codes() {
    exits_ok!(exit(1), code(1..));
    exits_ok!(exit(255), code(1..));
    exits_ok!(exit(0), code(..255));
    for (status, want) in &[(64, 64..=78), (78, 64..=78)] {
        exits_ok!(exit(*status), code(want));
    }
    fails!(
        subtest!("outside", {
            exits_ok!(exit(0), code(1..));
            exits_ok!(exit(63), code(64..=78));
            exits_ok!(exit(78), code(64..78));
            exits_ok!(exit(3), code(..=2));
            exits_ok!(process::abort(), code(1..));
            exits_ok!(process::abort(), code(..0));
            exits_ok!(boom(), code(1..));
            exits_ok!((), code(0..200));
        }),
        "8 of 8 tests failed",
        "expecting: an exit code of 1 or more\n    found: exit code 0",
        "expecting: an exit code from 64 to 77\n    found: exit code 78",
        "expecting: an exit code of 2 or less"
    );
}

#[test]
fn alternatives() {
    macro_rules! ends_with {
        ($status:expr, $codes:expr) => {
            exits_ok!(exit($status), code($codes))
        };
    }
    let (one, two) = (1, 2);
    exits_ok!(exit(1), code(1 | 2));
    exits_ok!(exit(70), code(two | 64..=78));
    ends_with!(2, one | two);
    fails!(
        subtest!("neither", {
            exits_ok!(exit(3), code(1 | 2));
            exits_ok!(exit(3), code((one | two)));
            exits_ok!(exit(0), code(0 | 1..));
        }),
        "3 of 3 tests failed",
        "expecting: exit code 1 or exit code 2\n    found: exit code 3",
        "accepts every exit code"
    );
}

#[cfg(unix)]
#[test]
fn alternative_signals() {
    exits_ok!(process::abort(), signal(6 | 11));
    fails!(exits_ok!(raise("TERM"), signal(6 | 11)), "killed by SIGABRT or killed by SIGSEGV");
}

#[cfg(unix)]
failures! {
    a_negative_code: exits_ok!(exit(-1), code(-1)) => "the low 8 bits of an exit code, so `exit(-1)` gives 255";
    a_large_code: exits_ok!(exit(300), code(300)) => "`exit(300)` gives 44";
}

#[test]
fn a_hang_is_killed() {
    let limit = Duration::from_secs(3);
    fails!(exits_ok!(hang(), code(0), timeout(limit)), "found: timed out after 3s and was killed");
}

#[test]
fn each_form_of_stderr() {
    let whole = String::from("unknown flag -x\n");
    exits_ok!(usage("-x"), code(2), stderr("unknown flag"), "usage errors exit with {}", 2);
    exits_ok!(usage("-x"), stderr(regex(r"^unknown flag -\w\n$")), code(2));
    exits_ok!(usage("-x"), code(2), stderr(eq(whole)), stderr(&whole[..7]));
    exits_ok!(exit(1), code(1), stderr(eq("")), timeout(Duration::MAX));
}

#[test]
fn joined_and_absent_text() {
    let token = String::from("hunter2");
    exits_ok!(usage("-x"), code(2), stderr("unknown" && regex("-.") && !token), stdout(!"flag"));
    exits_ok!(usage("-x"), code(2), stderr(!regex(r"\d") && (eq("unknown flag -x\n") && "flag")));
    reports!(
        exits_ok!(usage("hunter2"), code(2), stderr("unknown" && !token)),
        r#"
exits_ok! failed
     code: usage("hunter2")
expecting: exit code 2, with stderr containing "unknown", with stderr not containing "hunter2"
    found: exit code 2, but with text that should be absent
    match: in stderr: unknown flag hunter2
   stderr: unknown flag hunter2"#
    );
}

#[test]
fn the_secret_is_only_the_name_of_this_test() {
    exits_ok!(
        exit(std::panic::catch_unwind(boom).map_or(1, i32::from)),
        code(1),
        stderr("boom" && !"secret")
    );
}

#[test]
fn in_a_loop_and_the_parent_never_runs_the_code() {
    let mut runs = 0;
    for status in 0..4 {
        exits_ok!(
            {
                runs += 1;
                exit(status + runs * 10)
            },
            code(status + 10)
        );
    }
    assert_eq!(runs, 0);
}

#[test]
fn in_a_subtest() {
    fails!(
        subtest!("exits", tests = 3, {
            exits_ok!(usage("a"), code(2));
            exits_ok!(usage("b"), code(3), "wrong");
            exits_ok!(usage("c"), code(2), stderr("flag c"));
        }),
        "1 of 3 tests failed",
        "exits_ok! failed: wrong"
    );
}

#[tokio::test]
async fn in_an_async_test() {
    exits_ok!(usage(tokio::spawn(async { "late" }).await?), code(2), stderr("late"));
}

mod nested {
    mod deeper {
        #[test]
        fn main() {
            test_exception::exits_ok!(std::process::exit(3), code(3));
        }
    }

    #[test]
    #[ignore = "run by `under_other_flags`"]
    fn ignored() {
        test_exception::exits_ok!(std::process::exit(4), code(4));
    }
}

#[test]
fn main() {
    exits_ok!(usage(&env::args().nth(1).unwrap()), code(2), stderr(eq("unknown flag main\n")));
}

#[test]
fn under_other_flags() {
    let output =
        run(this_test_binary().args(["nested::", "--include-ignored", "--test-threads=1"]));
    assert!(output.succeeded().stdout.contains("2 passed"));
}

#[test]
fn in_a_program() {
    let program = |mode: &str| run(Command::new(env!("CARGO_BIN_EXE_exits-in-main")).arg(mode));
    assert_eq!(program("main").succeeded().stdout, "passed\n");
    program("thread").prints_once(&["the thread `worker`, which the test harness does not list"]);
}

#[test]
fn the_wrong_status() {
    reports!(
        exits_ok!(usage("-x"), code(3), "usage"),
        r#"
exits_ok! failed: usage
     code: usage("-x")
expecting: exit code 3
    found: exit code 2
   stderr: unknown flag -x"#
    );
}

#[test]
fn the_wrong_text() {
    reports!(
        exits_ok!(usage("-x"), code(2), stderr("Unknown")),
        r#"
exits_ok! failed
     code: usage("-x")
expecting: exit code 2, with stderr containing "Unknown"
    found: exit code 2, but with other text in stderr
   stderr: unknown flag -x
     hint: it matches if letter case is ignored"#
    );
}

#[test]
fn living_is_not_exit_code_0() {
    reports!(
        exits_ok!(1 + 1, code(0)),
        "
exits_ok! failed
     code: 1 + 1
expecting: exit code 0
    found: normal exit with 2
   stderr: (nothing)"
    );
}

failures! {
    an_err: exits_ok!(parse(BAD), code(1)) => "died: Err(serde_json::Error): expected value", "`throws_ok!`";
    an_ordinary_panic: exits_ok!(boom(), code(101)) => "died: panic: boom", "stderr: thread";
    not_a_signal: exits_ok!(exit(15), signal(15))
        => if cfg!(unix) { "expecting: killed by SIGTERM" } else { "killed by signal 15" }, "found: exit code 15";
    no_such_signal: exits_ok!(exit(0), signal(1000)) => "expecting: killed by signal 1000";
    an_empty_range: { let end = 1; exits_ok!(exit(1), code(1..end)) } => "problem: this range is empty";
    a_full_range: { let first = 0; exits_ok!(exit(1), code(first..)) } => "accepts every exit code";
    a_second_part: exits_ok!(usage("a"), code(2), stderr("unknown" && "option")) => "other text in stderr";
    absent_from_stdout: exits_ok!({ println!("a\nPIN 1234\nb"); exit(1) }, code(1), stdout(!regex(r"\d{4}")))
        => "match: in stdout: PIN 1234\n";
    absent_from_a_trace: exits_ok!({ eprint!("thread 'a' panicked at src/db.rs:1:2:"); exit(1) }, code(1), stderr(!"db.rs"))
        => "match: in a trace in stderr";
    absent_from_a_flood: exits_ok!(flood(), code(1), stderr(!"<50>")) => "xxx<50>xxx";
    absent_when_escaped: exits_ok!(usage(&format!("{:?}", r#"a"b"#)), code(2), stderr(!r#"a"b"#)) => "match: in stderr";
    absent_from_a_line: exits_ok!(usage("\nwarning"), code(2), stderr(!regex("^warning$"))) => "match: in stderr: warning\n";
    never_absent: exits_ok!(usage("a"), code(2), stderr(!String::new())) => "it is never absent";
    a_missing_newline: exits_ok!(usage("a"), code(2), stderr(eq("unknown flag a"))) => r#"found "\n""#;
    a_last_newline: exits_ok!(usage("a"), code(2), stderr(regex("flag a$"))) => "ends in a newline";
    earlier_text: { eprintln!("set-up"); exits_ok!(usage("a"), code(2), stderr("set-up")) } => "other text";
    empty_text: exits_ok!(usage("a"), code(2), stderr(String::new())) => r#"every message; write `eq("")`"#;
    an_earlier_exit: { if is_child() { usage("early") } exits_ok!(exit(2), code(2)) }
        => "never reached this assertion: exit code 2", "stderr: unknown flag early";
    other_expectations: { let n = i32::from(is_child()); exits_ok!(exit(0), code(n)) }
        => "expecting: exit code 0", "the child expected something else", "child: expecting exit code 1";
    a_text_of_one_process: { let name = format!("job-{}", process::id()); exits_ok!(usage(&name), code(2), stderr(&name)) }
        => &format!("containing \"job-{}\"\n", process::id()), "child: expecting exit code 2, with stderr containing \"job-";
    another_call: if is_child() { exits_ok!(exit(0), code(0)) } else { exits_ok!(exit(0), code(0)) }
        => "never reached", "another `exits_ok!`";
    nesting: exits_ok!({ exits_ok!(exit(1), code(2)); exit(0) }, code(0)) => "cannot be nested";
    a_dropped_future: poll_once(pin!(async {
        exits_ok!(std::future::pending::<()>().await, code(0))
    })) => "dropped at an `.await`";
}

#[test]
fn a_harness_that_finishes_is_not_exit_code_0() {
    if !is_child() {
        fails!(exits_ok!(exit(0), code(0)), "never reached this assertion: exit code 0");
    }
}

#[test]
fn on_another_thread() {
    for builder in [thread::Builder::new(), thread::Builder::new().name("worker".to_owned())] {
        let report =
            builder.spawn(|| report(|| exits_ok!(exit(0), code(0)))).unwrap().join().unwrap();
        assert!(report.contains("problem: the test cannot be found again"), "{report}");
    }
}

#[test]
fn in_a_doctest_that_shares_its_process() {
    let doctest = thread::Builder::new().name("src/lib.rs - run (line 12)".to_owned());
    let report = doctest.spawn(|| report(|| exits_ok!(exit(0), code(0)))).unwrap().join().unwrap();
    assert!(report.contains("mark its code block `standalone_crate`"), "{report}");
}

#[test]
fn a_process_that_the_code_starts_cannot_skip_its_assertions() {
    exits_ok!(
        {
            let output = run(this_test_binary().args(["nested::deeper::main", "--nocapture"]));
            eprint!("{}", output.stderr);
            exit(output.status.code()?)
        },
        code(101),
        stderr("is set, but not for this process")
    );
}

#[test]
fn earlier_expected_panics_stay_silent() {
    dies_ok!(boom());
    exits_ok!(exit(1), code(1), stderr(eq("")));
}

fn flood() {
    let megabyte = "x".repeat(1 << 20);
    for n in 0..100 {
        eprint!("{megabyte}<{n}>");
    }
    exit(1);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn a_flood_is_searched_whole() {
    exits_ok!(flood(), code(1), stderr("x<0>x"), stderr("x<50>x" && "x<99>" && !"<100>"));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn endless_output_fails_at_the_cap() {
    let megabyte = "x".repeat(1 << 20);
    fails!(
        exits_ok!(
            loop {
                print!("{megabyte}");
            },
            code(0),
            stdout(!regex("secret"))
        ),
        "256 MiB"
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "`.ci/slow` runs it")]
fn a_flood_is_cut_in_the_report() {
    let report = raw_report(|| exits_ok!(flood(), code(2)));
    assert!(report.len() < 5000 && report.contains("stderr: xx") && report.ends_with("x<99>"));
    assert!(report.contains(" bytes left out …]xx"), "{report}");
}

#[cfg(unix)]
#[test]
fn a_hang_is_killed_with_all_that_it_started() {
    let pids = shared_file("pids");
    let start_and_hang = || {
        let mut grandchild = Command::new("sleep").arg("120").spawn().unwrap();
        fs::write(&pids, format!("{} {}", process::id(), grandchild.id())).unwrap();
        eprintln!("waiting");
        grandchild.wait()
    };
    fails!(
        exits_ok!(start_and_hang, code(0), timeout(Duration::from_secs(3))),
        "found: timed out after 3s and was killed",
        "stderr: waiting"
    );
    let written = fs::read_to_string(&pids).unwrap();
    fs::remove_file(pids).unwrap();
    let (child, grandchild) = written.split_once(' ').unwrap();
    [child, grandchild].into_iter().for_each(test_exception_tests::child::assert_process_ends);
}

#[cfg(unix)]
fn leave(script: &str) {
    exit(Command::new("sh").args(["-c", script]).spawn().map_or(1, |_| 0))
}

#[cfg(unix)]
#[test]
fn a_helper_may_write_soon_after_the_exit() {
    exits_ok!(leave("sleep 0.2; echo late"), code(0), stdout(eq("late\n")));
    exits_ok!(leave("sleep 0.2; echo late >&2; sleep 120"), code(0), stderr("late"));
    fails!(exits_ok!(leave("sleep 0.2; echo late"), code(0), stdout(eq(""))), "stdout: late");
}

#[cfg(unix)]
#[test]
fn a_helper_may_leak_soon_after_the_exit() {
    let script = "echo early; sleep 0.3; echo late";
    fails!(exits_ok!(leave(script), code(0), stdout("early" && !"late")), "match: in stdout: late");
}

#[cfg(unix)]
#[test]
fn a_helper_that_never_writes_is_not_waited_for() {
    fails!(exits_ok!(leave("sleep 120; echo late"), code(0), stdout("late")), "stdout: (nothing)");
}

#[cfg(unix)]
#[test]
fn a_grandchild_outside_the_group_does_not_block() {
    use std::os::unix::process::CommandExt;

    // It holds the pipe, and ends at its first write after the reader has gone.
    let script = "while echo . >&2; do sleep 0.2; done";
    exits_ok!(
        exit(Command::new("sh").args(["-c", script]).process_group(0).spawn().map_or(1, |_| 0)),
        code(0)
    );
}

#[test]
fn the_child_runs_no_other_test() {
    let log = shared_file("log");
    if is_child() {
        fs::write(&log, env::args().skip(1).collect::<Vec<String>>().join(" ")).unwrap();
    }
    exits_ok!(exit(0), code(0));
    let arguments = fs::read_to_string(&log).unwrap();
    fs::remove_file(log).unwrap();
    assert!(arguments.starts_with("the_child_runs_no_other_test --exact"), "{arguments}");
}
