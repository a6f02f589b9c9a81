use test_exception::{exits_ok, throws_ok};

fn main() {
    throws_ok!(load(), !ConfigError);
    throws_ok!(load(), !Config::Empty);
    throws_ok!(load(), !eq("denied"));
    throws_ok!(load(), !("a" && "b"));
    throws_ok!(load(), !"");
    exits_ok!(run(), code(2), stderr(!eq("secret")));
}
