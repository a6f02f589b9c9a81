//! The panic hook, seen from outside the process.

use std::future::pending;
use std::panic::{self, catch_unwind, panic_any};
use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::Barrier;
use std::thread;

use test_exception::{dies_ok, eval, lives_ok, subtest, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::child::{in_child, in_child_with};
use test_exception_tests::executor::poll_once;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, parse, BAD};

struct OnDrop(fn());

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0();
    }
}

fn panic_outside(message: &str) {
    assert!(catch_unwind(|| panic!("{message}")).is_err());
}

#[test]
fn an_expected_panic_prints_nothing() {
    let output = in_child_with(&["--nocapture"], "1", || {
        let exception = throws_ok!(boom(), "boom");
        assert!(exception.backtrace().unwrap().to_string().contains("hook"));
        dies_ok!(lives_ok!(boom()));
        assert!(eval!(panic_any(0)).is_err());
    });
    let output = output.succeeded();
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("", ""));
}

#[test]
fn there_is_no_backtrace_unless_asked_for() {
    in_child(|| {
        assert!(dies_ok!(boom()).backtrace().is_none());
        assert!(!raw_report(|| lives_ok!(boom())).contains("backtrace"));
    })
    .succeeded();
}

#[test]
fn a_report_has_the_backtrace_of_the_code_alone() {
    #[inline(never)]
    fn deep_inside() {
        // Not a tail call, which would leave no frame in a release build.
        std::hint::black_box(boom());
    }
    in_child_with(&["--nocapture"], "1", || {
        let report = raw_report(|| lives_ok!(deep_inside()));
        let (_, backtrace) = report.split_once("\nbacktrace: ").unwrap();
        assert!(backtrace.contains("deep_inside"), "{report}");
        assert!(
            !backtrace.contains("test_exception::") && !backtrace.contains("run_test"),
            "{report}"
        );
        assert!(!backtrace.contains("panicking"), "{report}");
        for report in [
            raw_report(|| lives_ok!(panic!("inlined into the assertion"))),
            raw_report(|| lives_ok!(dies_ok!(1))),
            raw_report(|| lives_ok!(dies_ok!(1, "row {}", 1))),
            raw_report(|| lives_ok!(subtest!("empty", {}))),
            raw_report(|| lives_ok!(dies_ok!(parse(BAD)).resume())),
            raw_report(|| throws_ok!(parse(BAD), |e| e.line() == usize::from(boom()))),
        ] {
            let foreign = ["test_exception::", "panic_any", "run_test", "raw_report"];
            assert!(!foreign.iter().any(|name| report.contains(name)), "{report}");
        }
        fails!(throws_ok!(lives_ok!(deep_inside()), "hook::a_report"), "found: panic");
    })
    .succeeded();
}

#[test]
fn a_failure_is_raised_at_the_callers_line() {
    let line = line!() + 2;
    let output = in_child(|| {
        let _ = catch_unwind(|| throws_ok!(1, "x"));
        let _ = catch_unwind(|| dies_ok!(1, "described"));
        let _ = catch_unwind(|| lives_ok!(parse(BAD)?));
        let _ = catch_unwind(|| test_exception::lives_and!(1, |n| n == 2));
        let _ = catch_unwind(|| throws_ok!(parse(BAD), std::io::Error));
        let _ = catch_unwind(|| test_exception::subtest!("empty", {}));
    });
    for line in line..line + 6 {
        output.prints_once(&[&format!("panicked at {}:{line}:33:", file!())]);
    }
}

#[test]
fn other_threads_panics_are_all_printed() {
    let output = in_child(|| {
        let start = Barrier::new(17);
        thread::scope(|scope| {
            for id in 0..16 {
                let start = &start;
                scope.spawn(move || {
                    start.wait();
                    for round in 0..200 {
                        let exception = throws_ok!(
                            panic!("expected {id}/{round}"),
                            eq(format!("expected {id}/{round}"))
                        );
                        assert!(exception.location().is_some());
                    }
                });
            }
            start.wait();
            (0..200).for_each(|round| panic_outside(&format!("unexpected {round}.")));
        });
    })
    .succeeded();
    (0..200).for_each(|round| output.prints_once(&[&format!("unexpected {round}.")]));
    assert_eq!(output.stderr.matches("panicked at").count(), 200);
}

#[test]
fn another_tasks_panic_is_printed() {
    let output = in_child(|| {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        runtime.block_on(async {
            let other = tokio::spawn(async { panic!("in another task") });
            throws_ok!(other.await.map_or_else(|_| boom(), |()| 0), "boom");
        });
    })
    .succeeded();
    output.prints_once(&["in another task", "panicked at"]);
}

#[test]
fn the_previous_hook_is_called_once_for_each_other_panic() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    in_child(|| {
        panic::set_hook(Box::new(|_| {
            CALLS.fetch_add(1, Ordering::SeqCst);
        }));
        dies_ok!(boom());
        dies_ok!(boom());
        panic_outside("counted");
        assert_eq!(CALLS.load(Ordering::SeqCst), 1);
    })
    .succeeded();
}

