//! `exits_ok!` under libtest-mimic, which runs its tests on threads that have no name.

use libtest_mimic::{Arguments, Trial};
use test_exception::exits_ok;
use test_exception_tests::child::{run, this_test_binary};

fn main() {
    let exits = |status: i32| {
        Trial::test(format!("exits_with_{status}"), move || {
            exits_ok!(std::process::exit(status), code(status));
            Ok(())
        })
        .with_ignored_flag(true)
    };
    let advice = Trial::test("the_report_names_the_flag_that_works", || {
        let with = |flag: &str| run(this_test_binary().args(["--ignored", flag]));
        assert!(with("--test-threads=2").stderr.contains("`--test-threads=1`"));
        assert!(with("--test-threads=1").succeeded().stdout.contains("2 passed"));
        Ok(())
    });
    libtest_mimic::run(&Arguments::from_args(), vec![advice, exits(2), exits(3)]).exit();
}
