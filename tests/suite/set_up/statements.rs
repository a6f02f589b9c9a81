//! Every statement before the last step is set-up.

use std::panic::catch_unwind;
use std::thread::spawn;

use proptest::prelude::{prop_assert, TestCaseError};
use test_exception::{dies_ok, lives_ok, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::executor::block_on;
use test_exception_tests::fixtures::{boom, fail, number};
use test_exception_tests::{assert_ok, fails, reports};

use super::{withdraw, Overdrawn};

struct PanicsOnDrop;

impl Drop for PanicsOnDrop {
    fn drop(&mut self) {
        panic!("on drop");
    }
}

#[rustfmt::skip]
#[test]
fn the_report_says_where_and_how() {
    reports!(throws_ok!({ withdraw(5)?; withdraw(500) }, "overdrawn"), r#"
throws_ok! failed
     code: { withdraw(5)?; withdraw(500) }
expecting: an error containing "overdrawn"
    found: Err(Overdrawn): overdrawn
       at: statements.rs
  problem: the set-up died before the last step, at statements.rs
     hint: if this death was meant, end the code there"#);

    let line = line!() + 3;
    let report = raw_report(|| dies_ok!({
        withdraw(1)?;
        boom();
        withdraw(500)
    }));
    assert!(report.contains(&format!("last step, at {}:{line}:9\n", file!())), "{report}");
}

#[rustfmt::skip]
#[test]
fn it_may_die_in_any_way() {
    fn check_balance(balance: u8) {
        assert_eq!(balance, 10);
    }
    macro_rules! unknown {
        (=> $($statement:tt)*) => { $($statement)* };
    }
    let (mut rows, two) = (vec![1], 2);
    set_up_dies! {
        { check_balance(5); withdraw(5) };
        { let n = boom(); withdraw(n.into()) };
        { rows.remove(9); assert!(rows.is_empty()) };
        { unknown!(=> assert!(two == 1)); withdraw(5) };
        { unknown!(=> withdraw(5)?); withdraw(5) };
        { assert_ok!(number("x")); withdraw(5) };
        { assert!(withdraw(5)? > 0); unknown!(=> boom()); Ok::<(), Overdrawn>(()) };
        { anyhow::ensure!(two == 1); withdraw(5) };
        { prop_assert!(two == 1); withdraw(5) };
        { if two == 2 { return withdraw(6); } withdraw(5) };
        { if two == 2 { panic!("early") } withdraw(5) };
        { [7].iter().for_each(|n| assert!(*n < 3)); withdraw(5) };
        { spawn(move || assert_eq!(two, 1)).join().unwrap(); withdraw(5) };
        { "a".find('=')?; boom() };
    }
}

#[rustfmt::skip]
#[test]
#[allow(clippy::redundant_closure_call)]
fn through_blocks_branches_loops_and_a_closure() {
    let two = 2;
    set_up_dies! {
        { withdraw(1)?; { boom(); withdraw(5) } };
        { let _last = { boom(); withdraw(5)? }; };
        if two == 1 { 0 } else if two == 2 { boom(); boom() } else { 0 };
        match two { 2 => { boom(); boom() } _ => 0 };
        for n in [1, 5] { withdraw(n)?; withdraw(1)?; };
        { let mut n = 4; while n < 9 { withdraw(n)?; n += 1 } };
        loop { boom(); if withdraw(5)? > 0 { break } };
        return { boom(); withdraw(5) };
        Ok({ boom(); withdraw(5)? });
        || { boom(); withdraw(5) };
        || -> Result<u16, Overdrawn> { withdraw(5)?; withdraw(6) };
        &|| { boom(); boom() };
        (|| { boom(); boom() })();
    }
    fails!(block_on(async { dies_ok!(async { boom(); boom() }.await) }), "the set-up died");
    fails!(block_on(async { dies_ok!({ async { boom() }.await; boom() }) }), "the set-up died");
    fails!(block_on(async { dies_ok!(tokio::select! { () = async {} => { boom(); boom() } }) }), "the set-up died");
}

#[rustfmt::skip]
#[test]
fn what_decides_whether_a_branch_runs() {
    set_up_dies! {
        if boom() > 0 { withdraw(5)?; };
        if let Some(n) = withdraw(5)?.checked_add(1) { withdraw(n)?; };
        match withdraw(5)? { 0 => 0, n => withdraw(n)? };
        match 1 { n if n == boom() => boom(), _ => 0 };
        for n in 0..withdraw(5)? { withdraw(n)?; };
        while withdraw(5)? > 0 { boom(); };
    }
    // With no step in a branch, the head is the last one.
    throws_ok!(if withdraw(5)? > 0 { 1 } else { 2 }, "overdrawn");
    throws_ok!(while withdraw(5)? > 0 {}, "overdrawn");
    throws_ok!(for _ in vec![1].drain(9..) {}, panic(..));
    // The items of a `for` are taken as part of the loop.
    throws_ok!(for n in [1].into_iter().map(|_| boom()) { withdraw(n.into())?; }, panic("boom"));
}

#[rustfmt::skip]
#[test]
#[allow(clippy::let_and_return, redundant_semicolons)]
fn the_last_step_may_die() {
    let two = 2;
    throws_ok!({ let n = withdraw(1)?; withdraw(n + 499) }, "overdrawn");
    throws_ok!({ withdraw(1)?; withdraw(500)?; Ok::<_, Overdrawn>(()) }, "overdrawn");
    throws_ok!({ withdraw(1)?; let n = withdraw(500)?; return Ok(n); }, "overdrawn");
    throws_ok!({ let n = withdraw(500)?; n }, "overdrawn");
    throws_ok!({ let result = withdraw(500); withdraw(1)?; result }, "overdrawn");
    throws_ok!({ boom();; -1 }, "boom");
    throws_ok!({ boom(); fn _unused() {} }, "boom");
    throws_ok!(for n in [1, 499] { let m = n + 1; withdraw(m)?; }, "overdrawn");
    throws_ok!(match two { 2 => { withdraw(5)?; Ok(()) } _ => unreachable!() }, "overdrawn");
    throws_ok!({ prop_assert!(two == 2); prop_assert!(two == 0); Ok(()) }, "two == 0");
    throws_ok!({ prop_assert!(two == 2); fail(TestCaseError::fail("refused")) }, "refused");
    throws_ok!({ let _ = catch_unwind(boom); boom() }, "boom");
    throws_ok!({ let _ = dies_ok!({ withdraw(1)?; boom() }); withdraw(5) }, "overdrawn");
    dies_ok!({ assert!(two > 1); assert!(two < 1); });
    dies_ok!({ assert_ok! { number("x") } });
}

#[rustfmt::skip]
#[test]
fn a_drop_belongs_to_the_last_step() {
    throws_ok!({ let _guard = PanicsOnDrop; withdraw(1).ok(); }, "on drop");
    throws_ok!({ let _guard = PanicsOnDrop; if withdraw(1).is_err() { boom(); } }, "on drop");
    throws_ok!({ let guard = PanicsOnDrop; drop(guard) }, "on drop");
    set_up_dies! {
        { drop(PanicsOnDrop); boom() };
        { let text = boom().to_string(); drop(text) };
    }
}

#[rustfmt::skip]
#[test]
fn a_step_that_is_compiled_out_is_not_the_last() {
    throws_ok!({ withdraw(1)?; #[cfg(test)] withdraw(5)?; #[cfg(not(test))] withdraw(6)?; }, "overdrawn");
    set_up_dies! {
        { withdraw(5)?; #[cfg(test)] withdraw(5)?; #[cfg(not(test))] withdraw(6)?; };
    }
}

#[rustfmt::skip]
#[test]
fn inside_a_call_any_line_may_die() {
    fn open_and_withdraw() -> Result<u16, Overdrawn> {
        withdraw(5)?;
        withdraw(1)
    }
    throws_ok!(open_and_withdraw(), "overdrawn");
    dies_ok!([1, 7].iter().for_each(|n| { assert!(*n < 3); withdraw(1).unwrap(); }));
    throws_ok!(lives_ok!({ withdraw(5)?; withdraw(1) }), "code: { withdraw(5)?; withdraw(1) }\n");
}
