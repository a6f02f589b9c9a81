use test_exception::throws_ok;
use test_exception_tests::fixtures::{fail, Opaque};

fn main() {
    throws_ok!(fail(Opaque), eq(Opaque));
}
