use test_exception::{dies_ok, lives_ok};
use test_exception_tests::fixtures::boom;

fn main() {
    async fn fetch() {}
    lives_ok!(fetch());
    dies_ok!(async { boom() });
}
