//! `!` finds a secret wherever printing the error shows it.

use std::backtrace::Backtrace;
use std::fmt::{Debug, Display};
use std::panic::Location;

use anyhow::Context;
use test_exception::throws_ok;
use test_exception_tests::child::in_child_with;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Config};

#[derive(Debug, thiserror::Error)]
#[error("access denied")]
struct Denied<T> {
    password: T,
}

fn login<T>(password: T) -> Result<u8, Denied<T>> {
    fail(Denied { password })
}

#[test]
fn in_a_field() {
    fn keeps<E: Debug + Display>(result: Result<u8, E>) {
        throws_ok!(result, !"hunter2");
    }
    let field = "match: in the field `password`: hunter2";
    fails!(throws_ok!(login("hunter2"), !"hunter2"), field, "write a predicate");
    fails!(throws_ok!(login("hunter2"), !regex(r"^hunter\d$")), field);
    fails!(throws_ok!(login("hunter2").context("a").context("b"), !"hunter2"), field);
    fails!(throws_ok!(login("hunter2").map_err(eyre::Report::new), !"hunter2"), field);
    fails!(throws_ok!(login("hunter2").map_err(std::io::Error::other), !"hunter2"), field);
    fails!(throws_ok!(login(('"', Some(vec!["a\\", "hunter2"]))), !"hunter2"), field);
    fails!(throws_ok!(login((Denied { password: 1 }, "hunter2")), !"hunter2"), field);
    fails!(keeps(login("hunter2")), field);

    keeps(login("other"));
    throws_ok!(login("hunter2"), |e| !e.to_string().contains("hunter2"));
}

#[test]
fn in_a_field_of_a_pointer_to_the_error() {
    #[derive(Debug)]
    struct Wrapper(anyhow::Error, #[allow(dead_code)] &'static str);

    impl Display for Wrapper {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            Display::fmt(&self.0, f)
        }
    }

    impl std::ops::Deref for Wrapper {
        type Target = anyhow::Error;

        fn deref(&self) -> &anyhow::Error {
            &self.0
        }
    }

    let wrapped = |secret: &'static str| fail(Wrapper(Config::Empty.into(), secret));
    fails!(throws_ok!(wrapped("hunter2"), !"hunter2"), "match: in the `Debug` form: hunter2");
    throws_ok!(wrapped("other"), !"hunter2");
}

#[test]
fn a_name_or_a_trace_in_a_debug_form_is_no_data() {
    throws_ok!(login(std::io::ErrorKind::NotFound), !"NotFound" && !"password" && !"Denied");
    throws_ok!(login((Backtrace::force_capture(), Location::caller())), !".rs" && !"leaks");
    throws_ok!(fail(Config::Empty).context("a").context("b"), !"Empty" && !"Caused" && !".rs");
}

#[test]
fn as_debug_escapes_it() {
    for secret in [r#"hun"ter2"#, r"hun\ter2", "hun\nter2"] {
        fails!(throws_ok!(fail(format!("bad {secret:?}")), !secret), "match: in the message");
        fails!(throws_ok!(login(secret), !secret), "match: in the field `password`");
        fails!(
            throws_ok!(fail(format!("bad {secret:?}")).unwrap(), !secret),
            "match: in the message"
        );
    }
    #[derive(Debug, thiserror::Error)]
    #[error("cannot parse {0:?}")]
    struct Escaping(&'static str);

    throws_ok!(fail(Escaping("a\nb\u{1b}")), !"\n" && !"\u{1b}" && !regex(r"[\x00-\x1f]"));
    throws_ok!(fail(String::from("a\nb")), !r"\n");
    fails!(throws_ok!(fail("a\nb"), !"\n"), "match: in the message");
}

#[test]
fn a_regex_is_tried_on_each_line() {
    let log = || fail("started\r\nwarning: hunter2\r\n");
    fails!(throws_ok!(log(), !regex("^warning")), "match: in the message: warning: hunter2");
    fails!(throws_ok!(log(), !regex("hunter2$")), "match: in the message: warning: hunter2");
    throws_ok!(log(), !regex("^hunter2"));
}

#[test]
fn password_is_hidden() {
    in_child_with(&[], "1", || {
        let login = || fail(anyhow::anyhow!("denied"));
        throws_ok!(login().unwrap(), panic(!"password"));
        throws_ok!(self::login(Backtrace::force_capture()).unwrap(), panic(!"is_hidden"));
        throws_ok!(fail("thread 'password' panicked at src/a.rs:1:2:"), !"password");
        fails!(throws_ok!(login().unwrap(), panic(!"Stack backtrace")), "match: in a trace");
        if cfg!(debug_assertions) {
            fails!(throws_ok!(login().unwrap(), panic(!".rs:")), "match: in a trace");
        }
    })
    .succeeded();
}
