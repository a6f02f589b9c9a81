//! Compiling and running cases, in batches of one test to a line.
//!
//! rustc is called directly, with the libraries that `cargo test` has built already.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::Mutex;
use std::{env, fs, thread};

use serde_json::Value;
use test_exception_tests::child::run;
use test_exception_tests::scratch::ROOT;

use crate::case::Case;
use crate::model::predict;
use crate::tables::EDITIONS;

const BATCH: usize = 250;

/// The first line of each batch.
const IMPORTS: &str = "use {test_exception::*, test_exception_tests::generated::*};";

/// The crates that the tables name.
const CRATES: &str =
    "test_exception test_exception_tests anyhow assert2 eyre futures proptest quote serde_json tokio";

/// What went wrong, for each case that disagrees with the model.
pub type Disagreements = BTreeMap<Case, String>;

/// The case as one assertion.
pub fn source(case: Case) -> String {
    let (verdict, runs) = predict(&case.rows());
    let edition = case.rows().edition.kind;
    format!("/* {edition} */ verify({verdict:?}, {runs:?}, || {{ {} }});", case.program())
}

pub struct Runner {
    /// The arguments that tell rustc where the libraries are.
    libraries: Vec<String>,
    directory: PathBuf,
}

impl Runner {
    pub fn new(name: &str) -> Runner {
        let arguments = ["test", "--no-run", "--test", "generated", "--message-format=json"];
        let built = run(Command::new(env!("CARGO")).current_dir(ROOT).args(arguments)).succeeded();
        let (mut by_name, mut libraries) = (BTreeMap::new(), Vec::new());
        for message in built.stdout.lines().flat_map(serde_json::from_str::<Value>) {
            let Some(file) = message["filenames"][0].as_str() else { continue };
            let directory = Path::new(file).parent().expect("a file is in a directory");
            libraries.push(format!("-Ldependency={}", directory.display()));
            by_name.insert(message["target"]["name"].to_string().replace('"', ""), file.to_owned());
        }
        libraries.sort();
        libraries.dedup();
        libraries.extend(CRATES.split(' ').map(|one| format!("--extern={one}={}", by_name[one])));
        let directory = format!("{}/{name}-{}", env!("CARGO_TARGET_TMPDIR"), process::id());
        fs::create_dir_all(&directory).expect("`target` is writable");
        Runner { libraries, directory: directory.into() }
    }

    pub fn disagreements(&self, cases: &[Case]) -> Disagreements {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let (older, newer): (Vec<Case>, Vec<Case>) =
            cases.iter().partition(|case| case.rows().edition.kind == EDITIONS[0].1);
        let batches = Mutex::new(older.chunks(BATCH).chain(newer.chunks(BATCH)));
        let (next, all) = (|| batches.lock().unwrap().next(), Mutex::new(BTreeMap::new()));
        thread::scope(|scope| {
            for worker in 0..threads {
                let (next, all) = (&next, &all);
                scope.spawn(move || {
                    while let Some(batch) = next() {
                        let found = self.check_batch(&format!("batch{worker}"), batch);
                        all.lock().unwrap().extend(found);
                    }
                });
            }
        });
        all.into_inner().unwrap()
    }

    fn check_batch(&self, name: &str, cases: &[Case]) -> Disagreements {
        let mut found = Disagreements::new();
        // rustc stops at the first phase with an error, so each round may refuse more.
        while !self.compile(name, cases, &mut found) {}
        let program = || {
            let mut command = Command::new(self.directory.join(name));
            command.env("RUST_BACKTRACE", "0");
            command
        };
        let together = run(&mut program()).stdout;
        for (index, case) in cases.iter().enumerate() {
            if found.contains_key(case) || together.contains(&format!("case_{index} ... ok")) {
                continue;
            }
            // Alone, a case cannot be cut short by another that ends the process.
            let alone = run(program().args([&format!("case_{index}"), "--exact"]));
            if !alone.stdout.contains("ok. 1 passed") {
                let said =
                    alone.stdout.lines().find_map(|line| line.strip_prefix("disagreement: "));
                found.insert(*case, said.unwrap_or("it ends the process").to_owned());
            }
        }
        found
    }

    /// Compiles the cases that are not in `refused`. If that fails, it adds those with an error.
    fn compile(&self, name: &str, cases: &[Case], refused: &mut Disagreements) -> bool {
        let mut text = IMPORTS.to_owned();
        for (index, &case) in cases.iter().enumerate() {
            text.push('\n');
            if !refused.contains_key(&case) {
                text += &format!("#[test] fn case_{index}() {{ {} }}", source(case));
            }
        }
        let file = format!("{name}.rs");
        fs::write(self.directory.join(&file), text).expect("`target` is writable");
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.arg(format!("--edition={}", cases[0].rows().edition.kind));
        rustc.args(["--test", "--error-format=json", "-Awarnings"]);
        rustc.args(["-Cstrip=debuginfo", "-Ccodegen-units=1"]).args(&self.libraries);
        let output = run(rustc.arg(&file).current_dir(&self.directory));

        let known = refused.len();
        for error in output.stderr.lines().flat_map(serde_json::from_str::<Value>) {
            let mut spans = Vec::from_iter(error["spans"].as_array().into_iter().flatten());
            spans.retain(|_| error["level"] == "error");
            spans.sort_by_key(|span| span["is_primary"] != true);
            if let Some(line) = spans.into_iter().find_map(|span| line_in(&file, span)) {
                let problem = format!("it does not compile: {}", error["message"]);
                refused.entry(cases[line - 2]).or_insert(problem);
            }
        }
        let compiles = output.status.success();
        assert!(compiles || refused.len() > known, "no case is to blame:\n{}", output.stderr);
        compiles
    }
}

/// The line of `file` at which `span` is, or at which the macro that holds it was called.
fn line_in(file: &str, span: &Value) -> Option<usize> {
    if span["file_name"].as_str()? == file {
        return span["line_start"].as_u64()?.try_into().ok();
    }
    line_in(file, &span["expansion"]["span"])
}

impl Drop for Runner {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.directory);
    }
}
