use test_exception::lives_ok;

fn main() {
    let needs_mut: &dyn FnMut() = &|| {};
    lives_ok!(needs_mut);
}
