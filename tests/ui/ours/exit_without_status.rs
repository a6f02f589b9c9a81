use test_exception::exits_ok;

fn main() {
    exits_ok!(boom(), stderr("boom"));
}
