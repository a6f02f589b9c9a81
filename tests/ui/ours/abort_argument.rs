use test_exception::exits_ok;

fn main() {
    exits_ok!(run(), abort("out of memory"));
}
