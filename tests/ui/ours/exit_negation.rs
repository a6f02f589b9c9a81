use test_exception::*;

fn main() {
    exits_ok!(std::process::exit(1), code(!0));
}
