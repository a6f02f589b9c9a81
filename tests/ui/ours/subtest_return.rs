use test_exception::subtest;

fn main() {
    subtest!("name", { assert!(if BAD.is_empty() { return } else { true }) });
}
