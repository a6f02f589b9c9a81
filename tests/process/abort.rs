//! Under `panic = "abort"`, which takes a build of its own.

use test_exception_tests::child::{run, Output};
use test_exception_tests::scratch::{dependency, Scratch};

#[test]
#[ignore = "it takes a build of its own; `.ci/slow` runs it"]
fn no_result_of_a_subtest_is_lost() {
    let manifest = dependency(false) + "\n[profile.dev]\npanic = \"abort\"\ndebug = false";
    let project = Scratch::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/abort"), &manifest);
    project.write("src/main.rs", include_str!("../programs/aborting.rs"));
    let program = |mode: &str| -> Output { run(project.cargo().args(["run", "--", mode])) };

    let tap = program("passes").succeeded().stdout;
    assert!(tap.contains("\nok 1 - assert!(result.is_ok())\n"), "{tap}");
    assert!(tap.contains("\nok 3 - row 7\n") && tap.ends_with("1..4\n"), "{tap}");

    for (mode, parts) in [
        ("recorded", ["failed: recorded RECORDED", "1 of 5 tests failed"]),
        ("value", ["failed: recorded VALUE", "lives_ok! failed: needed"]),
        ("standard", ["failed: recorded STANDARD", "the message 8"]),
    ] {
        let output = program(mode);
        assert!(!output.status.success());
        output.prints_once(&parts);
    }
}
