//! Every form under strict lints. This file is compiled in editions 2018, 2021 and 2024, and in a
//! `no_std` crate; clippy checks it in each.

#![deny(
    warnings,
    unused,
    unused_qualifications,
    rust_2018_idioms,
    clippy::pedantic,
    clippy::nursery
)]
#![forbid(unsafe_code)]

use core::future::{ready, Future};
use core::num::ParseIntError;
use core::task::{Context, Waker};

use crate::{dies_ok, eval, exit, exits_ok, lives_and, lives_ok, subtest, throws_ok};

#[derive(Debug, PartialEq, Eq)]
enum Fault {
    Code(u8),
    Other,
}

fn number(text: &str) -> Result<u8, ParseIntError> {
    text.parse()
}

const fn fault(code: u8) -> Result<(), Fault> {
    match code {
        0 => Ok(()),
        1 => Err(Fault::Other),
        _ => Err(Fault::Code(code)),
    }
}

fn never() -> ! {
    panic!("never")
}

#[test]
fn expectations() {
    let (text, row) = ("invalid digit", 1);
    throws_ok!(number("x"), "invalid digit");
    throws_ok!(number("x"), text, "row {}", row);
    throws_ok!(number("x")?, ParseIntError, "row {row}");
    throws_ok!(number("x"), err(..), text);
    throws_ok!(number("x"), &text[..7], &text[1..]);
    throws_ok!(fault(2), eq(Fault::Code(2)));
    throws_ok!(fault(1), eq("Other"));
    throws_ok!(fault(2), Fault::Code(n) if n > 1);
    throws_ok!(fault(1), Err(Fault::Other | Fault::Code(_)));
    throws_ok!(fault(1), |e| e == &Fault::Other);
    throws_ok!(never(), panic(|message: &str| message == "never"));
}

#[test]
fn code() {
    let items = [1_u8, 2];
    dies_ok!(panic!("now"));
    dies_ok!(never);
    dies_ok!(1 / 0);
    dies_ok!(items[9]);
    dies_ok!(|| number("x"));
    dies_ok!({ never() });
    dies_ok!({
        assert_eq!(number("1")?, 1);
        if items[0] == 2 {
            return Ok(());
        }
        fault(1)
    });
    lives_ok!(fault(0));
    lives_ok!(fault(0)?);
    assert_eq!(lives_ok!(items[1]), 2);
    assert!(eval!(unreachable!()).is_err());
    lives_and!(number("1")? == 1);
    lives_and!(assert_eq!(number("1")?, 1));
    lives_and!(number("1"), |n| n == 1);
    lives_and!(fault(0), |()| true);
}

#[test]
fn discarded_values_that_are_no_verdict() {
    let (mask, mut slot) = (1_u8, None);
    lives_ok!(!mask);
    lives_ok!(!1);
    // What is in the `Option` is not inferred yet, and is not `Default`.
    lives_ok!(slot.as_ref());
    lives_ok!(slot.as_mut());
    lives_ok!(slot.take());
    slot = Some(Fault::Other);
    assert!(slot.is_some());
}

#[test]
fn asynchronous() {
    let future = core::pin::pin!(async {
        dies_ok!(ready(number("x")).await?);
        dies_ok!({ ready(fault(1)).await });
        lives_and!(ready(1).await, |n| n == ready(1).await);
        subtest!("async", { assert!(ready(true).await) });
    });
    assert!(future.poll(&mut Context::from_waker(Waker::noop())).is_ready());
}

#[test]
fn in_a_subtest() {
    subtest!("strict", tests = 5, {
        let n = lives_ok!(number("1"), "one");
        assert!(n > 0, "n is {}", n);
        assert_eq!(number("1")?, n);
        skip!("a reason");
        exits_ok!(exit(2), code(2), stderr(eq("")))
    });
}
