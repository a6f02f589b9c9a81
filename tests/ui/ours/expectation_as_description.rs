use test_exception::{dies_ok, lives_ok};

fn main() {
    dies_ok!(boom(), regex("boom"));
    lives_ok!(parse(BAD), |v| v.is_null());
}
