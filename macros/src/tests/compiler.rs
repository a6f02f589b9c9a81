//! Tests of the expansion that the compiler gets.

use super::{expansion, tokens, Expander};
use crate::{assertion, exit, subtest};

/// Wherever an extra argument is put, it is refused or reaches the compiler as code.
#[test]
fn no_argument_is_ignored() {
    let calls: [(Expander, &str); 13] = [
        (assertion::throws_ok, r#"f() @, err(eq(a @) @) @, "text" @"#),
        (assertion::throws_ok, r#"f(), panic(regex(a @) @)"#),
        (assertion::throws_ok, "f(), err(.. @)"),
        (assertion::throws_ok, "f(), eq(Err(a @) @)"),
        (assertion::throws_ok, r#"f(), Err("text" @) @"#),
        (assertion::throws_ok, "f(), Err(E::A @)"),
        (assertion::throws_ok, "f(), type T @"),
        (assertion::lives_and, "f() @, |a @| a @"),
        (assertion::eval, "f() @"),
        (exit::exits_ok, "f() @, code(a @) @, stdout(eq(a @) @), stderr(a @), timeout(a @) @"),
        (exit::exits_ok, "f(), abort(@) @"),
        (exit::exits_ok, "f(), signal(a @)"),
        (subtest::subtest, r#""name" @, tests = 1 @, { assert!(a @); assert_eq!(a, b @); } @"#),
    ];
    for (expander, call) in calls {
        for (at, _) in call.match_indices('@') {
            let comma = if call[..at].ends_with('(') { "" } else { "," };
            let extended = format!("{}{comma} extra{}", &call[..at], &call[at..]).replace('@', "");
            let expanded = expansion(expander, &tokens(&extended), false);
            let is_kept = expanded.iter().any(|token| token == "extra" || token == "compile_error");
            assert!(is_kept, "{extended}");
        }
    }
}

/// Each row is a call that does without a step in order to compile faster, and one that needs it.
#[test]
fn a_simple_call_has_a_shorter_expansion() {
    for (step, simple, other) in [
        ("infer_pattern_type", "f(), E::A(_) | E::B { .. }", "f(), E::A(1)"),
        ("infer_pattern_type", "f(), E::A", "f(), E::A if is_late()"),
        ("unused_imports", "f(), E::A(None)", "f(), E::A(Empty)"),
        ("SetUp", r#"f(g(1)).h(), "text""#, r#"f(g(1)?), "text""#),
    ] {
        let has_step = |call: &str| {
            expansion(assertion::throws_ok, &tokens(call), false).iter().any(|token| token == step)
        };
        assert!(!has_step(simple), "{simple}");
        assert!(has_step(other), "{other}");
    }
}

/// `condition` walks the code a second time, and asserts that it meets what the first walk has counted.
#[test]
fn each_walk_meets_the_same_parts() {
    for code in [
        "f(a?)? == b? && (c? < 1 && d(|| e?))",
        "{ assert!(a?); let_assert!(Ok(b) = c?); if d? { e? == 1 } else { unsafe { f? && g } } }",
        r#"json!({ "a": a?, "b": [b?] }) == vec![c?; 2] && matches!(d?, Some(n) if n == e?)"#,
        "match a? { b if c? => assert_eq!(d?, lives_ok!(e?)) == (), _ => return f? && g }",
        "{ unknown!(=> a?); stringify!(b?); async { c? }.await? && format!(\"{}\", d?) == e }",
    ] {
        let expanders: [Expander; 3] = [assertion::lives_and, assertion::dies_ok, assertion::eval];
        for expander in expanders {
            let expanded = expansion(expander, &tokens(code), false);
            assert!(!expanded.iter().any(|token| token == "compile_error"), "{code}");
        }
    }
}
