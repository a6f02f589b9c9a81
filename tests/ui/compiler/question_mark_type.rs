use test_exception::dies_ok;
use test_exception_tests::fixtures::boom;

fn main() {
    dies_ok!(boom()?);
}
