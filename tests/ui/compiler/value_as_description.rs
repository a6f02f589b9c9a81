use test_exception::dies_ok;
use test_exception_tests::fixtures::{fail, Config};

fn main() {
    dies_ok!(fail(Config::Empty), Config::Empty);
}
