//! The limits that the manual states, each with the way round that it gives.

use std::process::ExitCode;

use test_exception::{dies_ok, lives_and, lives_ok, throws_ok};
use test_exception_tests::child::this_test_binary;
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, number, Status};

#[test]
fn a_failed_command_and_an_exit_code_live() {
    let run = || this_test_binary().arg("--no-such-flag").output();
    lives_ok!(run());
    assert_eq!(lives_ok!(ExitCode::FAILURE), ExitCode::FAILURE);
    fails!(lives_and!(run(), |output| output.status.success()), "found: false");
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

#[test]
fn a_binding_with_an_underscore_compares_nothing() {
    let _want = 2;
    throws_ok!(fail(Status(1)), Status(_want));
    fails!(throws_ok!(fail(Status(1)), Status(n) if n == _want), "status 1");
}

#[test]
fn a_borrowed_result_keeps_its_ok_type_open() {
    let want = Err(Status(1));
    throws_ok!(fail(Status(1)), eq(&want));
    assert_eq!(fail(Status(1)), want);
}

#[test]
fn an_assertion_in_block_on_is_the_code_under_test() {
    let ready = false;
    dies_ok!(block_on(async {
        assert!(ready);
        boom()
    }));
}

#[test]
fn a_macro_with_a_known_name_works_under_another() {
    macro_rules! join {
        ($($part:expr),+) => { [$($part),+].concat() };
    }
    use join as concatenate;

    lives_and!(concatenate!("a", "b") == "ab");
}

#[test]
fn a_wrapper_passes_a_guard_on_as_tokens() {
    macro_rules! refuses {
        ($code:expr, $($tokens:tt)+) => { throws_ok!($code, $($tokens)+) };
    }
    refuses!(fail(Status(1)), Status(n) if n == 1);
    fails!(refuses!(fail(Status(1)), Status(n) if n == 2), "status 1");
}

#[test]
fn the_check_of_assert2_is_an_ordinary_panic() {
    dies_ok!({
        assert2::check!(number("x").is_ok());
        number("1")
    });
}

#[test]
fn an_impl_error_hides_its_type() {
    fn hidden() -> Result<u8, impl std::error::Error> {
        fail(Status(1))
    }
    fails!(throws_ok!(hidden(), Status(1)), "no error, cause or payload has the type `Status`");
    throws_ok!(hidden().map_err(Box::<dyn std::error::Error>::from), Status(1));
}

#[test]
#[allow(unused_must_use)]
fn a_future_in_a_statement_never_runs() {
    let fetch = || async { boom() };
    lives_ok!({
        fetch();
    });
    fails!(block_on(async { lives_ok!(fetch().await) }), "died: panic: boom");
}

#[test]
fn a_name_with_one_letter_is_a_type() {
    const E404: &str = "status 404";
    throws_ok!(fail(Status(404)), &E404);
    fails!(throws_ok!(fail(Status(500)), &E404), "status 500");
}

#[test]
fn a_binding_in_matches_needs_its_star() {
    throws_ok!(fail(("a",)), (s,) if matches!(*s, "a" | "b"));
    fails!(throws_ok!(fail(("c",)), (s,) if matches!(*s, "a" | "b")), "Err((&str,))");
}

#[test]
fn a_description_in_a_subtest_borrows_with_as_ref() {
    let result = number("1");
    test_exception::subtest!("borrowed", tests = 2, {
        assert!(result.is_ok(), "{}", result.as_ref().unwrap_err());
        assert_eq!(lives_ok!(result), 1);
    });
}
