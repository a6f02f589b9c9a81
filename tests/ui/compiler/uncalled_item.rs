use test_exception::*;

fn main() {
    let mut calls = 0;
    let counters = [|| calls += 1];
    lives_ok!(counters[0]);
    let handlers = [|n: u8| n];
    lives_ok!(handlers[0]);
}
