use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Config};

fn main() {
    throws_ok!(fail(Config::Empty), Err(Empty));
}
