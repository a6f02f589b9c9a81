use test_exception::throws_ok;

fn main() {
    throws_ok!(parse(BAD), || true);
    throws_ok!(parse(BAD), async |e| e.is_eof());
}
