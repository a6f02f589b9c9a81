//! Marking the set-up changes neither what compiles nor what runs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use test_exception::throws_ok;
use test_exception_tests::fixtures::{boom, fail};

struct Logged<'a>(&'a RefCell<Vec<u8>>, u8);

impl Logged<'_> {
    fn next(&self) -> Option<Self> {
        Some(Logged(self.0, self.1 + 1))
    }
}

impl Drop for Logged<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut().push(self.1);
    }
}

#[rustfmt::skip]
#[test]
fn temporaries_are_dropped_in_the_same_order() {
    macro_rules! same_drops {
        ($log:ident: $($code:expr;)*) => {$({
            let (plain, marked) = (RefCell::default(), RefCell::default());
            let $log = &plain;
            $code;
            let $log = &marked;
            throws_ok!({ let failed = fail("end"); $code; failed }, "end");
            let (plain, marked): (Vec<u8>, Vec<u8>) = (plain.take(), marked.take());
            assert_eq!(plain, marked);
        })*};
    }
    same_drops! { log:
        Logged(log, 0).next().unwrap().next().unwrap().0.borrow_mut().push(9);
        match Logged(log, 0).next() { Some(ref kept) => kept.0.borrow_mut().push(9), None => unreachable!() };
        if Logged(log, 0).next().is_some() { log.borrow_mut().push(9) };
        for _item in Logged(log, 0).next().iter() { log.borrow_mut().push(9) };
    }
}

#[rustfmt::skip]
#[test]
fn values_are_coerced_inferred_and_borrowed_as_usual() {
    fn takes(_: &u8, _: &Path, _: &str, _: u64, _: &mut u8) -> u8 {
        boom()
    }
    let (boxed, path, text, lock) = (|| Some(Box::new(1)), || Some(PathBuf::new()), String::new(), Mutex::new(1));
    throws_ok!(takes(&boxed().unwrap(), &path()?, Some(&text).filter(|_| true).unwrap(), "1".parse().unwrap(), &mut lock.lock().unwrap()), "boom");

    let mut pair = (Some(String::new()), [Some(String::new())]);
    throws_ok!(match pair.0 { Some(ref mut text) => text.remove(9), None => ' ' }, panic(..));
    throws_ok!(if let Some(ref text) = pair.1[0] { let _ = text.split_at(9); }, panic(..));
    assert!(pair.0.is_some() && pair.1[0].is_some());
}
