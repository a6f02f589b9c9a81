use test_exception::throws_ok;

fn main() {
    for code in [404, 500] {
        throws_ok!(fail(Status(code)), Status(code));
    }
}
