//! trybuild builds with this package's features alone, so `regex` is off even in a workspace run.

#[test]
fn regex_names_its_feature() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
