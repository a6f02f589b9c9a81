use test_exception::throws_ok;

fn main() {
    throws_ok!(fail(Config::Empty), Config::Missing { key: "id".into() });
    throws_ok!(fail(Config::Empty), Config::Missing { key: String::from("id") });
    throws_ok!(fail(Config::Empty), Config::Missing { key: format!("id") });
    throws_ok!(fail(Status(2)), Status(1 + 1));
}
