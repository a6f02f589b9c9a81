//! Calling rustc directly, with the libraries that `cargo test` has built already.

use std::path::PathBuf;
use std::process::{self, Command};
use std::sync::Mutex;
use std::{env, fs, thread};

use serde_json::Value;
use test_exception_tests::child::run;
use test_exception_tests::scratch::{libraries, ROOT};

/// The crates that the tables name.
const CRATES: &str =
    "test_exception test_exception_tests anyhow assert2 eyre futures proptest quote serde_json tokio";

pub struct Compiler {
    /// The arguments that tell rustc where the libraries are.
    libraries: Vec<String>,
    directory: PathBuf,
}

/// An error or a warning about one line of a program.
pub struct Diagnostic {
    /// The number of the line, from 1.
    pub line: usize,
    pub is_error: bool,
    /// The code of an error, or the name of a lint.
    pub code: String,
    pub message: String,
}

impl Compiler {
    pub fn new(name: &str) -> Compiler {
        let mut build = Command::new(env!("CARGO"));
        build.current_dir(ROOT).args(["test", "--no-run", "--test", "generated"]);
        let libraries = libraries(&mut build, &Vec::from_iter(CRATES.split(' ')));
        let directory = format!("{}/{name}-{}", env!("CARGO_TARGET_TMPDIR"), process::id());
        fs::create_dir_all(&directory).expect("`target` is writable");
        Compiler { libraries, directory: directory.into() }
    }

    /// Builds the program `name`. It exists afterwards unless one of the diagnostics is an error.
    pub fn compile(&self, name: &str, source: &str, flags: &[&str]) -> Vec<Diagnostic> {
        let file = format!("{name}.rs");
        fs::write(self.directory.join(&file), source).expect("`target` is writable");
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args(["--error-format=json", "-Cstrip=debuginfo", "-Ccodegen-units=1"]).args(flags);
        let output = run(rustc.args(&self.libraries).arg(&file).current_dir(&self.directory));
        let messages = output.stderr.lines().flat_map(serde_json::from_str::<Value>);
        let found = Vec::from_iter(messages.filter_map(|message| Diagnostic::of(&file, &message)));
        let is_explained = output.status.success() || found.iter().any(|one| one.is_error);
        assert!(is_explained, "no line is to blame:\n{}", output.stderr);
        found
    }

    pub fn program(&self, name: &str) -> Command {
        let mut command = Command::new(self.directory.join(name));
        command.env("RUST_BACKTRACE", "0");
        command
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.directory);
    }
}

impl Diagnostic {
    fn of(file: &str, message: &Value) -> Option<Diagnostic> {
        let mut spans = Vec::from_iter(message["spans"].as_array()?);
        spans.sort_by_key(|span| span["is_primary"] != true);
        Some(Diagnostic {
            line: spans.into_iter().find_map(|span| line_in(file, span))?,
            is_error: message["level"] == "error",
            code: message["code"]["code"].as_str().unwrap_or_default().to_owned(),
            message: message["message"].as_str()?.to_owned(),
        })
    }
}

/// The line of `file` at which `span` is, or at which the macro that holds it was called.
fn line_in(file: &str, span: &Value) -> Option<usize> {
    if span["file_name"].as_str()? == file {
        return span["line_start"].as_u64()?.try_into().ok();
    }
    line_in(file, &span["expansion"]["span"])
}

/// Gives each batch to `check` on one of several threads, with a program name that is that thread's own.
pub fn in_parallel<'a, T: Sync + 'a, R: Send>(
    batches: impl Iterator<Item = &'a [T]> + Send,
    check: impl Fn(&str, &[T]) -> Vec<R> + Sync,
) -> Vec<R> {
    let (batches, all) = (Mutex::new(batches), Mutex::new(Vec::new()));
    let next = || batches.lock().unwrap().next();
    thread::scope(|scope| {
        for worker in 0..thread::available_parallelism().map_or(1, usize::from) {
            let (next, check, all) = (&next, &check, &all);
            scope.spawn(move || {
                while let Some(batch) = next() {
                    let found = check(&format!("batch{worker}"), batch);
                    all.lock().unwrap().extend(found);
                }
            });
        }
    });
    all.into_inner().unwrap()
}
