use test_exception::throws_ok;

fn main() {
    throws_ok!(boom(), err(panic("boom")));
}
