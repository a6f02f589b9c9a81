use test_exception::dies_ok;

fn main() {
    dies_ok!(async || boom());
}
