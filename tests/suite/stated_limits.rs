//! The limits that the manual states, each with the way round that it gives.

use std::process::ExitCode;
use std::time::Duration;

use test_exception::{dies_ok, lives_and, lives_ok, throws_ok};
use test_exception_tests::child::this_test_binary;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, number};

#[tokio::test]
async fn a_question_mark_in_set_up_is_a_death() {
    let work = || tokio::time::timeout(Duration::ZERO, std::future::pending::<Result<u8, ()>>());
    throws_ok!(work().await?, err(..));
    let timed_out = work().await;
    fails!(throws_ok!(timed_out.unwrap(), err(..)), "found: panic");
}

#[test]
fn a_failed_command_and_an_exit_code_live() {
    let run = || this_test_binary().arg("--no-such-flag").output();
    lives_ok!(run());
    assert_eq!(lives_ok!(ExitCode::FAILURE), ExitCode::FAILURE);
    fails!(lives_and!(run(), |output| output.status.success()), "found: false");
}

#[test]
fn a_rejected_assumption_is_a_death() {
    let n = 1;
    dies_ok!({
        proptest::prop_assume!(n > 1);
        number("1")
    });
}

#[test]
fn panic_accepts_the_err_of_a_join() {
    assert!(!throws_ok!(std::thread::spawn(boom).join(), panic(..)).is_panic());
}

#[test]
fn a_closure_with_a_return_type_lets_a_macro_return_a_value() {
    macro_rules! give_up {
        () => {
            if number("x").is_err() {
                return 7;
            }
        };
    }
    lives_and!(
        || -> u8 {
            give_up!();
            boom()
        },
        |n| n == 7
    );
}
