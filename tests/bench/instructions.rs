//! Counting the instructions that rustc runs, with valgrind's cachegrind. Unlike a time, the count shows
//! a change of one percent.

use std::process::{self, Command};
use std::thread;

use test_exception_tests::child::run;
use test_exception_tests::scratch::libraries;

use crate::project::{test_file, Project};

pub struct Counter {
    project: Project,
    /// The compiler itself. valgrind would not follow rustup's proxy to it.
    rustc: String,
    libraries: Vec<String>,
}

impl Counter {
    pub fn new(project: Project) -> Counter {
        if Command::new("valgrind").arg("--version").output().is_err() {
            eprintln!("counting instructions needs valgrind, which is not on your PATH");
            process::exit(2);
        }
        let sysroot = run(Command::new("rustc").args(["--print", "sysroot"])).succeeded().stdout;
        let mut build = project.0.cargo();
        build.arg("build").env("CARGO_INCREMENTAL", "0");
        let libraries = libraries(&mut build, &["subject", "test_exception", "assert2", "regex"]);
        Counter { project, rustc: format!("{}/bin/rustc", sysroot.trim_end()), libraries }
    }

    /// How many more instructions the second test file takes than the first.
    pub fn difference(&self, first: &str, second: &str) -> f64 {
        thread::scope(|scope| {
            let fewer = scope.spawn(|| self.count("first.rs", first));
            self.count("second.rs", second) - fewer.join().expect("rustc has run")
        })
    }

    fn count(&self, file: &str, tests: &str) -> f64 {
        self.project.0.write(file, &test_file(tests));
        let mut command = Command::new("valgrind");
        command.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]);
        command.args([&self.rustc, file, "--edition=2021", "--test", "--emit=obj"]);
        command.args(["-Cdebuginfo=2", "-Ccodegen-units=1"]).args(&self.libraries);
        let summary = run(command.current_dir(&self.project.0 .0)).succeeded().stderr;
        let total = summary.lines().find_map(|line| line.split_once("refs:")).expect("a summary").1;
        total.trim().replace(',', "").parse().expect("a number")
    }
}
