//! trybuild builds with this package's features alone, so `regex` is off even in a workspace run.

#[test]
#[ignore = "it takes a build of its own; `.ci/slow` runs it"]
fn regex_names_its_feature() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
