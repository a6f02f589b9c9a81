use test_exception::{lives_and, throws_ok};
use test_exception_tests::fixtures::{parse, BAD};

fn main() {
    throws_ok!(parse(7), "expected value");
    lives_and!(parse(BAD)?.no_such_method());
}
