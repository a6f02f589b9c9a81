//! An assertion in the code is a precondition if something else would run after it.

use std::panic::catch_unwind;
use std::sync::Mutex;
use std::thread::spawn;

use proptest::prelude::{prop_assert, prop_assert_eq, TestCaseError};
use test_exception::{dies_ok, eval, lives_and, lives_ok, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, number};

fn withdraw(amount: u8) -> u8 {
    panic!("overdrawn by {amount}")
}

fn overdrawn_account() -> Result<u8, &'static str> {
    fail("no database")
}

macro_rules! set_up_fails {
    ($($code:expr;)*) => {$(
        fails!(dies_ok!($code), "precondition");
        fails!(throws_ok!($code, panic(..)), "precondition");
        fails!(eval!($code), "precondition");
    )*};
}

#[rustfmt::skip]
#[test]
fn set_up_in_any_inner_block() {
    let (rows, two) = ([7, 8], 2);
    set_up_fails! {
        for n in rows { assert_eq!(n, 7); number("1")?; };
        { let mut n = 7; while n < 9 { assert_eq!(n, 7); n += 1 } };
        loop { assert_eq!(two, 1); if withdraw(1) > 0 { break } };
        if two == 2 { assert_eq!(two, 1); withdraw(1) } else { 0 };
        if two == 1 { 0 } else if two == 2 { assert_eq!(two, 1); withdraw(1) } else { 0 };
        match two { 2 => { assert_eq!(two, 1); withdraw(1) } _ => 0 };
        { number("1")?; { assert_eq!(two, 1); withdraw(1) } };
        { assert_eq!(two, 2); for n in rows { assert_eq!(n, 7); number("1")?; } };
        { let _last = { assert_eq!(two, 1); withdraw(1) }; };
        { if two == 2 { assert_eq!(two, 1) } withdraw(1) };
        { let check = |n: u8| assert_eq!(n, 7); for n in rows { check(n); number("1")?; } };
        return { assert_eq!(two, 1); withdraw(1) };
    }
    fails!(block_on(async { dies_ok!(async { assert_eq!(two, 1); boom() }.await) }), "precondition");
}

#[rustfmt::skip]
#[test]
fn set_up_as_an_argument_a_receiver_or_a_condition() {
    let two = 2;
    set_up_fails! {
        withdraw(lives_ok!(overdrawn_account()));
        lives_ok!(overdrawn_account()).pow(99);
        [1][usize::from(lives_ok!(overdrawn_account()))];
        1 / lives_ok!(overdrawn_account());
        withdraw({ assert_eq!(two, 1); 1 });
        if lives_ok!(overdrawn_account()) > 0 { boom(); };
        match lives_ok!(overdrawn_account()) { 0 => 0, n => withdraw(n) };
        match two { n if n == lives_ok!(overdrawn_account()) => withdraw(n), _ => 0 };
        for n in 0..lives_ok!(overdrawn_account()) { withdraw(n); };
        { let Some(_n) = lives_ok!(overdrawn_account().map(Some)) else { return }; };
        format!("{}", withdraw(lives_ok!(overdrawn_account())));
        assert_eq!(lives_ok!(overdrawn_account()), 1);
        lives_ok!(withdraw(lives_ok!(overdrawn_account())));
        lives_and!({ assert_eq!(two, 1); withdraw(1) == 0 });
    }
    fails!(throws_ok!(withdraw(lives_ok!(overdrawn_account())), "overdrawn"), "precondition");
    fails!(block_on(async { dies_ok!(withdraw(async { lives_ok!(overdrawn_account()) }.await)) }), "precondition");
}

