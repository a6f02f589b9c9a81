//! One case for each compile error. `TRYBUILD=overwrite cargo test --test compile_errors` records them.

use std::process::Command;

/// The compiler whose wording the snapshots under `ui/compiler` hold.
const RECORDED_WITH: &str = "rustc 1.95.";

#[test]
fn errors_point_at_the_token_and_name_the_fix() {
    let cases = trybuild::TestCases::new();
    // The macros word these errors themselves.
    cases.compile_fail("ui/ours/*.rs");

    // The compiler adds notes of its own to these, and rewords them from release to release.
    let version = Command::new("rustc").arg("--version").output().expect("rustc runs").stdout;
    if version.starts_with(RECORDED_WITH.as_bytes()) {
        cases.compile_fail("ui/compiler/*.rs");
    } else {
        eprintln!("skipping ui/compiler, which is recorded with {RECORDED_WITH}x");
    }
}
