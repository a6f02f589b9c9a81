//! Code inside a macro that has a syntax of its own, such as `json!` and `select!`.

use std::collections::HashMap;
use std::future::ready;

use serde_json::from_str;
use test_exception::lives_ok;
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;

#[test]
fn a_comma_in_a_turbofish() {
    let read = |text: &str| {
        block_on(async {
            lives_ok!(tokio::select! { v = ready(text) => from_str::<HashMap<String, u8>>(v)?, })
        })
    };
    assert_eq!(read(r#"{"a": 1}"#)["a"], 1);
    fails!(read("{"), "EOF");
}
