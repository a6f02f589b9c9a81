//! After a thread's first assertion, nothing is allocated before synchronous code runs. A guard
//! allocates nothing either.

use std::alloc::System;
use std::collections::TryReserveError;

use cap::Cap;
use test_exception::{dies_ok, eval, lives_and, lives_ok, subtest, throws_ok};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Any allocation between this and `reserve` aborts the test.
fn exhaust_memory() {
    ALLOCATOR.set_limit(ALLOCATOR.allocated()).expect("the limit is what is in use");
}

fn reserve(bytes: &mut Vec<u8>) -> Result<(), TryReserveError> {
    let result = bytes.try_reserve(64);
    ALLOCATOR.set_limit(usize::MAX).expect("there is no limit");
    result
}

fn nested(depth: usize, bytes: &mut Vec<u8>) {
    exhaust_memory();
    throws_ok!(reserve(bytes), "allocation failed");
    if depth > 0 {
        lives_ok!(nested(depth - 1, bytes));
    }
}

fn main() {
    // nextest lists the tests of every target before it runs them.
    let has_flag = |flag: &str| std::env::args().any(|argument| argument == flag);
    if has_flag("--list") {
        return print!("{}", if has_flag("--ignored") { "" } else { "allocation: test\n" });
    }
    let mut bytes = Vec::new();
    lives_ok!(());

    nested(10, &mut bytes);
    exhaust_memory();
    dies_ok!({
        assert!(bytes.is_empty());
        reserve(&mut bytes)?
    });
    let by_name = || reserve(&mut bytes);
    exhaust_memory();
    dies_ok!(by_name);
    exhaust_memory();
    assert!(eval!(reserve(&mut bytes)).is_err());
    exhaust_memory();
    lives_and!(reserve(&mut bytes).is_err());
    let exhausted = || {
        exhaust_memory();
        true
    };
    throws_ok!(
        Err::<(), _>((7_u8, 0_usize)),
        (n, at) if exhausted() && n == 7 && u8::pow(n, 1) == [7][at] && reserve(&mut bytes).is_err()
    );
    subtest!("allocation", {
        exhaust_memory();
        throws_ok!(reserve(&mut bytes), TryReserveError, "with {} bytes", bytes.len());
        exhaust_memory();
        assert!(reserve(&mut bytes).is_err(), "described");
    });
}
