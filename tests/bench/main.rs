//! Measures the tables of `docs/performance.md`. Needs GNU `time`, and valgrind for `instructions`.
//!
//! With no argument it measures them all; otherwise `instructions`, `compile`, `clean`, `run` or `growth`.

mod forms;
mod growth;
mod instructions;
mod project;

use std::env;
use std::process::Command;

use project::{least, Project};
use test_exception_tests::scratch::{dependency, ROOT};

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [work, count] = &arguments[..] {
        if work.starts_with("--") {
            return growth::work(work, count.parse().expect("a count"));
        }
    }
    let tables: [(&str, fn()); 5] = [
        ("instructions", forms::instruction_table),
        ("compile", forms::table),
        ("clean", clean),
        ("run", run),
        ("growth", growth::table),
    ];
    for (name, table) in tables {
        if arguments.is_empty() || arguments.iter().any(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}

fn clean() {
    println!("| A clean build | Seconds | Against | Ratio |\n|---|---|---|---|");
    for (build, regex, peer, version) in
        [("with `regex`", true, "googletest", "0.14"), ("without it", false, "assert2", "0.4")]
    {
        let theirs = format!("{peer} = {version:?}");
        let both = [Project::new("ours", &dependency(regex)), Project::new("peer", &theirs)];
        let [this, other] = least(5, |index| both[index].build_clean()).map(|cost| cost.seconds);
        println!("| {build} | {this:.1} | {peer} {version} | {:.1} |", this / other);
    }
}

fn run() {
    println!("| A passing assertion | Microseconds | Over the plain line |\n|---|---|---|");
    for (work, name, backtrace) in [
        ("on the `Err` of malformed JSON", "json_error", "0"),
        ("the same, with a regex", "regex", "0"),
        ("on code that does nothing but fail", "free_error", "0"),
        ("on a panic", "panicking", "0"),
        ("the same, with `RUST_BACKTRACE=1`", "panicking", "1"),
    ] {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(ROOT).env("RUST_BACKTRACE", backtrace);
        command.args(["test", "-q", "-p", "test-exception-tests", "--bench", "passing", name]);
        let output = command.output().expect("cargo runs");
        let stdout = String::from_utf8_lossy(&output.stdout);
        let line =
            stdout.lines().find(|line| line.starts_with("measured")).expect("the benchmark runs");
        let times: Vec<f64> = line.split(' ').filter_map(|field| field.parse().ok()).collect();
        println!("| {work} | {:.1} | {:.1} |", times[0] / 1000.0, times[0] / times[1]);
    }
}
