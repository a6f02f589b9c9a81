use test_exception::throws_ok;

fn main() {
    throws_ok!(boom(), regex(""));
    throws_ok!(boom(), regex("a*"));
    throws_ok!(boom(), regex("x|"));
    throws_ok!(boom(), regex("^(boom)?"));
    throws_ok!(boom(), regex(".*$"));
    throws_ok!(boom(), regex("(a?b?)+"));
}
