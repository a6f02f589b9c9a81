//! Compiling and running cases, in batches of one test to a line.

use std::collections::BTreeMap;

use test_exception_tests::child::run;

use crate::case::Case;
use crate::compiler::{in_parallel, Compiler};
use crate::model::predict;
use crate::tables::EDITIONS;

const BATCH: usize = 250;

/// The first line of each batch.
const IMPORTS: &str = "use {test_exception::*, test_exception_tests::generated::*};";

/// What went wrong, for each case that disagrees with the model.
pub type Disagreements = BTreeMap<Case, String>;

/// The case as one assertion.
pub fn source(case: Case) -> String {
    let (verdict, runs) = predict(&case.rows());
    let edition = case.rows().edition.kind;
    format!("/* {edition} */ verify({verdict:?}, {runs:?}, || {{ {} }});", case.program())
}

pub fn disagreements(compiler: &Compiler, cases: &[Case]) -> Disagreements {
    let (older, newer): (Vec<Case>, Vec<Case>) =
        cases.iter().partition(|case| case.rows().edition.kind == EDITIONS[0].1);
    let batches = older.chunks(BATCH).chain(newer.chunks(BATCH));
    let check = |name: &str, batch: &[Case]| Vec::from_iter(check_batch(compiler, name, batch));
    in_parallel(batches, check).into_iter().collect()
}

fn check_batch(compiler: &Compiler, name: &str, cases: &[Case]) -> Disagreements {
    let mut found = Disagreements::new();
    // rustc stops at the first phase with an error, so each round may refuse more.
    while !compile(compiler, name, cases, &mut found) {}
    let together = run(&mut compiler.program(name)).stdout;
    for (index, case) in cases.iter().enumerate() {
        if found.contains_key(case) || together.contains(&format!("case_{index} ... ok")) {
            continue;
        }
        // Alone, a case cannot be cut short by another that ends the process.
        let alone = run(compiler.program(name).args([&format!("case_{index}"), "--exact"]));
        if !alone.stdout.contains("ok. 1 passed") {
            let said = alone.stdout.lines().find_map(|line| line.strip_prefix("disagreement: "));
            found.insert(*case, said.unwrap_or("it ends the process").to_owned());
        }
    }
    found
}

/// Compiles the cases that are not in `refused`. If that fails, it adds those with an error.
fn compile(compiler: &Compiler, name: &str, cases: &[Case], refused: &mut Disagreements) -> bool {
    let mut text = IMPORTS.to_owned();
    for (index, &case) in cases.iter().enumerate() {
        text.push('\n');
        if !refused.contains_key(&case) {
            text += &format!("#[test] fn case_{index}() {{ {} }}", source(case));
        }
    }
    let edition = format!("--edition={}", cases[0].rows().edition.kind);
    let mut errors = compiler.compile(name, &text, &[&edition, "--test", "-Awarnings"]);
    errors.retain(|diagnostic| diagnostic.is_error);
    for error in &errors {
        let problem = format!("it does not compile: {}", error.message);
        refused.entry(cases[error.line - 2]).or_insert(problem);
    }
    errors.is_empty()
}
