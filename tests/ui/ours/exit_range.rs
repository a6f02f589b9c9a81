use test_exception::exits_ok;

fn main() {
    exits_ok!(run(), code(..));
    exits_ok!(run(), code(0..));
    exits_ok!(run(), code(-1..256));
    exits_ok!(run(), code(2..2));
    exits_ok!(run(), code(78..=64));
}
