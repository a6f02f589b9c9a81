use test_exception::subtest;

fn main() {
    subtest!("name", { skip!() });
}
