//! What a `macro_rules!` forwards means the same in an assertion as outside one.

use test_exception::{dies_ok, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, number, Status};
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

#[rustfmt::skip]
#[test]
fn a_block_before_another_statement() {
    macro_rules! after {
        ($set_up:block, $code:expr) => { dies_ok!({ $set_up $code }) };
    }
    macro_rules! between {
        ($block:block, $holds:expr, $slot:ident) => {
            lives_ok!({ $block (1, 2); $block *$slot += 1; if $holds $block else $block $block [7] })
        };
    }
    let two = 2;
    after!({ assert_eq!(two, 2); }, boom());
    after!({ number("1")?; }, (boom(), 1).0);
    fails!(after!({ assert_eq!(two, 1); }, boom()), "the set-up died");
    let (mut runs, slot) = (0, &mut 0);
    assert_eq!(between!({ runs += 1; }, two == 2, slot), [7]);
    assert_eq!((runs, *slot), (4, 1));
}

#[rustfmt::skip]
#[test]
fn statements_with_and_without_semicolons() {
    macro_rules! steps {
        ($($step:stmt),* => $code:expr) => {{
            dies_ok!({ $($step;)* $code });
            dies_ok!({ $($step)* $code });
        }};
    }
    steps!(let n = number("1")?, let mut m: u8 = 1, m += n, assert_eq!(m, 2) => boom());
    fails!(steps!(let n = 1, assert_eq!(n, 2) => boom()), "the set-up died");
    fails!(steps!(let n = number("1")? => n), "normal exit with 1");
}

#[rustfmt::skip]
#[test]
fn an_expression_that_starts_with_a_block() {
    macro_rules! operand {
        ($block:expr, $sum:expr) => { lives_ok!({ let n: u8 = $block - 1; $block.max($sum) + n }) };
    }
    assert_eq!(operand!({ 3_u8 }, match 1 { 1 => 2, _ => 0 } + number("2")?), 6);
}
