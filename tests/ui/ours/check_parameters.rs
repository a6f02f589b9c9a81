use test_exception::lives_and;

fn main() {
    lives_and!(parse(BAD), || true);
}
