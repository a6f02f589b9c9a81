use test_exception::dies_ok;
use test_exception_tests::fixtures::number;

fn main() {
    let word = String::from("x");
    dies_ok!(number(&word)? + 1);
}
