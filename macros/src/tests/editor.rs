//! Tests of the editor's expansion, on valid calls that are cut short as they are while being
//! typed.

use proc_macro2::{Group, TokenStream, TokenTree};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{expansion, leaves, tokens, Expander};
use crate::editor::{is_rust_analyzer, IS_EDITOR};
use crate::syntax::repair;
use crate::syntax::tokens::unwrap_forwarded;
use crate::{assertion, exit, subtest};

// Each of the user's names starts with `my` or `My`, and is made unique by a number.

const CODE: &[&str] = &[
    "my(my.my(), &my[my..], My::My { my: my })",
    "my::my::<My, My>(my)?.my().await? + my.my",
    "{ let (my, my) = my.my(); assert_eq!(my, my.my); if my { my(my) } else { return my; } }",
    "|| match my { My::My(my) if my.my() => my, _ => vec![my, my?] }",
    "for my in my.my() { my.my(|my, my| my < my) }",
];

const EXPECTATIONS: &[&str] = &[
    "my.my()",
    "my::My",
    "type My<My, My>",
    "My::My { bound, .. } | My::My(bound) if my.my(bound) && my == Some(bound)",
    "Err(My::My(My::My))",
    "my.my() && My::My(bound) if my.my(bound) => { my.my(bound)?; my.my }",
    "|my: &My| my.my() == my",
    "err(eq(My::My(my.my())))",
    "panic(eq(&my.my))",
    "my.my() && !my.my && My::My(bound) if my.my(bound)",
    "err(!my.my() && |my| my.my < my.my() && my.my())",
];

const DESCRIPTIONS: &[&str] = &["", ", my.my()", r#", "{} {}", my.my(), my::my"#];

const CALLS: &[(Expander, &str)] = &[
    (assertion::throws_ok, "CODE, EXPECTATION DESCRIPTION"),
    (assertion::dies_ok, "CODE DESCRIPTION"),
    (assertion::lives_ok, "CODE DESCRIPTION"),
    (assertion::lives_and, "CODE, |my| my.my() == my DESCRIPTION"),
    (assertion::eval, "CODE"),
    (exit::exits_ok, "CODE, code(my.my), stderr(eq(my.my())), timeout(My::my(my)) DESCRIPTION"),
    (
        subtest::subtest,
        "my.my, tests = my.my(), { let my = CODE; assert!(my.my() DESCRIPTION); \
         throws_ok!(my, EXPECTATION); skip!(my.my) }",
    ),
];

/// The first `count` tokens, with every open bracket closed as an editor closes it.
fn cut(tokens: TokenStream, count: &mut usize) -> TokenStream {
    let keep = |token: TokenTree| {
        *count = count.checked_sub(1)?;
        Some(match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), cut(group.stream(), count)).into()
            }
            _ => token,
        })
    };
    tokens.into_iter().map_while(keep).collect()
}

fn numbered(call: &str) -> TokenStream {
    let mut text = String::new();
    for piece in call.split_inclusive('y') {
        text += piece;
        if piece.ends_with("my") || piece.ends_with("My") {
            text += &text.len().to_string();
        }
    }
    tokens(&text)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1024),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    #[ignore = "`.ci/slow` runs it"]
    fn no_cut_panics_or_loses_a_name(
        (expander, call) in select(CALLS),
        parts in [select(CODE), select(EXPECTATIONS), select(DESCRIPTIONS)],
    ) {
        let call = call.replace("CODE", parts[0]).replace("EXPECTATION", parts[1]);
        let whole = numbered(&call.replace("DESCRIPTION", parts[2]));
        let is_refused = |expansion: &[String]| expansion.iter().any(|one| one == "compile_error");
        prop_assert!(!is_refused(&expansion(expander, &whole, false)), "{whole}");

        for mut count in 0..=leaves(whole.clone()).len() {
            let typed = cut(whole.clone(), &mut count);
            let in_editor = expansion(expander, &typed, true);
            let by_compiler = expansion(expander, &typed, false);
            prop_assert!(is_refused(&by_compiler) || !is_refused(&in_editor), "{typed}");
            for name in leaves(typed.clone()) {
                let is_users = name.starts_with("my") || name.starts_with("My");
                prop_assert!(!is_users || in_editor.contains(&name), "{name} is lost from {typed}");
            }
        }
    }
}

#[test]
fn only_rust_analyzer_is_the_editor() {
    for program in ["bin/rust-analyzer", "libexec/rust-analyzer-proc-macro-srv.exe"] {
        assert!(is_rust_analyzer(program.as_ref()), "{program}");
    }
    for program in ["bin/rustc", "bin/cost-analyzer", "rust-analyzer/clippy-driver"] {
        assert!(!is_rust_analyzer(program.as_ref()), "{program}");
    }
}

#[test]
fn only_the_editor_takes_parentheses_for_a_forwarded_expression() {
    for (is_editor, typed, wanted) in
        [(true, "((a + b))", "a + b"), (true, "(a, b)", "(a, b)"), (false, "(a + b)", "(a + b)")]
    {
        IS_EDITOR.set(is_editor);
        assert_eq!(leaves(unwrap_forwarded(tokens(typed))), leaves(tokens(wanted)), "{typed}");
    }
}

#[test]
fn an_empty_clause_gets_a_name_unless_it_takes_none() {
    let has = |call: &str, token: &str| {
        expansion(exit::exits_ok, &tokens(call), true).iter().any(|one| one == token)
    };
    assert!(has("f(), code()", "Status") && has("f(), code()", "unfinished"));
    assert!(has("f(), abort()", "Abort") && !has("f(), abort()", "compile_error"));
}

/// A statement that has its `;` may get a second one, which does no harm.
#[test]
fn an_unfinished_statement_does_not_swallow_the_next() {
    IS_EDITOR.set(true);
    for (typed, wanted) in [
        ("{ a. let b = c; d }", "{ a.unfinished; let b = c; d }"),
        ("{ a; b. let c = d; e }", "{ a;; b.unfinished; let c = d; e }"),
        ("{ a. check!(b); c }", "{ a.unfinished; check!(b); c }"),
        ("{ a b; c d; e }", "{ a; b;; c; d; e }"),
        ("{ => a; b }", "{ ::core::debug_assert!(=> a;); b }"),
    ] {
        let repaired = repair::argument(tokens(typed));
        assert_eq!(leaves(repaired.clone()), leaves(tokens(wanted)), "{typed} became {repaired}");
    }
}
