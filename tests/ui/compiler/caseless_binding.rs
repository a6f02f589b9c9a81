use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Status};

fn 码() -> u16 {
    404
}

fn main() {
    throws_ok!(fail(Status(码())), Status(码));
}
