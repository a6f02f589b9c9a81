use test_exception::exits_ok;

fn main() {
    let code = 2_u8;
    exits_ok!(std::process::exit(2), code(code));
}
