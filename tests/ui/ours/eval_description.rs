use test_exception::eval;

fn main() {
    let _ = eval!(boom(), "described");
}
