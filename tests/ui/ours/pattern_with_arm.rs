use test_exception::throws_ok;

fn main() {
    throws_ok!(fail(Status(2)), Status(n) => assert!(n > 1));
    throws_ok!(fail(Status(2)), err(Status(n) if n > 0 => { assert_eq!(n, 2); }), "described");
}
