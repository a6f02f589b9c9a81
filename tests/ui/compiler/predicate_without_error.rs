use test_exception::throws_ok;
use test_exception_tests::fixtures::boom;

fn main() {
    throws_ok!(boom(), |e| e.to_string() == "boom");
}
