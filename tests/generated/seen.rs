//! Compiling and running programs that may not compile, to compare them with plain Rust.

use std::collections::BTreeSet;

use test_exception_tests::child::run;

use crate::compiler::Compiler;

/// The first line of each batch.
const PRELUDE: &str =
    "#![allow(dead_code, unused_imports, unused_macros, unused_mut, unused_variables)] \
                       use {test_exception::*, test_exception_tests::operands::*};";

/// What rustc has said of one program, and how that has ended.
#[derive(Clone, Debug, Default)]
pub struct Seen {
    pub error: Option<String>,
    pub lints: BTreeSet<String>,
    pub ending: String,
}

/// Each program is the body of a function, on one line.
pub fn compile_and_run(
    compiler: &Compiler,
    name: &str,
    edition: u16,
    programs: &[String],
) -> Vec<Seen> {
    let mut seen = vec![Seen::default(); programs.len()];
    // rustc stops at the first phase with an error, so each round may refuse more.
    while !compile(compiler, name, edition, programs, &mut seen) {}
    run_all(compiler, name, &mut seen);
    seen
}

/// Compiles the programs that have had no error so far, and tells whether none has one now.
fn compile(
    compiler: &Compiler,
    name: &str,
    edition: u16,
    programs: &[String],
    seen: &mut [Seen],
) -> bool {
    let (mut text, mut cases) = (PRELUDE.to_owned(), String::new());
    for (index, program) in programs.iter().enumerate() {
        text.push('\n');
        if seen[index].error.is_none() {
            text += &format!("fn case_{index}() {{ {program} }}");
            cases += &format!("({index}, case_{index}),");
        }
    }
    text += &format!("\nfn main() {{ run_cases(&[{cases}]) }}");
    let found =
        compiler.compile(name, &text, &[&format!("--edition={edition}"), "--cap-lints=warn"]);
    for diagnostic in &found {
        let seen = &mut seen[diagnostic.line - 2];
        if diagnostic.is_error {
            seen.error.get_or_insert(format!("{}: {}", diagnostic.code, diagnostic.message));
        } else {
            seen.lints.insert(diagnostic.code.clone());
        }
    }
    !found.iter().any(|diagnostic| diagnostic.is_error)
}

/// Runs the program again after each case that ends the process.
fn run_all(compiler: &Compiler, name: &str, seen: &mut [Seen]) {
    let mut next = 0;
    loop {
        let output = run(compiler.program(name).arg(next.to_string()));
        for (number, ending) in output.stdout.lines().filter_map(|line| line.split_once(' ')) {
            let index: usize = number.parse().expect("a number");
            seen[index].ending = ending.replace("begins", "the end of the process");
            next = index + 1;
        }
        if output.status.success() {
            return;
        }
    }
}
