use test_exception::lives_ok;

fn check(work: impl AsyncFnOnce(), raw: unsafe fn()) {
    lives_ok!(work);
    lives_ok!(raw);
}

fn main() {
    check(async || {}, || {});
}
