//! Code whose type is inferred only after the assertion. `tests/generated` has many more, beside `unwrap`.

use std::collections::VecDeque;
use std::str::FromStr;

use test_exception::lives_ok;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{parse, ConfigError, BAD, GOOD};

#[test]
fn a_type_stays_open() {
    let mut queue = VecDeque::new();
    lives_ok!(queue.pop_front());
    lives_ok!(queue.front());
    queue.push_back(7_u8);
    assert_eq!(queue, [7]);
    assert_eq!(lives_ok!([1, 2].iter().map(|n| n + 1).next()), Some(2));
    assert_eq!(lives_ok!([1.5].iter().map(|n| n * 2.0).next()), Some(3.0));
}

#[test]
fn an_inner_err_is_found_once_its_type_is_known() {
    fails!(
        {
            let _: Result<u8, u8> = lives_ok!(serde_json::from_str(r#"{"Err": 7}"#));
        },
        "died: Err(u8): 7"
    );
}

#[test]
fn the_report_shows_what_the_error_turns_out_to_have() {
    #[derive(Debug)]
    struct Settings;

    impl FromStr for Settings {
        type Err = ConfigError;

        fn from_str(text: &str) -> Result<Settings, ConfigError> {
            Ok(parse(text).map(|_| Settings)?)
        }
    }

    let read = |text: &str| -> Settings { lives_ok!(text.parse()) };
    fails!(read(BAD), "could not load the settings\ncaused by: expected value");
    read(GOOD);

    let word = |bytes: Vec<u8>| -> [u8; 2] { lives_ok!(bytes.try_into()) };
    assert_eq!(word(vec![1, 2]), [1, 2]);
    fails!(word(vec![1]), "died: Err(Vec<u8>): [1]");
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
