//! Measures the tables of `docs/performance.md`. Needs GNU `time`.
//!
//! With no argument it measures them all; otherwise `compile`, `clean`, `run` or `growth`.

mod project;

use std::env;
use std::process::Command;

use project::{cargo, measure, Cost, Project, Style, ROOT};
use test_exception::{dies_ok, subtest, throws_ok};

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["--rows", count] => return rows(count.parse().expect("a count")),
        ["--bytes", count] => return bytes(count.parse().expect("a count")),
        _ => {}
    }
    println!("| Work | Measured | Against | Ratio |\n|---|---|---|---|");
    let sections: [(&str, fn()); 4] =
        [("compile", compile), ("clean", clean), ("run", run), ("growth", growth)];
    for (name, section) in sections {
        if arguments.is_empty() || arguments.iter().any(|wanted| wanted == name) {
            section();
        }
    }
}

fn row(work: &str, measured: f64, against: f64, unit: &str) {
    println!("| {work} | {measured:.2} {unit} | {against:.2} {unit} | {:.2} |", measured / against);
}

/// Runs the two in turn several times, and gives the pair whose ratio is the median. A machine's
/// speed drifts, so only runs that are next to each other can be compared.
fn median(runs: usize, first: &dyn Fn() -> Cost, second: &dyn Fn() -> Cost) -> (Cost, Cost) {
    let mut pairs: Vec<(Cost, Cost)> = (0..runs).map(|_| (first(), second())).collect();
    let ratio = |pair: &(Cost, Cost)| pair.0.seconds / pair.1.seconds;
    pairs.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    pairs[runs / 2]
}

fn ours(features: &str) -> String {
    format!("test-exception = {{ path = {:?}{features} }}", format!("{ROOT}/core"))
}

fn compile() {
    let project = Project::new("assertions", &ours(""));
    for (per_test, extra, shape) in [
        (10, "", "10 to a test"),
        (1, "", "1 to a test"),
        (1000, "", "all in one test"),
        (10, r#", "described""#, "10 to a test, with a description"),
        (10, r#", "row {}", line!()"#, "10 to a test, with a formatted description"),
    ] {
        let build = |style: Style| project.compile_assertions(style, 1000, per_test, extra);
        let (macros, by_hand) = median(11, &|| build(Style::Macros), &|| build(Style::ByHand));
        row(
            &format!("compiling 1,000 `throws_ok!`, {shape}"),
            macros.seconds,
            by_hand.seconds,
            "s",
        );
    }
}

fn clean() {
    for (work, features, peer) in [
        ("a clean build, against googletest", "", r#"googletest = "0.14""#),
        (
            "a clean build without `regex`, against assert2",
            ", default-features = false",
            r#"assert2 = "0.4""#,
        ),
    ] {
        let (this, other) = (Project::new("ours", &ours(features)), Project::new("peer", peer));
        let (this, other) = median(5, &|| this.build_clean(), &|| other.build_clean());
        row(work, this.seconds, other.seconds, "s");
    }
}

fn run() {
    for (work, name, backtrace) in [
        ("a passing `Err` assertion, on malformed JSON", "json_error", "0"),
        ("the same, on code that does nothing but fail", "free_error", "0"),
        ("a passing panic assertion", "panicking", "0"),
        ("the same with `RUST_BACKTRACE=1`", "panicking", "1"),
        ("a passing regex assertion in a loop", "regex", "0"),
    ] {
        let mut command = cargo(ROOT);
        command.args(["test", "-p", "test-exception-tests", "--bench", "passing", name]);
        let output = command.env("RUST_BACKTRACE", backtrace).output().expect("cargo runs");
        let stdout = String::from_utf8_lossy(&output.stdout);
        let line =
            stdout.lines().find(|line| line.starts_with("measured")).expect("the benchmark runs");
        let times: Vec<f64> = line.split(' ').filter_map(|field| field.parse().ok()).collect();
        row(work, times[0] / 1000.0, times[1] / 1000.0, "µs");
    }
}

fn growth() {
    let both = |work: &str, (large, small): (Cost, Cost)| {
        row(&format!("{work}: time"), large.seconds, small.seconds, "s");
        row(&format!("{work}: peak memory"), large.megabytes, small.megabytes, "MB");
    };
    let project = Project::new("assertions", &ours(""));
    let build = |count: usize| project.compile_assertions(Style::Macros, count, 10, "");
    both(
        "compiling 10,000 assertions, against 1,000",
        median(3, &|| build(10_000), &|| build(1000)),
    );

    // Not `current_exe`, which names a deleted file once `run` has made cargo relink this program.
    let this = |flag: &str, count: &str| {
        measure(Command::new(env::args().next().expect("a path")).args([flag, count]))
    };
    both(
        "a `subtest!` of 100,000 rows, against 10,000",
        median(3, &|| this("--rows", "100000"), &|| this("--rows", "10000")),
    );
    both(
        "missing in a message of 100 MB, against 10 MB",
        median(3, &|| this("--bytes", "100000000"), &|| this("--bytes", "10000000")),
    );
}

/// A table in which every other row fails.
fn rows(count: usize) {
    dies_ok!(subtest!("rows", {
        for row in 0..count {
            throws_ok!(Err(row % 2), "1", "row {row}");
        }
    }));
}

/// Searches a whole message in vain, and renders the report.
fn bytes(count: usize) {
    dies_ok!(throws_ok!(Err("x".repeat(count)), "xy"));
}
