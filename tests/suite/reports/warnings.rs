//! Which lines get a warning, on every compiler. A warning that is missing or needless is a compile
//! error here. Their wording is in `ui/compiler`.

#![deny(unused_must_use, unfulfilled_lint_expectations)]

use std::collections::VecDeque;

use test_exception::{eval, lives_ok, subtest};
use test_exception_tests::fixtures::{parse, BAD, GOOD};

/// Each statement must get a warning of its own. They must also pass, which is why they get one.
macro_rules! warns {
    ($($name:ident: $statement:expr;)+) => {$(
        #[test]
        #[expect(unused_must_use)]
        fn $name() {
            $statement;
        }
    )+};
}

warns! {
    a_comparison: lives_ok!(parse(GOOD)? == 2);
    a_negation: lives_ok!(!BAD.is_empty());
    a_condition_in_a_subtest: subtest!("name", { lives_ok!(BAD.len() < 2); });
    an_optional_result: lives_ok!(Some(parse(BAD)));
    an_optional_reference: lives_ok!(Vec::from([fail()]).leak().first());
    an_optional_mutable_reference: lives_ok!(Vec::from([fail()]).leak().first_mut());
    an_optional_result_in_a_subtest: subtest!("name", { lives_ok!(Some(parse(BAD))); });
    an_eval: eval!(parse(BAD));
}

fn fail() -> Result<u8, u8> {
    Err(1)
}

#[test]
fn a_value_that_is_no_verdict_or_is_used() {
    lives_ok!(BAD.find('{'));
    lives_ok!(BAD.is_empty());
    lives_ok!(!BAD.len());
    assert!(lives_ok!(parse(GOOD)? != 2));
    assert!(lives_ok!(Some(parse(BAD))).is_some());
}

#[test]
fn a_type_that_is_inferred_later_stays_open() {
    let mut queue = VecDeque::new();
    lives_ok!(queue.pop_front());
    lives_ok!(queue.front());
    queue.push_back(7_u8);
    assert_eq!(queue, [7]);
}

#[forbid(unused_macros, unused_macro_rules, unused_labels)]
#[test]
fn a_question_mark_that_is_compiled_out() {
    macro_rules! trace {
        ($($argument:tt)*) => {};
    }
    let id = lives_ok!({
        #[cfg(any())]
        assert!(parse(BAD)? == 1);
        trace!("{}", parse(BAD)?);
        parse(GOOD)?["id"].as_u64()
    });
    assert_eq!(id, Some(1024));
}
