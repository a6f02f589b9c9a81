#![deny(unused_must_use)]

use test_exception::*;
use test_exception_tests::fixtures::*;

fn main() {
    let mut rows = [parse(BAD)].into_iter();
    lives_ok!(rows.next());
    lives_ok!(rows.as_slice().first());
    lives_ok!(rows.as_mut_slice().first_mut());
    lives_ok!(parse(GOOD)? == 2);
    subtest!("name", {
        lives_ok!(rows.next());
        lives_ok!(!BAD.is_empty());
    });

    // None of these is a verdict that is lost.
    let _row = lives_ok!(rows.next());
    assert!(lives_ok!(parse(GOOD)? != 2));
    let _: Option<u8> = lives_ok!("1".parse().ok());
    lives_ok!(BAD.find('{'));
    lives_ok!(BAD.is_empty());
    lives_ok!(!BAD.len());
}
