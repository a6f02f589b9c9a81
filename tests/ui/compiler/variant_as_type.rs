use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Config};

fn main() {
    use Config::Empty;
    throws_ok!(fail(Empty), Empty);
}
