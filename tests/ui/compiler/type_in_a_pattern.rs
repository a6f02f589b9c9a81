use std::num::TryFromIntError;

use test_exception::*;

fn main() {
    // As a pattern this name is a new binding, which would match any error.
    throws_ok!(Err::<(), u8>(1), Err(TryFromIntError));
}
