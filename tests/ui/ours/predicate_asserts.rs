use test_exception::throws_ok;

fn main() {
    throws_ok!(parse(BAD), |e| assert_eq!(e.line(), 2));
    throws_ok!(parse(BAD), |e: &serde_json::Error| {
        assert!(e.is_syntax());
        assert_eq!(e.line(), 2);
    });
}
