use test_exception::throws_ok;

fn main() {
    throws_ok!(boom(), panic());
}
