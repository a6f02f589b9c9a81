//! Throw-away crates that depend on this one, for builds with settings of their own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub struct Scratch(pub PathBuf);

impl Scratch {
    /// `manifest` follows the line `[dependencies]`.
    pub fn new(directory: impl Into<PathBuf>, manifest: &str) -> Scratch {
        let scratch = Scratch(directory.into());
        let package = "[workspace]\n[package]\nname = \"subject\"\nedition = \"2021\"";
        scratch.write("Cargo.toml", &format!("{package}\n[dependencies]\n{manifest}\n"));
        fs::copy(Path::new(ROOT).join("Cargo.lock"), scratch.0.join("Cargo.lock")).unwrap();
        scratch
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.0.join(file);
        fs::create_dir_all(path.parent().expect("a directory")).expect("`target` is writable");
        fs::write(path, text).expect("`target` is writable");
    }

    pub fn cargo(&self) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&self.0).arg("--quiet").env_remove("CARGO_TARGET_DIR");
        command
    }
}

/// The line of a manifest that depends on this crate.
pub fn dependency(regex: bool) -> String {
    let path = format!("{ROOT}/core");
    format!("test-exception = {{ path = {path:?}, default-features = {regex} }}")
}
