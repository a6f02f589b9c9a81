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
}

#[test]
fn a_pointer_to_anything_else_is_a_value() {
    let text = Rc::new(Box::new(String::from("a")));
    assert_eq!(lives_ok!(&text).as_str(), "a");
    let exception = dies_ok!(fail(boom));
    assert!(!lives_ok!(&exception).is_panic());
}
