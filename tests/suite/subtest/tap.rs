//! The TAP that `subtest!` prints. `.ci/run` also feeds it to Perl's `prove`.

use std::io::Read;
use std::process::{Command, Stdio};

use test_exception::{dies_ok, lives_ok, subtest, throws_ok};
use test_exception_tests::child::in_child;
use test_exception_tests::fixtures::{boom, fail, parse, BAD};

/// The lines that a TAP reader acts on.
fn significant(stdout: &str) -> Vec<&str> {
    stdout
        .split(['\n', '\r'])
        .filter(|line| !line.is_empty() && !line.trim_start().starts_with('#'))
        .collect()
}

#[test]
fn a_passing_run() {
    let output = in_child(|| {
        subtest!("outer", tests = 5, {
            throws_ok!(parse(BAD), "expected value", "refuses {}", &BAD[..3]);
            dies_ok!(parse(BAD)?["id"] == 1,);
            subtest!("inner", { assert_eq!(1 + 1, 2) });
            skip!("needs {BAD:.3}", 2);
        })
    });
    let expected = r#"# Subtest: outer
1..5
ok 1 - refuses bad
ok 2 - dies_ok!(parse(BAD)?["id"] == 1)
# Subtest: inner
    ok 1 - assert_eq!(1 + 1, 2)
    1..1
ok 3 - inner
ok 4 # SKIP needs bad
ok 5 # SKIP needs bad
"#;
    assert_eq!(output.succeeded().stdout, expected);
}

#[test]
fn a_generic_type_is_quoted_as_written() {
    let output = in_child(|| {
        subtest!("types", {
            throws_ok!(fail(vec![1_u8]), Vec<u8>);
        })
    });
    let stdout = &output.succeeded().stdout;
    assert_eq!(significant(stdout), ["ok 1 - throws_ok!(fail(vec![1_u8]), Vec<u8>)", "1..1"]);
}

#[test]
fn a_failing_run() {
    let line = line!() + 3;
    let output = in_child(|| {
        subtest!("outer", {
            dies_ok!(1, "dies");
            dies_ok!(boom());
        })
    });
    let expected = format!(
        "# Subtest: outer
not ok 1 - dies
# at {}:{line}:13
# dies_ok! failed: dies
#      code: 1
# expecting: an error or a panic
#     found: normal exit with 1
ok 2 - dies_ok!(boom())
# subtest! failed: outer
#     found: 1 of 2 tests failed
1..2
",
        file!()
    );
    assert_eq!(output.stdout, expected);
    output.prints_once(&["panicked at"]);
}

#[test]
fn a_block_that_dies_is_a_failed_test() {
    let output = in_child(|| {
        subtest!("dies", {
            lives_ok!(1);
            boom();
        })
    });
    assert_eq!(
        significant(&output.stdout),
        ["ok 1 - lives_ok!(1)", "not ok 2 - the block runs to its end", "1..2"]
    );
}

#[test]
fn an_empty_block_is_a_failed_test() {
    let output = in_child(|| subtest!("empty", tests = 0, {}));
    assert_eq!(significant(&output.stdout), ["not ok 1 - at least one test runs", "1..1"]);
}

#[test]
fn no_text_changes_what_a_reader_counts() {
    let text = "a\nok 99\rBail out! \\# TODO # SKIP\n1..9";
    let output = in_child(|| {
        subtest!("{text}", {
            lives_ok!(fail(text), "{text}");
            skip!("{text}");
            subtest!("{text}", { assert!(parse(text).is_ok(), "{text}") });
        })
    });
    let escaped = r"a\nok 99\rBail out! \\\# TODO \# SKIP\n1..9";
    let expected =
        ["not ok 1 - @", "ok 2 # SKIP @", "    not ok 1 - @", "    1..1", "not ok 3 - @", "1..3"];
    assert_eq!(significant(&output.stdout), expected.map(|line| line.replace('@', escaped)));
}

#[test]
fn a_subtest_inside_an_assertion_is_only_comments() {
    let output = in_child(|| {
        subtest!("outer", {
            dies_ok!(subtest!("meant to fail", { subtest!("deeper", { dies_ok!(1) }) }), "fails");
        })
    });
    let tap = output.succeeded().stdout;
    assert_eq!(significant(&tap), ["ok 1 - fails", "1..1"]);
    assert!(tap.contains("\n#     not ok 1 - deeper\n") && !tap.contains("\n "), "{tap}");
}

#[test]
fn a_closed_stdout_changes_no_verdict() {
    for (mode, code) in [("passes", 0), ("fails", 101)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_long-subtest"));
        let mut program =
            command.arg(mode).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        program.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = program.wait_with_output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{stderr}");
        assert_eq!(stderr.contains("1 of 2001 tests failed"), mode == "fails", "{stderr}");
        assert_eq!(stderr.is_empty(), mode == "passes", "{stderr}");
    }
}
