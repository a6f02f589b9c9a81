use test_exception::subtest;

fn main() {
    subtest!({ assert!(true) });
    subtest!("no block");
}
