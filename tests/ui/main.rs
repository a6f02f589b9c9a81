//! One case for each compile error. `TRYBUILD=overwrite cargo test --test compile_errors` records them.

use std::fs;
use std::path::{Path, PathBuf};

use test_exception_tests::child::run;
use test_exception_tests::scratch::{dependency, Scratch, ROOT};

#[test]
fn the_errors_that_the_macros_word_themselves() {
    trybuild::TestCases::new().compile_fail("ours/*.rs");
}

/// The workflow names this release too.
#[rustversion::attr(not(stable(1.95)), ignore = "rustc's wording is recorded with Rust 1.95")]
#[test]
fn the_errors_that_the_compiler_words() {
    trybuild::TestCases::new().compile_fail("compiler/*.rs");
}

/// Whatever its words, every compiler must refuse the lines that the recorded one refused.
#[rustversion::attr(stable(1.95), ignore = "the test above has checked those lines")]
#[test]
fn every_compiler_refuses_the_same_lines() {
    let cases = fs::read_dir("compiler").unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<PathBuf> = cases.filter(|path| path.extension().unwrap() == "rs").collect();
    let fixtures = format!("test-exception-tests = {{ path = {:?} }}", format!("{ROOT}/tests"));
    let scratch = Scratch::new(
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("refused"),
        &format!("{}\n{fixtures}", dependency(true)),
    );
    let _ = fs::remove_dir_all(scratch.0.join("src"));
    for case in &cases {
        scratch.write(&format!("src/bin/{}", name(case)), &fs::read_to_string(case).unwrap());
    }
    let errors =
        run(scratch.cargo().args(["check", "--keep-going", "--message-format=short"])).stderr;
    for case in &cases {
        let lines = refused_lines(&fs::read_to_string(case.with_extension("stderr")).unwrap());
        assert!(!lines.is_empty(), "{case:?} has no recorded error");
        for line in lines {
            let place = format!("src/bin/{}:{line}:", name(case));
            let is_refusal = |text: &str| {
                text.replace('\\', "/").starts_with(&place) && text.contains(": error")
            };
            assert!(errors.lines().any(is_refusal), "no error at {place} in:\n{errors}");
        }
    }
}

fn name(case: &Path) -> &str {
    case.file_name().unwrap().to_str().unwrap()
}

/// The line number in the ` --> file:line:column` under each error.
fn refused_lines(recorded: &str) -> Vec<u32> {
    let places = recorded.lines().zip(recorded.lines().skip(1));
    let places = places.filter(|(heading, _)| heading.starts_with("error"));
    places.filter_map(|(_, place)| place.rsplit(':').nth(1)?.parse().ok()).collect()
}
