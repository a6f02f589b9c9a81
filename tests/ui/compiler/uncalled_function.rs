use test_exception::lives_ok;
use test_exception_tests::fixtures::parse;

fn main() {
    lives_ok!(parse);
}
