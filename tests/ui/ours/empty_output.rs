use test_exception::exits_ok;

fn main() {
    exits_ok!(run(), code(0), stdout(""));
    exits_ok!(run(), code(0), stderr(regex(".*")));
}
