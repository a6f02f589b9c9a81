//! Throw-away crates under `target/bench`, and the cost of building them.

use std::process::{Command, Stdio};

use test_exception_tests::scratch::{Scratch, ROOT};

const CODE_UNDER_TEST: &str = r#"
use std::{fmt, future::Future, pin::Pin};
#[derive(Debug, PartialEq)]
pub enum E { A(u32), B }
impl std::error::Error for E {}
impl fmt::Display for E {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { f.write_str("text") }
}
pub fn f(n: u32) -> Result<u32, E> { Err(E::A(n)) }
pub fn crash(n: u32) -> u32 { panic!("text {n}") }
pub async fn later(n: u32) -> Result<u32, E> { f(n) }
pub fn run(_: Pin<&mut dyn Future<Output = ()>>) {}
pub fn same<T>(value: T) -> T { value }
pub const A: u8 = 1;
pub const B: u8 = 2;
"#;

/// CPU time, user and system, and the peak memory of the largest process.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Project(pub Scratch);

impl Project {
    pub fn new(name: &str, dependencies: &str) -> Project {
        let scratch = Scratch::new(format!("{ROOT}/target/bench/{name}"), dependencies);
        scratch.write("src/lib.rs", CODE_UNDER_TEST);
        measure(scratch.cargo().arg("build"));
        Project(scratch)
    }

    pub fn build_clean(&self) -> Cost {
        measure(self.0.cargo().arg("clean"));
        measure(self.0.cargo().arg("build"))
    }

    /// `command` is `build` or `check`.
    pub fn compile(&self, command: &str, tests: &str) -> Cost {
        self.0.write("tests/checks.rs", &test_file(tests));
        measure(self.0.cargo().args([command, "--test", "checks"]))
    }
}

pub fn test_file(tests: &str) -> String {
    format!("#![allow(unused)]\n#![recursion_limit = \"4096\"]\nuse subject::*;\n{tests}")
}

/// Runs them in turn, and gives the least cost of each. Other work on a machine only ever adds.
pub fn least<const N: usize>(rounds: usize, mut run: impl FnMut(usize) -> Cost) -> [Cost; N] {
    let mut least = [Cost { seconds: f64::MAX, megabytes: 0.0 }; N];
    for index in (0..N).cycle().take(rounds * N) {
        let cost = run(index);
        if cost.seconds < least[index].seconds {
            least[index] = cost;
        }
    }
    least
}

pub fn measure(command: &Command) -> Cost {
    let mut timed = Command::new("time");
    timed.args(["-f", "%U %S %M"]).arg(command.get_program()).args(command.get_args());
    timed.current_dir(command.get_current_dir().unwrap_or(".".as_ref()));
    timed.env("CARGO_INCREMENTAL", "0").env("RUST_BACKTRACE", "0").env_remove("CARGO_TARGET_DIR");
    let output = timed.stdout(Stdio::null()).output().expect("GNU `time` is installed");
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed:\n{stderr}");
    let fields: Vec<f64> = stderr
        .lines()
        .last()
        .unwrap_or("")
        .split(' ')
        .filter_map(|field| field.parse().ok())
        .collect();
    Cost { seconds: fields[0] + fields[1], megabytes: fields[2] / 1024.0 }
}
