//! `eval!` catches a death in any step, and only an assertion is its set-up.

use test_exception::{eval, lives_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::boom;

use super::withdraw;

#[rustfmt::skip]
#[test]
fn a_death_in_any_step_is_caught() {
    let two = 2;
    assert_eq!(eval!({ withdraw(5)?; withdraw(1) }).unwrap_err().message(), "overdrawn");
    assert_eq!(eval!({ assert!(two == 2); boom(); 1 }).unwrap_err().message(), "boom");
    assert_eq!(eval!(withdraw(withdraw(5)?)).unwrap_err().message(), "overdrawn");
    assert!(eval!(if boom() > 0 { boom(); }).is_err());
    assert!(eval!({ withdraw(1)?; assert!(two == 1) }).is_err());
}

#[rustfmt::skip]
#[test]
fn an_earlier_assertion_fails_the_test() {
    let two = 2;
    fails!(eval!({ assert_eq!(two, 1); withdraw(1) }), "the set-up died", "left: 2");
    fails!(eval!({ assert!(withdraw(5)? > 0); withdraw(1) }), "the set-up died");
    fails!(eval!({ for n in 0..two { assert!(n < 1) } withdraw(1) }), "the set-up died");
    fails!(eval!({ let n = lives_ok!(withdraw(5)); withdraw(n) }), "the set-up died");
    fails!(eval!(withdraw(lives_ok!(withdraw(5)))), "the set-up died");
}
