use test_exception::exits_ok;

fn main() {
    exits_ok!(boom(), code(1), abort);
}