#[rustfmt::skip]
#[test]
fn a_final_assertion_is_the_code_under_test() {
    let (rows, two) = ([1, 7], 2);
    dies_ok!(for n in rows { assert!(n < 3) });
    dies_ok!(for n in rows { assert!(n > 0); assert!(n < 3); });
    dies_ok!(if two == 2 { assert!(two < 1) });
    dies_ok!(if two == 1 {} else { assert!(two < 1) });
    dies_ok!(match two { 2 => assert!(two < 1), _ => unreachable!() });
    dies_ok!({ assert!(two > 1); { assert!(two < 1); } });
    dies_ok!({ let _account = lives_ok!(overdrawn_account()); });
    dies_ok!(lives_ok!(overdrawn_account()));
    dies_ok!(lives_ok!({ assert!(two > 1); assert!(two < 1) }));
    throws_ok!(withdraw(lives_ok!(number("3"))), "overdrawn by 3");
    throws_ok!(assert!(lives_ok!(number("3")) > 3), eq(r#"assertion failed: lives_ok!(number("3")) > 3"#));
    throws_ok!(lives_ok!(withdraw(lives_ok!(Ok(3)))), "code: withdraw(lives_ok!(Ok(3)))\n");
    throws_ok!(for n in rows { let _ = catch_unwind(|| assert!(n < 1)); withdraw(n); }, "overdrawn");
    block_on(async { dies_ok!(async { assert!(two < 1) }.await) });
}

#[rustfmt::skip]
#[test]
fn an_assertion_in_a_closure_of_the_last_statement_is_the_code_under_test() {
    let (rows, two) = ([1, 7], 2);
    dies_ok!(rows.iter().for_each(|n| assert!(*n < 3)));
    dies_ok!(Vec::from(rows).retain(|n| { assert!(*n < 3); true }));
    dies_ok!({ assert!(two > 1); block_on(async { assert!(two < 1); boom() }) });
    dies_ok!(for n in rows { assert!(n > 0); let _ = [n].map(|n| { assert!(n < 3); n }); });
}

#[rustfmt::skip]
#[test]
fn other_macros_are_not_preconditions() {
    let two = 2;
    throws_ok!({ if two == 2 { panic!("early") } withdraw(1) }, "early");
    throws_ok!({ if two == 2 { panic!("early"); } withdraw(1) }, "early");
    throws_ok!({ let text = format!("{}", withdraw(2)); text.len() }, "overdrawn by 2");
    throws_ok!({ println!("{}", withdraw(3)); two }, "overdrawn by 3");
}

#[rustfmt::skip]
#[test]
#[allow(clippy::redundant_closure_call)]
fn set_up_around_closures() {
    set_up_fails! {
        (|n: u8| withdraw(n + 1))(lives_ok!(overdrawn_account()));
        withdraw((|| lives_ok!(overdrawn_account()))());
        { [7].iter().for_each(|n| { assert!(*n < 3); }); withdraw(1) };
    }
}

#[rustfmt::skip]
#[test]
fn what_is_not_set_up_stays_as_it_was_written() {
    let two = 2;
    throws_ok!({ const { assert!(size_of::<u8>() == 1) }; withdraw(1) }, "overdrawn");
    throws_ok!(panic!("{}", stringify!(assert!(x))), eq("assert!(x)"));
    fails!(dies_ok!(dies_ok!(assert!(two < 1))), "normal exit");
    dies_ok!({ assert!(two > 1); { std::thread::spawn(boom).join().unwrap(); two } });
}

#[rustfmt::skip]
#[test]
fn a_failed_precondition_inside_eval_is_set_up() {
    let two = 2;
    set_up_fails! {
        { let n = eval!({ assert_eq!(two, 1); 1 }).unwrap_or(0); number("1").map(|one| one + n) };
        withdraw(eval!({ assert_eq!(two, 1); 1 }).unwrap_or(0));
    }
    throws_ok!({ let n = eval!(boom()).unwrap_or(4); withdraw(n) }, "overdrawn by 4");
    throws_ok!(eval!(boom()).unwrap_err().resume(), eq("boom"));
}

macro_rules! assert_ok {
    ($result:expr) => {
        $result.expect("not ok")
    };
}

#[rustfmt::skip]
#[test]
fn an_assertion_in_braces_keeps_its_value() {
    let sum = |rows: [&'static str; 2]| {
        eval!({ let all = rows.map(number).map(|row| { assert_ok! { row } }); all[0] + all[1] })
    };
    assert_eq!(sum(["1", "2"]).unwrap(), 3);
    fails!(sum(["1", "x"]), "precondition");

    macro_rules! assert_let {
        ($pattern:pat = $value:expr) => { let $pattern = $value else { panic!("no match") }; };
    }
    throws_ok!({ { assert_let! { Ok(1) = number("1") } } boom() }, "boom");
}

#[rustfmt::skip]
#[test]
fn an_assertion_whose_value_is_only_stored_or_dropped_is_the_code_under_test() {
    let (mut n, mut slots) = (0, [0]);
    throws_ok!({ _ = assert_ok!(number("x")); }, "not ok");
    throws_ok!({ n = assert_ok!(number("x")); }, "not ok");
    throws_ok!((n, _) = (1, assert_ok!(number("x"))), "not ok");
    throws_ok!(drop(assert_ok!(number("x").map(|n| vec![n]))), "not ok");
    throws_ok!(std::hint::black_box(Some(assert_ok!(number("x")) as usize)), "not ok");
    throws_ok!(for n in ["1", "x"] { std::mem::forget(assert_ok!(number(n).map(Box::new))) }, "not ok");
    throws_ok!(loop { if number("1").is_ok() { break assert_ok!(number("x")) } }, "not ok");
    throws_ok!(std::ops::Range { start: 0, end: assert_ok!(number("x")) }, "not ok");
    set_up_fails! {
        slots[usize::from(n) + 1] = assert_ok!(number("x"));
        n -= assert_ok!(number("x"));
        (assert_ok!(number("x")), withdraw(1));
    }
}

#[rustfmt::skip]
#[test]
fn set_up_that_fails_by_returning_an_err() {
    macro_rules! assert_positive {
        ($n:expr) => { if $n == 0 { return Err("not positive"); } };
    }
    let (two, refuse) = (2, || fail(TestCaseError::fail("refused")));
    set_up_fails! {
        { prop_assert!(two == 0); number("1") };
        { prop_assert_eq!(number("1")?, two); number("1") };
        { assert_positive!(two - 2); number("1") };
        || -> Result<u8, TestCaseError> { prop_assert!(two == 0); refuse() };
    }
    fails!(throws_ok!({ prop_assert!(two == 0); refuse() }, err(..)), "precondition", "two == 0");

    throws_ok!({ prop_assert!(two == 2); refuse() }, "refused");
    throws_ok!({ prop_assert!(two == 0); Ok(()) }, "two == 0");
    throws_ok!({ assert_positive!(two - 2); Ok(two) }, "not positive");
    throws_ok!({ let check = || { prop_assert!(two == 0); Ok(()) }; check()?; refuse() }, "two == 0");
    throws_ok!({ assert_positive!(number("x")?); number("1") }, "x is not a number");
    throws_ok!({ assert_positive!(if two == 2 { return fail("early") } else { two }); fail("late") }, "early");
    throws_ok!({ assert!(two > 0); anyhow::ensure!(two == 0, "not zero"); number("1") }, "not zero");
}

#[rustfmt::skip]
#[test]
fn a_panic_in_the_users_own_eval_is_the_death() {
    fn interpret(source: &str) -> Result<u8, String> {
        assert!(!source.ends_with("/0"), "division by zero");
        source.parse().map_err(|_| format!("cannot read {source}"))
    }
    mod language {
        macro_rules! own_eval { ($source:expr) => { interpret($source) }; }
        pub(super) use own_eval as eval;
    }

    throws_ok!(language::eval!("1/0").unwrap(), "by zero");
    throws_ok!({ language::eval!("1/0").unwrap(); withdraw(1) }, "by zero");
    throws_ok!({ let n = language::eval!("3")?; withdraw(n) }, "overdrawn by 3");
    fails!(throws_ok!(language::eval!("1").unwrap(), "by zero"), "normal exit with 1");
    fails!(dies_ok!({ assert!(language::eval!("1/0").is_ok()); boom() }), "precondition");
}

#[rustfmt::skip]
#[test]
fn our_eval_is_the_code_under_test_if_it_comes_last() {
    let two = 2;
    throws_ok!(eval!({ assert_eq!(two, 1); 1 }), panic("eval! failed"));
}

#[rustfmt::skip]
#[test]
fn a_spawn_makes_set_up_a_precondition_only_beside_an_assertion_in_a_closure() {
    static LOCK: Mutex<String> = Mutex::new(String::new());
    let (two, work) = (2, || drop((LOCK.lock(), boom())));
    throws_ok!({ let _ = eval!(spawn(work).join()); LOCK.lock().unwrap().len() }, "PoisonError");
    throws_ok!({ let _ = eval!(spawn(work).join()); let text = LOCK.lock().unwrap(); text.len() }, "PoisonError");
    throws_ok!({ let _ = eval!(spawn(work).join()); let _text = LOCK.lock().unwrap(); withdraw(1); }, "PoisonError");
    throws_ok!({ assert!(spawn(work).join().is_err()); let text = LOCK.lock().unwrap(); text.len() }, "PoisonError");
    throws_ok!({ let _ = spawn(|| eval!(boom()).is_err()).join(); let text = LOCK.lock().unwrap(); text.len() }, "PoisonError");
    set_up_fails! {
        { spawn(move || assert_eq!(two, 1)).join().unwrap(); withdraw(1) };
        { spawn(move || eval!({ assert_eq!(two, 1); 1 }).is_ok()).join().unwrap(); withdraw(1) };
    }
}

#[rustfmt::skip]
#[test]
#[allow(deprecated)]
fn the_let_assert_of_assert2() {
    use assert2::let_assert;

    set_up_fails! {
        { let_assert!(Ok(n) = overdrawn_account()); withdraw(n) };
    }
    throws_ok!({ let_assert!(Ok(n) = number("3")); withdraw(n) }, "overdrawn by 3");
    dies_ok!({ let_assert!(Ok(_) = overdrawn_account()); });
}

#[rustfmt::skip]
#[test]
fn a_spawn_in_the_arguments_of_an_assertion() {
    use std::thread::Builder;

    static LOCK: Mutex<String> = Mutex::new(String::new());
    let two = 2;
    set_up_fails! {
        { let t = lives_ok!(Builder::new().spawn(move || assert_eq!(two, 1))); t.join().unwrap(); withdraw(1) };
        { let t = assert_ok!(Builder::new().spawn(move || assert_eq!(two, 1))); t.join().unwrap(); withdraw(1) };
        { let t = eval!(spawn(move || assert_eq!(two, 1))); t.unwrap().join().unwrap(); withdraw(1) };
    }
    throws_ok!({ let t = lives_ok!(Builder::new().spawn(move || assert_eq!(two, 2))); t.join().unwrap(); withdraw(1) }, "overdrawn");
    let poison = |two: u8| (LOCK.lock(), two);
    throws_ok!({ dies_ok!(spawn(move || assert_eq!(poison(two).1, 1)).join()); let text = LOCK.lock().unwrap(); text.len() }, "PoisonError");
}

#[rustfmt::skip]
#[test]
fn set_up_in_a_macro_with_a_syntax_of_its_own() {
    use std::future::{pending, ready};
    use tokio::select;

    let set_up = || ready(overdrawn_account());
    macro_rules! awaited_set_up_fails {
        ($($code:expr;)*) => {$(fails!(block_on(async { dies_ok!($code) }), "precondition");)*};
    }
    awaited_set_up_fails! {
        { select! { r = set_up() => { assert!(r.is_ok()); } }; withdraw(1) };
        { select! { biased; () = pending() => {} (r, _) = async { (set_up().await, 1) } => assert!(r.is_ok()), } withdraw(1) };
        { select! { n = ready(lives_ok!(overdrawn_account())) => withdraw(n) } };
        select! { r = set_up() => { assert!(r.is_ok()); withdraw(1) } };
    }
    set_up_fails! {
        { drop(serde_json::json!({ "rows": [{ "n": lives_ok!(overdrawn_account()) }] })); withdraw(1) };
        { let _ = matches!(Some(1), Some(n) if n == lives_ok!(overdrawn_account())); withdraw(1) };
    }
    block_on(async {
        throws_ok!({ select! { r = set_up() => { assert!(r.is_err()); } }; withdraw(1) }, "overdrawn");
        throws_ok!(select! { r = set_up() => assert!(r.is_ok()) }, "r.is_ok()");
        throws_ok!({ select! { r = set_up() => { assert!(r.is_ok()); } } }, "r.is_ok()");
    });
}

#[rustfmt::skip]
#[test]
fn the_last_value_of_a_final_json_is_the_code_under_test() {
    use serde_json::json;

    throws_ok!(json!({ "a": lives_ok!(overdrawn_account()) }), "no database");
    throws_ok!(json!({ "a": number("1")?, "b": [{ "c": lives_ok!(overdrawn_account()) }], "d": null }), "no database");
    set_up_fails! {
        json!({ "a": lives_ok!(overdrawn_account()), "b": withdraw(1) });
    }
}
