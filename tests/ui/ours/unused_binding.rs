use test_exception::throws_ok;

fn main() {
    for code in [404, 500] {
        throws_ok!(fail(Status(code)), Status(code));
    }
    throws_ok!(fail(Status(1)), Status(code) if want.code == 1);
    throws_ok!(fail(Status(1)), Status(code) if want.code() == other::code);
    throws_ok!(fail(Status(1)), Status(code) if [1].iter().any(|code| *code == 1));
    throws_ok!(fail(Status(1)), Status(code) if matches!(want.code, 1) && text == "{code}");
    throws_ok!(fail(Status(1)), Status(code) if format!("{codes} {{code}}") == "1");
    throws_ok!(fail(Status(1)), Status(code) if matches!(want()?.code, 1));
}
