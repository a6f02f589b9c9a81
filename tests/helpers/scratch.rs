//! Throw-away crates that depend on this one, for builds with settings of their own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::child::run;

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

/// Runs a cargo command that builds, and gives the arguments with which rustc finds the named crates.
pub fn libraries(cargo: &mut Command, names: &[&str]) -> Vec<String> {
    let built = run(cargo.arg("--message-format=json")).succeeded();
    let (mut by_name, mut arguments) = (BTreeMap::new(), Vec::new());
    for message in built.stdout.lines().flat_map(serde_json::from_str::<Value>) {
        let Some(files) = message["filenames"].as_array() else { continue };
        let files = Vec::from_iter(files.iter().filter_map(Value::as_str).map(str::to_owned));
        let directories = files.iter().filter_map(|file| Path::new(file).parent());
        arguments.extend(directories.map(|path| format!("-Ldependency={}", path.display())));
        by_name.insert(message["target"]["name"].to_string().replace('"', ""), files);
    }
    arguments.sort();
    arguments.dedup();
    // Under `-Zembed-metadata=no`, a library's `.rlib` is of no use without its `.rmeta`.
    for &name in names {
        arguments.extend(by_name[name].iter().map(|file| format!("--extern={name}={file}")));
    }
    arguments
}