#[test]
fn verdicts_hold_under_a_later_hook() {
    let output = in_child(|| {
        dies_ok!(boom());
        panic::set_hook(Box::new(|_| eprintln!("the user's hook")));
        assert!(throws_ok!(boom(), "boom").location().is_none());
        fails!(throws_ok!(boom(), "bang"), "found: panic: boom");
        fails!(
            dies_ok!({
                assert!(parse(BAD).is_ok());
                boom()
            }),
            "the set-up died"
        );
    });
    assert!(output.succeeded().stderr.contains("the user's hook"));
}

#[test]
fn a_panic_that_the_code_catches_is_printed() {
    let output = in_child(|| {
        lives_ok!(panic_outside("first"));
        dies_ok!({
            panic_outside("second");
            panic_outside("third");
            boom()
        });
    })
    .succeeded();
    output.prints_once(&["first", "second", "third"]);
    assert_eq!(output.stderr.contains("boom"), cfg!(target_env = "msvc"));
}

#[test]
fn a_resumed_panic_is_printed() {
    in_child(|| dies_ok!(boom()).resume()).prints_once(&["boom", "fixtures.rs"]);
}

fn double_panic() {
    dies_ok!({
        let _guard = OnDrop(|| panic!("in the destructor"));
        panic!("in the code")
    });
}

#[test]
fn both_messages_of_a_double_panic_are_printed() {
    let output = in_child(double_panic);
    assert!(!output.status.success());
    output.prints_once(&["in the code", "in the destructor"]);
    #[cfg(not(target_env = "msvc"))]
    output.prints_once(&["during cleanup"]);
}

#[test]
#[cfg_attr(target_env = "msvc", ignore = "the harness gets no panic at which to show its capture")]
fn a_double_panic_is_printed_when_the_harness_captures_output() {
    let output = in_child_with(&[], "0", double_panic);
    let printed = output.stdout + &output.stderr;
    assert!(printed.contains("in the code") && printed.contains("in the destructor"), "{printed}");
}

#[test]
fn a_panic_that_cannot_unwind_is_printed() {
    extern "C" fn callback() {
        panic!("in a callback");
    }
    let output = in_child(|| drop(dies_ok!(callback())));
    assert!(!output.status.success());
    output.prints_once(&["in a callback", "function that cannot unwind"]);
}

#[test]
fn later_panics_are_printed_after_a_future_is_dropped() {
    let output = in_child(|| {
        {
            let mut future = pin!(async { dies_ok!(pending::<()>().await) });
            assert!(poll_once(future.as_mut()).is_pending());
            panic_outside("while suspended");
        }
        panic_outside("after the drop");
    });
    output.succeeded().prints_once(&["while suspended", "after the drop"]);
}

fn assertions_in_a_destructor() -> OnDrop {
    OnDrop(|| {
        throws_ok!(parse(BAD), "expected value");
        throws_ok!(panic!("expected in drop"), "expected in drop");
        fails!(dies_ok!(1), "normal exit");
    })
}

#[test]
fn the_first_assertion_may_be_in_a_destructor_during_unwinding() {
    let output = in_child(|| {
        let unwound = catch_unwind(|| {
            let _guard = assertions_in_a_destructor();
            panic!("unwinding")
        });
        assert!(unwound.is_err());
        assert!(dies_ok!(boom()).location().is_some());
        panic_outside("afterwards");
    })
    .succeeded();
    output.prints_once(&["afterwards"]);
    assert!(!output.stderr.contains("boom"));
}

#[test]
fn assertions_nest_through_a_destructor() {
    let exception = dies_ok!({
        let _guard = OnDrop(|| drop(throws_ok!(panic!("inner"), eq("inner"))));
        boom()
    });
    assert_eq!(exception.message(), "boom");
    assert!(exception.location().unwrap().file().ends_with("fixtures.rs"));
}

#[test]
fn assertions_work_while_a_thread_ends() {
    thread_local!(static LAST: OnDrop = assertions_in_a_destructor());
    in_child(|| thread::spawn(|| LAST.with(|_| drop(dies_ok!(boom())))).join().unwrap())
        .succeeded();
}

#[test]
fn a_payload_whose_drop_panics_does_not_abort() {
    struct Endless;
    impl Drop for Endless {
        fn drop(&mut self) {
            panic_any(Endless);
        }
    }
    in_child(|| {
        dies_ok!(panic_any(Endless));
        fails!(lives_ok!(panic_any(Endless)), "a payload that is not text");
        let unwound = catch_unwind(|| {
            let _held = dies_ok!(panic_any(Endless));
            boom()
        });
        assert!(unwound.is_err());
    })
    .succeeded();
}

#[test]
fn an_abort_loses_no_failure_of_a_subtest() {
    let output = in_child(|| {
        test_exception::subtest!("rows", {
            dies_ok!(1, "the first row");
            double_panic();
        })
    });
    output.prints_once(&["failed: the first row", "in the destructor"]);
}
