//! Two long values are reported with the place where they differ.

use test_exception::{lives_and, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fixtures::{fail, Status};
use test_exception_tests::{fails, reports};

#[derive(Debug, PartialEq)]
struct Order {
    customer: &'static str,
    lines: Vec<Line>,
}

#[derive(Debug, PartialEq)]
struct Line {
    item: String,
    count: u32,
}

fn order(last: u32) -> Order {
    let lines = [1, last].map(|count| Line { item: "bolt".into(), count });
    Order { customer: "workshop", lines: lines.into() }
}

#[test]
fn one_field_of_an_error() {
    fails!(
        throws_ok!(fail(order(2)), eq(order(3))),
        "
  differs: at .lines[1].count
           expected count: 3
              found count: 2"
    );
}

#[test]
fn one_field_of_a_comparison() {
    reports!(
        lives_and!(order(2) == order(3)),
        r#"
lives_and! failed
     code: order(2) == order(3)
expecting: true
    found: false
     left: Order { customer: "workshop", lines: [Line { item: "bolt", count: 1 }, Line { item: "bolt", count: 2 }] }
    right: Order { customer: "workshop", lines: [Line { item: "bolt", count: 1 }, Line { item: "bolt", count: 3 }] }
  differs: at .lines[1].count
            left count: 2
           right count: 3"#
    );
}

#[test]
fn a_difference_beyond_the_cut_is_found() {
    let numbers = |last: u32| (0..20_000).chain([last]).collect::<Vec<u32>>();
    fails!(lives_and!(numbers(7) == numbers(8)), "differs: at [20000]", "left 7", "right 8");
    let text = |last: &str| "x".repeat(50_000) + last;
    fails!(lives_and!(text("one") == text("two")), "differs: ", "xxone", "xxtwo");
}

#[test]
fn short_values_get_no_differs_line() {
    assert!(!report(|| throws_ok!(fail(Status(1)), eq(Status(2)))).contains("differs"));
    assert!(!report(|| lives_and!(order(2) != order(2))).contains("differs"));
}
