use test_exception::{exits_ok, throws_ok};

fn main() {
    throws_ok!(load(), ConfigError && std::io::Error);
    throws_ok!(load(), Config::Range(n) if n > 1 && "range");
    throws_ok!(load(), |e| e.is_eof() && "line 3");
    throws_ok!(load(), "empty" || "blank");
    throws_ok!(load(), "empty" &&);
    exits_ok!(run(), code(2), stderr("usage" || "--help"));
}
