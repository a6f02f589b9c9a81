use test_exception::throws_ok;

fn main() {
    throws_ok!(fail(Config::Empty), Config::Missing { key: "id".into() });
    throws_ok!(fail(Config::Empty), Config::Missing { key: String::from("id") });
}
