use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Status};

fn main() {
    let token = "hunter2";
    throws_ok!(fail(Status(1)), Status(n) if n == 1 && !token);
    throws_ok!(fail(Status(1)), |e| e.0 == 1 && !token);
}
