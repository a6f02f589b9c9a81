//! Throw-away crates under `target/bench`, and the cost of building them.

use std::fs;
use std::process::{Command, Stdio};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const CODE_UNDER_TEST: &str = r#"
#[derive(Debug)]
pub struct Invalid(u32);
impl std::error::Error for Invalid {}
impl std::fmt::Display for Invalid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { write!(f, "bad {}", self.0) }
}
pub fn refuse(n: u32) -> Result<u32, Invalid> { Err(Invalid(n)) }
pub fn crash(n: u32) -> u32 { panic!("bad {n}") }
"#;

#[derive(Clone, Copy)]
pub enum Style {
    Macros,
    ByHand,
}

impl Style {
    /// The `n`th check, without its closing parenthesis.
    fn check(self, n: usize) -> String {
        let message = match (self, n % 2) {
            (Style::Macros, 0) => return format!(r#"throws_ok!(refuse({n}), "bad {n}""#),
            (Style::Macros, _) => return format!(r#"throws_ok!(crash({n}), "bad {n}""#),
            (Style::ByHand, 0) => format!("refuse({n}).unwrap_err().to_string()"),
            (Style::ByHand, _) => format!(
                "std::panic::catch_unwind(|| crash({n})).unwrap_err().downcast_ref::<String>().unwrap()"
            ),
        };
        format!(r#"assert!({message}.contains("bad {n}")"#)
    }
}

/// CPU time, user and system, and the peak memory of the largest process.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Project(String);

impl Project {
    pub fn new(name: &str, dependency: &str) -> Project {
        let project = Project(format!("{ROOT}/target/bench/{name}"));
        let package = "name = \"subject\"\nedition = \"2021\"";
        project.write(
            "Cargo.toml",
            &format!("[workspace]\n[package]\n{package}\n[dependencies]\n{dependency}\n"),
        );
        project.write("src/lib.rs", CODE_UNDER_TEST);
        measure(cargo(&project.0).arg("build"));
        project
    }

    pub fn build_clean(&self) -> Cost {
        measure(cargo(&self.0).arg("clean"));
        measure(cargo(&self.0).arg("build"))
    }

    /// Compiles and links one test file, whose checks are half for an `Err` and half for a panic.
    /// `extra` follows the arguments of each.
    pub fn compile_assertions(
        &self,
        style: Style,
        count: usize,
        per_test: usize,
        extra: &str,
    ) -> Cost {
        let mut source = String::from("use subject::{crash, refuse};\n");
        if let Style::Macros = style {
            source += "use test_exception::throws_ok;\n";
        }
        for first in (0..count).step_by(per_test) {
            source += &format!("#[test]\nfn from_{first}() {{\n");
            for n in first..first + per_test {
                source += &format!("{}{extra});\n", style.check(n));
            }
            source += "}\n";
        }
        self.write("tests/checks.rs", &source);
        measure(cargo(&self.0).args(["build", "--test", "checks"]))
    }

    fn write(&self, file: &str, text: &str) {
        let path = std::path::Path::new(&self.0).join(file);
        fs::create_dir_all(path.parent().expect("a directory")).expect("`target` is writable");
        fs::write(path, text).expect("`target` is writable");
    }
}

pub fn cargo(directory: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).arg("--quiet");
    command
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
