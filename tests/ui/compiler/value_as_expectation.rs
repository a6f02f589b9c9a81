use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Status};

fn main() {
    for (input, err) in [(1, Status(1))] {
        throws_ok!(fail(Status(input)), err);
    }
    let want: fn(&Status) -> bool = |e| e.0 == 1;
    throws_ok!(fail(Status(1)), want);
}
