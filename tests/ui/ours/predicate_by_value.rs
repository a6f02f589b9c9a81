use test_exception::throws_ok;

fn main() {
    throws_ok!(parse(BAD), |e: serde_json::Error| e.is_eof());
}
