//! Code that only names a function or a closure, which must then be called.

use std::rc::Rc;
use std::sync::Arc;

use test_exception::{dies_ok, lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail};

#[test]
fn behind_several_pointers() {
    let mut shared: Rc<dyn Fn() -> u8> = Rc::new(boom);
    fails!(lives_ok!(&shared), "died: panic: boom");
    fails!(lives_ok!(&mut shared), "died: panic: boom");
    fails!(lives_ok!(&&shared), "died: panic: boom");
    let table: [Arc<dyn Fn() -> u8>; 2] = [Arc::new(|| 7), Arc::new(|| 7)];
    for f in &table {
        assert_eq!(lives_ok!(f), 7);
        fails!(dies_ok!(&f), "normal exit with 7");
    }
    let nested = Box::new(Rc::new(Arc::new(boom)));
    throws_ok!(&nested, "boom");
    throws_ok!(&&&&nested, "boom");
    let mutex = std::sync::Mutex::new(boom);
    let guard = mutex.lock().unwrap();
    throws_ok!(guard, "boom");
}

#[test]
fn a_pointer_to_anything_else_is_a_value() {
    let text = Rc::new(Box::new(String::from("a")));
    assert_eq!(lives_ok!(&text).as_str(), "a");
    let exception = dies_ok!(fail(boom));
    assert!(!lives_ok!(&exception).is_panic());
}

#[test]
fn in_a_table() {
    let plain: [fn() -> u8; 2] = [boom, || 7];
    fails!(lives_ok!(plain[0]), "died: panic: boom");
    assert_eq!(lives_ok!(plain[1]), 7);
    let boxed: Vec<Box<dyn Fn() -> u8>> = Vec::from([Box::new(boom) as _]);
    throws_ok!(boxed[0], "boom");
    throws_ok!(&boxed[0], "boom");
    let rows = [("name", Rc::new(boom))];
    throws_ok!(rows[0].1, "boom");
    throws_ok!(&rows[0].1, "boom");
    assert_eq!(lives_ok!(|| plain[1])(), 7);
    throws_ok!(plain[9], "out of bounds");
}

#[test]
fn an_item_that_cannot_be_called_is_a_value() {
    let handlers: [fn(u8) -> u8; 1] = [|n| n + 1];
    assert_eq!(lives_ok!(handlers.first()?)(1), 2);
    throws_ok!(handlers[9], "out of bounds");

    let mut later = Vec::new();
    throws_ok!(later[0], "out of bounds");
    later.push(1_u8);
    assert_eq!(lives_ok!(&later[0]), &1);
}

#[test]
fn a_function_in_a_table_promises_an_err() {
    type Handler = fn() -> Result<u8, &'static str>;
    let rows: [(&str, Handler); 2] =
        [("err", || fail("no entry")), ("panic", || panic!("no entry"))];
    let handlers = std::collections::HashMap::from(rows);
    throws_ok!(handlers["zz"], panic("no entry"));
    throws_ok!(handlers["err"], err("no entry"));
    fails!(throws_ok!(handlers["panic"], "no entry"), "promises an `Err`");
    fails!(throws_ok!(handlers["zz"], err("no entry")), "asks for an `Err`");

    let results = Vec::from([fail("out of bounds")]);
    fails!(throws_ok!(results[1], "out of bounds"), "promises an `Err`");
}

#[test]
fn a_closure_that_is_lent_where_it_is_written() {
    fails!(lives_ok!(&|| boom() + 1), "died: panic: boom");
    let mut calls = 0;
    lives_ok!(&mut || calls += 1);
    assert_eq!(calls, 1);
    throws_ok!(&(|| fail("refused")), err("refused"));
}

#[test]
fn an_item_that_needs_a_mutable_borrow() {
    let mut calls = 0;
    let mut table = [|| calls += 1];
    lives_ok!(&mut table[0]);
    assert_eq!(calls, 1);
}
