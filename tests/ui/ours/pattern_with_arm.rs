use test_exception::throws_ok;

fn main() {
    throws_ok!(fail(Status(2)), err(Status(n) => assert!(*n > 1)));
    throws_ok!(fail(Status(2)), Status(_) && "status" => 1);
    throws_ok!(fail(Status(2)), Status(n) => 1);
}
