//! Tokens that a macro takes as data arrive as they were written.

use quote::{quote, quote_spanned, ToTokens};
use syn::{parse_quote, Expr};
use test_exception::{dies_ok, lives_ok, subtest, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::fail;

fn text(tokens: impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}

#[test]
fn an_assertion_in_quote() {
    fails!(dies_ok!(text(quote!(assert!(x)))), r#"normal exit with "assert!(x)""#);
    throws_ok!(
        fail(text(quote!({
            assert!(x);
            lives_ok!(y)
        }))),
        eq("{assert!(x);lives_ok!(y)}")
    );
    subtest!("quoting", tests = 1, {
        let quoted = text(quote!(assert!(x)));
        assert_eq!(quoted, "assert!(x)");
    });
}

#[test]
fn an_assertion_in_an_unknown_macro() {
    macro_rules! spelling {
        ($($tokens:tt)*) => { stringify!($($tokens)*) };
    }
    throws_ok!(fail(spelling!(assert!(x))), eq("assert!(x)"));
}

#[test]
fn question_mark_return_and_await() {
    let span = syn::Index::from(0).span;
    assert_eq!(lives_ok!(text(quote!(f()?))), "f()?");
    assert_eq!(lives_ok!(text(quote!(return 1))), "return1");
    assert_eq!(lives_ok!(text(quote_spanned!(span=> f().await))), "f().await");
    assert_eq!(text(lives_ok!(Some::<Expr>(parse_quote!(f().await?))?)), "f().await?");
    assert_eq!(lives_ok!(lives_ok!(text(quote!(f().await)))), "f().await");
    assert_eq!(lives_ok!(serde_json::json!({ "a": text(quote!(f().await)) }))["a"], "f().await");
}
