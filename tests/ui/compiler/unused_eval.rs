use test_exception::eval;
use test_exception_tests::fixtures::boom;

fn main() {
    #![deny(unused_must_use)]
    eval!(boom());
}
