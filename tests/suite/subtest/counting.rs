//! What `subtest!` counts, and what it reports.

use std::cell::Cell;
use std::future::pending;
use std::pin::pin;
use std::thread;

use test_exception::{dies_ok, eval, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::executor::{block_on, poll_once};
use test_exception_tests::fixtures::{boom, number, parse, BAD, GOOD};
use test_exception_tests::{fails, reports};
use tokio::task::yield_now;

#[test]
fn every_position_of_a_statement_counts() {
    subtest!("positions", tests = 14, {
        for (text, why) in [("[1,]", "trailing comma"), ("{", "EOF"), (BAD, "expected value")] {
            throws_ok!(parse(text), why, "refuses {text}")
        }
        let mut n = 0;
        while n < 2 {
            match n {
                0 => dies_ok!(boom()),
                _ => assert_ne!(n, 0),
            }
            n += 1;
        }
        loop {
            test_exception::lives_ok!(parse(GOOD));
            if n == 2 {
                break;
            }
        }
        if n == 0 {
            skip!("never");
        } else if n == 2 {
            lives_and!(true)
        } else {
            std::assert!(n > 9)
        }
        let document = {
            assert!(n > 0, "n is {n}",);
            lives_ok!(parse(GOOD))
        };
        let _text = format!("{}", lives_ok!(number("7")));
        skip!("two at once", 2);
        #[cfg(any())]
        assert!(n > 9);
        assert_eq!(lives_ok!(document["id"].as_u64()?), 1024);
        assert!(eval!(dies_ok!(1)).is_err())
    });
}

#[rustfmt::skip]
#[test]
#[allow(unused_parens)]
fn the_block_goes_on_wherever_a_value_is_unused() {
    let mut rounds = 0;
    fails!(
        subtest!("unused {what}", what = "values", {
            (lives_ok!(boom()));
            let one = { lives_ok! { boom() } if rounds == 0 { lives_ok!(boom()) } lives_ok! { number("1") } };
            let () = { lives_ok!(boom()); };
            loop { rounds += 1; if rounds > one { break } lives_ok!(boom()) }
            assert_eq!(one, 1);
        }),
        "failed: unused values\n",
        "5 of 7 tests failed\n"
    );
}

#[test]
fn failures_are_recorded_and_the_block_goes_on() {
    reports!(
        subtest!("going {}", "on", {
            throws_ok!(parse("{"), "comma", "first");
            lives_ok!(parse(GOOD));
            assert_eq!(number("1").unwrap(), 2, "row {}", 3);
            assert!(number("x").unwrap() > 0);
        }),
        r#"
subtest! failed: going on
    found: 3 of 4 tests failed

test 1, at counting.rs
throws_ok! failed: first
     code: parse("{")
expecting: an error containing "comma"
    found: Err(serde_json::Error): EOF while parsing an object at line 1 column 1

test 3, at counting.rs
assert_eq! failed: row 3
     code: assert_eq!(number("1").unwrap(), 2)
    found: the check failed: assertion `left == right` failed
             left: 1
            right: 2
       at: counting.rs

test 4, at counting.rs
assert! failed
     code: assert!(number("x").unwrap() > 0)
     died: panic: called `Result::unwrap()` on an `Err` value: NotANumber { word: "x", source: ParseIntError { kind: InvalidDigit } }
       at: counting.rs"#
    );
}

#[rustfmt::skip]
#[test]
fn three_bad_rows_of_a_thousand() {
    let line = line!() + 4;
    let report = raw_report(|| {
        subtest!("table", tests = 2000, {
            for row in 0..1000 {
                dies_ok!(parse(if row == 7 || row == 500 { GOOD } else { BAD }), "row {row}.");
                assert!(row != 999, "row {row}.");
            }
        })
    });
    assert!(report.contains("3 of 2000 tests failed"), "{report}");
    assert_eq!(report.matches("! failed: row").count(), 3);
    for (test, line, heading) in [
        (15, line, "dies_ok! failed: row 7."),
        (1001, line, "dies_ok! failed: row 500."),
        (2000, line + 1, "assert! failed: row 999."),
    ] {
        assert!(
            report.contains(&format!("test {test}, at {}:{line}:17\n{heading}", file!())),
            "{report}"
        );
    }
}

#[test]
fn a_hundred_thousand_failures_are_all_kept() {
    test_exception_tests::child::in_child_with(&[], "0", || {
        let report = raw_report(|| {
            subtest!("large", {
                for row in 0..100_000 {
                    dies_ok!(row, "row {row}")
                }
            })
        });
        assert_eq!(report.matches("dies_ok! failed: row").count(), 100_000);
    })
    .succeeded();
}

#[test]
fn what_ends_the_block_keeps_earlier_results() {
    let went_on = Cell::new(false);
    macro_rules! ended_by {
        ($ending:expr, $($part:expr),+) => {
            fails!(
                subtest!("ended", {
                    dies_ok!(1, "earlier");
                    let _value = $ending;
                    went_on.set(true);
                }),
                "dies_ok! failed: earlier",
                "the block ended early",
                $($part),+
            )
        };
    }
    ended_by!(lives_ok!(parse(BAD), "needed"), "2 of 2 tests failed", "lives_ok! failed: needed");
    ended_by!(boom(), "1 of 1 test failed", "the block died\n     died: panic: boom");
    ended_by!(parse(BAD)?, "the block died\n     died: Err(serde_json::Error)");
    ended_by!(
        {
            assert_eq!(parse(BAD)?, 1);
            0
        },
        "2 of 2 tests failed",
        "died: Err(serde_json::Error)"
    );
    ended_by!(
        [0].map(|n| {
            assert!(n > 0, "in a closure");
            n
        }),
        "1 of 1 test failed",
        "in a closure"
    );
    assert!(!went_on.get());
}

#[test]
fn return_ends_the_block() {
    let early = true;
    subtest!("passes", tests = 1, {
        dies_ok!(boom());
        if early {
            return;
        }
        dies_ok!(1);
    });
    fails!(
        subtest!("fails", {
            dies_ok!(1, "before");
            if early {
                return;
            }
        }),
        "dies_ok! failed: before"
    );
}

#[test]
fn a_block_may_end_in_a_result() {
    subtest!("ok", {
        assert!(parse(GOOD)?.is_object());
        Ok(())
    });
    fails!(
        subtest!("err", {
            dies_ok!(boom());
            parse(BAD).map(drop)
        }),
        "the block died"
    );
}

#[test]
fn the_plan_must_be_met() {
    reports!(
        subtest!("short", tests = 1 + 1, { dies_ok!(boom()) }),
        "
subtest! failed: short
expecting: 2 tests
    found: 1 test, none failed"
    );
    fails!(subtest!("long", tests = 1, { skip!("both", 2) }), "expecting: 1 test\n");
    fails!(subtest!("empty", {}), "found: no tests ran");
    fails!(subtest!("planned empty", tests = 0, {}), "found: no tests ran");
}

#[test]
fn a_message_that_only_works_on_failure() {
    let result = number("1");
    subtest!("lazy", { assert!(result.is_ok(), "{}", result.as_ref().unwrap_err()) });
}

#[test]
fn a_nested_subtest_is_one_test() {
    fn helper(text: &str) {
        subtest!("helper", { lives_ok!(number(text)) });
    }
    reports!(
        subtest!("outer", tests = 4, {
            subtest!("inner", {
                dies_ok!(boom());
                dies_ok!(boom());
            });
            helper("");
            helper("1");
            dies_ok!(helper(""));
        }),
        "
subtest! failed: outer
    found: 1 of 4 tests failed

test 2, at counting.rs
    subtest! failed: helper
        found: 1 of 1 test failed

    test 1, at counting.rs
    lives_ok! failed
         code: number(text)
         died: Err(WordError): there is no word
        debug: Blank"
    );
}

async fn slowly(word: &str) -> Result<u8, std::num::ParseIntError> {
    yield_now().await;
    word.parse()
}

#[tokio::test(flavor = "multi_thread")]
async fn in_a_spawned_task() {
    let task = tokio::spawn(async {
        subtest!("async", tests = 4, {
            throws_ok!(slowly("x").await, "invalid digit", "row {}", 1);
            let n = lives_ok!(slowly("1").await);
            assert_eq!(slowly("1").await?, n);
            subtest!("nested", { assert!(slowly("x").await.is_err()) });
        });
    });
    task.await.unwrap();
}

#[test]
fn async_failures_are_recorded() {
    fails!(
        block_on(async {
            subtest!("async", {
                dies_ok!(slowly("1").await);
                assert_eq!(slowly("1").await.unwrap(), 2);
                subtest!("nested", { lives_ok!(slowly("x").await) });
                lives_ok!(slowly("1").await);
            })
        }),
        "3 of 4 tests failed"
    );
}

#[test]
fn a_dropped_future_loses_no_failure() {
    fails!(
        poll_once(pin!(async {
            subtest!("dropped", {
                dies_ok!(1, "recorded");
                pending::<()>().await;
            })
        })),
        "dies_ok! failed: recorded"
    );
}

#[test]
fn a_nested_subtest_that_outlives_its_parent_still_fails() {
    let mut late = pin!(async { subtest!("late", { dies_ok!(slowly("1").await) }) });
    subtest!("parent", {
        let first_poll = poll_once(late.as_mut());
        assert!(first_poll.is_pending());
    });
    fails!(block_on(late), "subtest! failed: late");
}

async fn counting_to(count: usize) {
    subtest!("own count", tests = count, {
        for _ in 0..count {
            dies_ok!(slowly("x").await);
        }
    });
}

#[tokio::test]
async fn parallel_subtests_never_mix_their_counts() {
    let threads: Vec<_> =
        (1..=8).map(|n| thread::spawn(move || block_on(counting_to(n * 50)))).collect();
    tokio::join!(counting_to(3), counting_to(5));
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn forwarded_expressions_keep_their_precedence() {
    macro_rules! doubled {
        ($sum:expr) => {
            subtest!("forwarded", tests = 2, {
                assert_eq!($sum * 2, 6);
                lives_and!($sum * 2 == 6);
            })
        };
    }
    doubled!(1 + 2);
    fails!(doubled!(2 + 2), "2 of 2 tests failed");
}

#[test]
fn a_block_that_a_failed_value_ends_has_not_died() {
    reports!(
        subtest!("stopped", {
            let _value = lives_ok!(boom());
        }),
        "
subtest! failed: stopped
    found: 1 of 1 test failed, and the block ended early

test 1, at counting.rs
lives_ok! failed
     code: boom()
     died: panic: boom
       at: fixtures.rs"
    );
}

#[test]
fn an_assertion_that_is_passed_to_a_macro_panics_as_usual() {
    macro_rules! panics {
        ($code:expr) => {
            std::panic::catch_unwind(|| $code).map(drop).expect_err("it did not panic")
        };
    }
    macro_rules! twice {
        ($code:expr) => {
            for _ in 0..2 {
                $code
            }
        };
    }
    let check = |text: &str| {
        subtest!("own macros", tests = 4, {
            let payload = panics!(assert_eq!(1, 2));
            panics!(lives_ok!(boom()));
            assert!(payload.is::<String>());
            twice!({
                lives_ok!(number(text));
            });
            assert_eq!(text, "1");
        })
    };
    check("1");
    fails!(check("x"), "1 of 2 tests failed, and the block ended early", "lives_ok! failed");
}

#[rustfmt::skip]
#[test]
fn a_loop_that_only_a_failure_would_end() {
    let ended = "100 of 100 tests failed, and the block ended early\n  problem: a loop has failed in 100 turns";
    let is_ready = || number("x").is_ok();
    let wait = || subtest!("wait", { assert!(is_ready()) });
    fails!(subtest!("while", { while !is_ready() { assert!(is_ready()); } }), ended);
    fails!(subtest!("loop", { 'outer: loop { lives_ok!(number("x")); continue 'outer; } }), ended);
    fails!(subtest!("nested", { while !is_ready() { wait() } }), ended);
    fails!(subtest!("for", { for turn in 0_u32.. { assert!(turn < 5) } }), "100 of 105 tests failed");
}

#[rustfmt::skip]
#[test]
fn a_loop_with_an_end_reports_every_row() {
    fails!(subtest!("for", { for row in 0..300 { dies_ok!(row); } }), "300 of 300 tests failed\n");
    let mut rounds = 0;
    fails!(
        subtest!("while", { while rounds < 2 { rounds += 1; for row in 0..150 { dies_ok!(row); } } }),
        "300 of 300 tests failed\n"
    );
    subtest!("passing", tests = 301, {
        let last = loop { rounds += 1; assert!(rounds > 0); if rounds == 302 { break rounds; } };
        assert_eq!(last, 302);
    });
}

#[rustfmt::skip]
#[test]
fn a_loop_in_a_constant_is_left_alone() {
    subtest!("constants", tests = 2, {
        let zeros = [0_u8; { let mut n = 0; while n < 2 { n += 1 } n }];
        let first = zeros.first_chunk::<{ let mut n = 0; loop { n += 1; if n > 0 { break n } } }>();
        assert_eq!(zeros.len(), 2);
        assert_eq!(first, Some(&[0]));
    });
}
