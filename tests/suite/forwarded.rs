//! What a `macro_rules!` forwards means the same in an assertion as outside one.

use test_exception::{lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Status};
use test_exception_tests::generated::labelled;

#[test]
fn in_arguments_that_are_no_expressions() {
    macro_rules! doubled {
        ($sum:expr, $expected:expr) => {
            subtest!("doubled", {
                labelled::assert_eq!(left: $sum * 2, right: $expected);
                labelled::assert_eq!(left: -$sum, right: -2);
            })
        };
    }
    doubled!(1 + 1, 4);
    fails!(doubled!(1 + 1, 3), "1 of 2 tests failed", "left: 4");
}

#[test]
fn a_pattern_a_field_and_a_cast() {
    macro_rules! beside {
        ($small:pat, $field:expr, $cast:expr, $code:expr) => {{
            throws_ok!(fail(Status($code)), Status(_code @ $small));
            lives_and!(labelled::assert_eq!(left: $field(), right: $cast < 2));
        }};
    }
    struct Row {
        holds: fn() -> bool,
    }
    let row = Row { holds: || true };
    beside!(1 | 2, row.holds, 1_u8 as u32, 2);
    fails!(beside!(1 | 2, row.holds, 1_u8 as u32, 3), "fits `Status(_code @ (1 | 2))`");
    fails!(beside!(1 | 2, row.holds, 2_u8 as u32, 2), "right: false");
}

#[test]
fn a_macro_that_quotes_gets_no_parentheses() {
    macro_rules! quoted {
        ($sum:expr) => {
            assert_eq!(lives_ok!(stringify!($sum * 2)), stringify!($sum * 2))
        };
    }
    quoted!(1 + 1);
}
