use test_exception::{eval, lives_ok};

fn main() {
    let _: u8 = eval!("1".parse()).unwrap();
    let _: Vec<u8> = lives_ok!((0..2).collect());
}
