//! A false guard, predicate or check names its false part, and shows the sides of a comparison.

use test_exception::{lives_and, subtest, throws_ok};
use test_exception_tests::assert_fails::report;
use test_exception_tests::fixtures::{fail, number, Config, Status};
use test_exception_tests::{fails, reports};

#[derive(Debug)]
struct Range {
    key: String,
    value: u32,
}

fn port() -> Result<u8, Range> {
    fail(Range { key: "port".to_owned(), value: 80 })
}

#[test]
fn one_part_of_a_guard() {
    let check =
        |want: u32| throws_ok!(port(), Range { key, value } if key == "port" && value == want);
    check(80);
    reports!(
        check(8080),
        r#"
throws_ok! failed
     code: port()
expecting: an error that fits `Range { key, value } if key == "port" && value == want`
    found: Err(Range): Range { key: "port", value: 80 }
    false: value == want
     left: 80
    right: 8080"#
    );
}

#[test]
fn the_whole_of_a_guard_or_a_predicate() {
    let (want, sides) = (8080, "80 }\n     left: 80\n    right: 8080");
    fails!(throws_ok!(port(), Range { value, .. } if value >= want), sides);
    fails!(throws_ok!(port(), |e| e.value == want), sides);
    fails!(
        throws_ok!(
            port(),
            err(|e: &Range| {
                let value = e.value;
                value > want
            })
        ),
        sides
    );
    fails!(
        throws_ok!(port(), Range { value, .. } if Some(value) == Some(want)),
        "right: Some(8080)"
    );
    fails!(
        subtest!("ports", {
            throws_ok!(port(), |e| e.value == want);
        }),
        sides
    );
}

#[test]
fn a_part_that_is_no_comparison_is_named() {
    let report =
        report(|| throws_ok!(port(), |e| e.value == 80 && e.key.is_empty() && e.value == 1));
    assert!(report.ends_with("\n    false: e.key.is_empty()"), "{report}");
}

#[test]
fn one_part_of_a_check() {
    reports!(
        lives_and!(number("1")? == 1 && (number("2")? > 1 && number("3")? < 3)),
        r#"
lives_and! failed
     code: number("1")? == 1 && (number("2")? > 1 && number("3")? < 3)
expecting: true
    found: false
    false: number("3")? < 3
     left: 3
    right: 3"#
    );
    fails!(
        lives_and!(number("7"), |n| n > 1 && n % 2 == 0),
        "false: n % 2 == 0",
        "left: 1",
        "value: 7"
    );
    fails!(lives_and!(number("7"), |n| -> bool { n < 2 }), "left: 7", "right: 2");
    fails!(
        lives_and!(number("7"), |n| if n > 5 { n == 6 } else { n == 4 }),
        "false: n == 6",
        "left: 7"
    );
}

#[test]
fn a_side_without_debug_and_a_long_one() {
    #[derive(PartialEq)]
    struct Secret(u8);
    fails!(throws_ok!(port(), |_e| Secret(1) == Secret(2)), "left: a value of type Secret");
    let rows = Vec::from_iter(0..40);
    let others = Vec::from_iter((0..40).map(|n| n % 39));
    fails!(throws_ok!(port(), |e| e.value > 0 && rows == others), "differs: at [39]");
}

#[test]
fn the_outermost_value_that_fits_the_pattern_is_shown() {
    let nested = || fail(Config::Included(Box::new(Config::Range(5))));
    fails!(throws_ok!(nested(), Config::Range(n) if n == 6), "left: 5", "right: 6");
    let depth = |config: &Config| usize::from(matches!(config, Config::Range(_)));
    fails!(throws_ok!(nested(), |e: &Config| depth(e) == 2), "left: 0");
}

#[test]
fn a_false_part_reaches_no_other_report() {
    let nested = || fail(anyhow::Error::new(Config::Included(Box::new(Config::Empty))));
    throws_ok!(nested(), |e: &dyn std::error::Error| e.to_string() == "the file is empty");
    let reports = [
        report(|| lives_and!(number("x").is_ok())),
        report(|| throws_ok!(fail(Status(1)), panic(Status(n) if n == 2))),
        report(|| throws_ok!(fail(Status(1)), Status(2))),
    ];
    assert!(!reports.concat().contains("left:"), "{reports:#?}");
}

#[test]
fn a_check_may_change_what_it_compares() {
    struct Counter {
        n: u8,
    }
    impl Counter {
        fn next(&mut self) -> Option<u8> {
            self.n += 1;
            Some(self.n)
        }
    }
    let mut c = Counter { n: 0 };
    lives_and!(c.n < c.next()?);
    fails!(lives_and!(c.n > c.next()?), "left: 1", "right: 2");
}

#[test]
fn a_number_is_shown_as_the_other_side_is() {
    fails!(lives_and!(number("7"), |n| n == 0x10), "left: 7\n    right: 16");
    fails!(lives_and!(number("7"), |n| -1_000 > i32::from(n)), "left: -1000\n    right: 7");
}

#[test]
fn a_negated_name_is_a_part_like_any_other() {
    let check = |is_open: bool| throws_ok!(fail((1, false)), (n, on) if n == 1 && !on && !is_open);
    check(false);
    fails!(check(true), "false: !is_open");
}
