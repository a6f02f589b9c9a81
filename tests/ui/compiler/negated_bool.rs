use test_exception::*;
use test_exception_tests::fixtures::*;

fn main() {
    lives_ok!(!BAD.is_empty());
    lives_ok!(!parse(GOOD)?.is_null());
}
