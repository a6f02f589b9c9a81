//! What is known about the macros that the user's code may call. A macro is known by name alone.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use syn::Macro;

use super::tokens::{ends_in_macro, is_punct, is_word, macro_name};

/// Macros that run their arguments as code, and hide no `return` and no `?`.
const PLAIN: &str = "assert assert_eq assert_ne cfg column concat dbg debug_assert debug_assert_eq \
    debug_assert_ne env eprint eprintln file format format_args include_bytes include_str json line \
    matches panic pin print println todo unimplemented unreachable vec write writeln";

/// Other macros that run their arguments as code.
const RUNNING: &str =
    "anyhow bail ensure eyre join try_join prop_assert prop_assert_eq prop_assert_ne \
    select select_biased";

/// The macros above whose arguments are more than a list of expressions.
const OWN_SYNTAX: &str = "json matches select select_biased";

/// Macros that take their tokens as data.
const QUOTING: &str = "stringify quote quote_spanned parse_quote parse_quote_spanned";

/// The macros of tokio and futures that hide an `.await`.
const AWAITING: &str = "join try_join select select_biased";

/// The macros of this crate that run code. Each rewrites its own.
const OURS: &str = "throws_ok dies_ok lives_ok lives_and eval exits_ok subtest";

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

pub fn is_ours(name: &str) -> bool {
    is_in(OURS, name)
}

/// Whether a failure of this macro is a failed check.
pub fn is_assertion(name: &str) -> bool {
    (is_ours(name) && name != "eval")
        || ["assert", "debug_assert", "let_assert", "prop_assert"]
            .iter()
            .any(|start| name.starts_with(start))
}

pub fn is_standard_assertion(name: &str) -> bool {
    is_assertion(name) && is_in(PLAIN, name)
}

/// Whether this is an assertion of std, assert2, assert_matches or proptest, or is named like one.
pub fn is_well_known_assertion(name: &str) -> bool {
    is_assertion(name)
        && (runs_its_arguments(name)
            || is_in("assert_matches debug_assert_matches let_assert", name))
}

/// Whether the whole name is listed here, as that of a user's own `assert_sorted!` is not.
pub fn is_known(name: &str) -> bool {
    is_ours(name) || name == "skip" || runs_its_arguments(name) || quotes_its_arguments(name)
}

/// Whether the macro is sure to hide a `return`.
pub fn returns_an_error(name: &str) -> bool {
    name == "bail" || name == "ensure" || name.starts_with("prop_assert")
}

pub fn may_hide_a_return(name: &str) -> bool {
    !is_in(PLAIN, name) && !is_ours(name) && !quotes_its_arguments(name)
}

/// Whether the macro may put the source text of an argument in a message, besides running it. assert2's
/// `assert!` does so even if it is given a message.
pub fn may_show_its_arguments(name: &str) -> bool {
    !is_in(PLAIN, name) || is_in("assert dbg debug_assert", name)
}

pub fn may_hide_an_await(name: &str) -> bool {
    is_in(AWAITING, name)
}

/// crossbeam's `select!` does not await. It has arms like `recv(channel) -> message => ..`. Nor does
/// that of futures if it has an arm `default => ..`.
pub fn hides_an_await(mac: &Macro) -> bool {
    let is_arrow =
        |two: &[TokenTree], first: char| is_punct(&two[0], first) && is_punct(&two[1], '>');
    let starts_plain_arm = |four: &[TokenTree]| {
        // In `n = default => ..`, that is the name of a future.
        let starts_arm = !matches!(&four[0], TokenTree::Punct(mark) if mark.as_char() != ',');
        ((is_word(&four[0], "recv") || is_word(&four[0], "send")) && is_arrow(&four[2..], '-'))
            || (starts_arm && is_word(&four[1], "default") && is_arrow(&four[2..], '='))
    };
    let tokens = &mac.tokens;
    may_hide_an_await(&macro_name(mac))
        && !Vec::from_iter(quote!(, #tokens)).windows(4).any(starts_plain_arm)
}

pub fn runs_its_arguments(name: &str) -> bool {
    is_in(PLAIN, name) || is_in(RUNNING, name)
}

/// Whether the macro is known to fail if an assertion in its arguments does, unless that is meant to.
pub fn fails_with_its_arguments(name: &str) -> bool {
    !is_in("dies_ok throws_ok exits_ok", name)
        && (is_assertion(name) || name == "eval" || runs_its_arguments(name))
}

/// Whether the macro is one of insta or approx, which quote their arguments and run each once.
pub fn is_quoting_assertion(name: &str) -> bool {
    let kind = name.strip_prefix("assert_").unwrap_or("");
    kind.ends_with("snapshot")
        || ["abs_diff_", "relative_", "ulps_"].iter().any(|start| kind.starts_with(start))
}

pub fn has_its_own_syntax(name: &str) -> bool {
    is_in(OWN_SYNTAX, name)
}

pub fn quotes_its_arguments(name: &str) -> bool {
    is_in(QUOTING, name)
}

/// `tokens` without the arguments of any macro that takes them as data.
pub fn without_quoted(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(_) if ends_in_macro(&kept, &quotes_its_arguments) => {}
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_quoted(group.stream())).into());
            }
            token => kept.push(token),
        }
    }
    kept.into_iter().collect()
}
