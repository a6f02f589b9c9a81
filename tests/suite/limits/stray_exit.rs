//! An `exit` inside an assertion must not end the run green. That is known to work only with glibc.

use std::panic::catch_unwind;
use std::process::exit;

use test_exception::{dies_ok, eval, exits_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::child::{in_child, in_child_with};
use test_exception_tests::executor::block_on;
use test_exception_tests::fixtures::{boom, fail};

fn version() -> u8 {
    exit(0)
}

struct ExitsOnDrop;

impl Drop for ExitsOnDrop {
    fn drop(&mut self) {
        version();
    }
}

macro_rules! fails_the_run {
    ($($name:ident: $assertion:expr $(=> $($part:literal),+)?;)*) => {$(
        #[test]
        #[cfg_attr(
            not(all(target_os = "linux", target_env = "gnu")),
            ignore = "only glibc's `exit` is known to run thread-local destructors"
        )]
        fn $name() {
            let output = in_child_with(&[], "0", || {
                $assertion;
            });
            assert!(!output.status.success());
            output.prints_once(&["use `exits_ok!`"]);
            assert!(output.stderr.contains(stringify!($name)), "{}", output.stderr);
            $(output.prints_once(&[$($part),+]);)?
        }
    )*};
}

fails_the_run! {
    in_lives_ok: lives_ok!(version());
    in_dies_ok: dies_ok!(version());
    in_throws_ok: throws_ok!(version(), "usage");
    in_a_check: lives_and!(1, |n| n == version());
    in_a_predicate: throws_ok!(fail(1), |n| *n == version());
    in_async_code: block_on(async { lives_ok!(async { version() }.await) });
    in_eval_in_an_assertion: lives_ok!(eval!(version()));
    after_a_caught_panic: lives_ok!(catch_unwind(boom).unwrap_or_else(|_| lives_ok!(version()))) => "boom";
    while_unwinding: dies_ok!({ let _guard = ExitsOnDrop; boom() }) => "boom";
    in_a_subtest: subtest!("rows", { dies_ok!(1, "the first row"); version(); }) => "failed: the first row";
}

#[test]
fn exit_outside_any_assertion_is_allowed() {
    in_child(|| {
        dies_ok!(boom());
        version();
    })
    .succeeded();
}

#[test]
fn exit_in_a_bare_eval_is_allowed() {
    assert_eq!(in_child(|| drop(eval!(exit(3)))).status.code(), Some(3));
}

#[cfg(unix)]
#[test]
fn exit_in_a_forked_copy_is_allowed() {
    in_child(|| {
        let status = lives_ok!(match fork::fork()? {
            fork::Fork::Parent(copy) => fork::waitpid(copy)?,
            fork::Fork::Child => version().into(),
        });
        assert_eq!(status, 0);
    })
    .succeeded();
}

/// A stated limit: the guard belongs to the process in which its thread first made an assertion.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn exit_in_an_assertion_of_a_forked_copy_needs_an_assertion_before_the_fork() {
    let copy_status = || match fork::fork().unwrap() {
        fork::Fork::Parent(copy) => fork::waitpid(copy).unwrap(),
        fork::Fork::Child => lives_ok!(version()).into(),
    };
    in_child(|| {
        assert_ne!(copy_status(), 0);
        lives_ok!(1);
        assert_eq!(copy_status(), 0);
    })
    .succeeded()
    .prints_once(&["use `exits_ok!`"]);
}

#[test]
fn exit_in_the_code_of_exits_ok_is_allowed() {
    subtest!("exits", { exits_ok!(lives_ok!(version()), code(0), stderr(eq(""))) });
}
