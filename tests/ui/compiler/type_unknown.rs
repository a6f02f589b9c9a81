use test_exception::{dies_ok, eval, lives_ok};
use test_exception_tests::fixtures::{parse, BAD};


fn main() {
    let _: u8 = eval!("1".parse()).unwrap();
    let _: std::collections::HashSet<u8> = lives_ok!((0..2).collect());
    let absent = |result| {
        dies_ok!(result);
    };
    absent(parse(BAD));
}
