//! Checking that an assertion fails, with plain `catch_unwind`, so that no test trusts the crate to
//! check itself.

use std::panic::{catch_unwind, AssertUnwindSafe};

/// The report of an assertion that must fail, exactly as it was raised.
#[track_caller]
pub fn raw_report<T>(assertion: impl FnOnce() -> T) -> String {
    match catch_unwind(AssertUnwindSafe(assertion)) {
        Ok(_) => panic!("the assertion passed, but should have failed"),
        Err(payload) => *payload.downcast::<String>().expect("a report is a `String`"),
    }
}

/// The report without what varies: backtraces, directories, and line and column numbers.
#[track_caller]
pub fn report<T>(assertion: impl FnOnce() -> T) -> String {
    let mut in_backtrace = false;
    let raw = raw_report(assertion);
    let lines = raw.split('\n').filter(|line| {
        let continues = in_backtrace && line.starts_with("           ");
        in_backtrace = continues || line.trim_start().starts_with("backtrace: ");
        !in_backtrace
    });
    lines.map(without_position).collect::<Vec<String>>().join("\n")
}

fn without_position(line: &str) -> String {
    let Some((before, place)) = line.rsplit_once(' ') else { return line.to_owned() };
    match place.split_once(".rs:") {
        Some((path, _)) => {
            format!("{before} {}.rs", path.rsplit(['/', '\\']).next().unwrap_or(path))
        }
        None => line.to_owned(),
    }
}

/// Checks that `report` has `part`. The `code:` lines quote the test, and so would have it after any
/// failure. They count only for a part that asks for that label.
#[track_caller]
pub fn assert_says(report: &str, part: &str) {
    let counts = |line: &&str| part.contains("code: ") || !line.trim_start().starts_with("code: ");
    let said: String = report.split_inclusive('\n').filter(counts).collect();
    assert!(said.contains(part), "{part:?} is not in this report, apart from its code:\n{report}");
}

/// Checks that an assertion fails, with each of the given texts in its report.
#[macro_export]
macro_rules! fails {
    ($assertion:expr $(, $part:expr)+ $(,)?) => {{
        let report = $crate::assert_fails::report(|| $assertion);
        $($crate::assert_fails::assert_says(&report, $part);)+
    }};
}

/// Checks that an assertion fails with exactly this report, which starts on a new line.
#[macro_export]
macro_rules! reports {
    ($assertion:expr, $expected:expr $(,)?) => {{
        let report = format!("\n{}", $crate::assert_fails::report(|| $assertion));
        assert!(report == $expected, "the report is:{report}\n\nbut should be:{}", $expected);
    }};
}

/// Makes a test of each use of `fails!`.
#[macro_export]
macro_rules! failures {
    ($($name:ident: $assertion:expr => $($part:expr),+;)*) => {$(
        #[test]
        fn $name() {
            $crate::fails!($assertion, $($part),+);
        }
    )*};
}

#[test]
fn a_text_that_is_only_in_the_code_does_not_count() {
    let report = "lives_ok! failed\n     code: boom\n     died: panic: bang";
    assert_says(report, "bang");
    assert_says(report, "code: boom");
    assert!(catch_unwind(|| assert_says(report, "boom")).is_err());
}
