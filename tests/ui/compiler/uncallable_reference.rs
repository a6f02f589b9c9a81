use std::rc::Rc;

use test_exception::lives_ok;

fn main() {
    let needs_mut: &dyn FnMut() = &|| {};
    lives_ok!(needs_mut);
    let boxed: Box<dyn FnMut()> = Box::new(|| {});
    lives_ok!(&&boxed);
    let with_parameter: Rc<dyn Fn(u8)> = Rc::new(drop);
    lives_ok!(&with_parameter);
}
