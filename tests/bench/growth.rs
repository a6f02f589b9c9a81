//! What ten times the work costs.

use std::env;
use std::process::{self, Command};

use test_exception::{dies_ok, exits_ok, subtest, throws_ok};
use test_exception_tests::scratch::dependency;

use crate::forms::tests;
use crate::project::{least, measure, Cost, Project};

/// The size of the smaller input, and the code: its start, the part that is repeated, and its end.
const SHAPES: [(&str, usize, [&str; 3]); 6] = [
    (
        "a `vec!` of 3,000 `f::<u8>(1)`",
        300,
        ["vec![f(0)?.count_ones() as u8,", "same::<u8>(1),", "]"],
    ),
    (r"a `vec!` of 3,000 `A \| B`", 300, ["vec![f(0)?.count_ones() as u8,", "A | B,", "]"]),
    ("a `vec!` of 3,000 `format!`", 300, ["vec![", r#"format!("{}", vec![A][0]),"#, "]"]),
    ("1,000 `?`", 100, ["{", "f(1)?;", "}"]),
    ("1,000 lines of set-up", 100, ["{", "assert!(A < B);", "f(1) }"]),
    ("a `json!` of 600 rows", 60, ["serde_json::json!([", r#"{"a": [A, B], "b": 1},"#, "f(1)?])"]),
];

pub fn table() {
    println!("| Ten times the work | Time | Peak memory |\n|---|---|---|");
    let project = Project::new("growth", &format!("{}\nserde_json = \"1\"", dependency(true)));
    let compile = |command: &str, file: String| {
        project.compile(command, &format!("use test_exception::*;\n{file}"))
    };
    row("compiling 10,000 assertions", 1000, &|count| {
        compile("build", tests(r#"throws_ok!(f(N), "text")"#, count, ["", ""]))
    });
    for (name, work, small) in [
        ("a `subtest!` of 100,000 rows, half of them failing", "--rows", 10_000),
        ("text missing from a message of 100 MB", "--bytes", 10_000_000),
        // Both sizes are too long to be searched for a hint, so that they do the same work.
        ("the same in 20 MB that are all short lines and traces", "--traces", 2_000_000),
        ("text found in 100 MB that the code of `exits_ok!` prints", "--output", 10_000_000),
    ] {
        // Not `current_exe`, which names a deleted file once cargo has relinked this program.
        let this = env::args().next().expect("a path");
        row(name, small, &|count| measure(Command::new(&this).args([work, &count.to_string()])));
    }

    println!("\n| `cargo check` of | Seconds | Growth | Seconds outside | Growth outside |");
    println!("|---|---|---|---|---|");
    for (name, small, [start, part, end]) in SHAPES {
        let [inside, outside] = ["dies_ok!", "drop"].map(|call| {
            let [small, large] = least(3, |index| {
                let code = format!("{start}{}{end}", part.repeat([small, small * 10][index]));
                compile(
                    "check",
                    format!("fn large() -> Result<(), E> {{ {call}({code}); Ok(()) }}"),
                )
            });
            format!("{:.1} | {:.1}", large.seconds, large.seconds / small.seconds)
        });
        println!("| {name} | {inside} | {outside} |");
    }
}

fn row(name: &str, small: usize, run: &dyn Fn(usize) -> Cost) {
    let [small, large] = least(3, |index| run([small, small * 10][index]));
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    println!("| {name} | {time:.1} | {memory:.1} |");
}

/// What the measured process does.
pub fn work(name: &str, count: usize) {
    if name == "--output" {
        let print = || (0..count / 1000).for_each(|_| println!("{}", "x".repeat(999)));
        return exits_ok!(
            {
                print();
                print!("end");
                process::exit(0)
            },
            code(0),
            stdout("end")
        );
    }
    let trace = "a \"b\"\n   0: app::load\n             at ./src/app.rs:1:2\n\nLocation:\n";
    let piece = if name == "--bytes" { "x" } else { trace };
    if name != "--rows" {
        dies_ok!(throws_ok!(Err(piece.repeat(count / piece.len())), "xy"));
        return;
    }
    dies_ok!(subtest!("rows", {
        for row in 0..count {
            throws_ok!(Err(row % 2), "1", "row {row}");
        }
    }));
}
