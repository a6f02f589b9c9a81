use test_exception::throws_ok;

fn main() {
    throws_ok!(parse(BAD), _);
    throws_ok!(parse(BAD), Err(_));
    throws_ok!(parse(BAD), Err(e));
    throws_ok!(parse(BAD), Err(..));
    throws_ok!(parse(BAD), Status(1) | _);
    throws_ok!(parse(BAD), type _);
}
