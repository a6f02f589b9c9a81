//! Which macros a `subtest!` counts as tests.

use syn::Macro;

use crate::syntax::known_macros::{is_assertion, is_ours};
use crate::syntax::tokens::macro_name;
use crate::syntax::{arguments, source};

pub fn title(mac: &Macro) -> String {
    format!("{}!({})", macro_name(mac), source::list(arguments::split_ours(mac.tokens.clone())))
}

pub enum Counted {
    /// An assertion of this crate. It is told to record its verdict, and its own expansion does the
    /// rest.
    Ours,
    /// One of the standard library's, with this many arguments before its message.
    Standard(usize),
    Skip,
}

pub fn counted_as(mac: &Macro) -> Option<Counted> {
    Some(match macro_name(mac).as_str() {
        "throws_ok" | "dies_ok" | "lives_ok" | "lives_and" | "exits_ok" => Counted::Ours,
        "assert" => Counted::Standard(1),
        "assert_eq" | "assert_ne" => Counted::Standard(2),
        "skip" => Counted::Skip,
        _ => return None,
    })
}

/// Whether `mac` is an assertion that stays as it is, as `assert_matches!` does. Such ones count only in
/// a block that has no other test.
pub fn is_other_assertion(mac: &Macro) -> bool {
    let name = macro_name(mac);
    is_assertion(&name) && !is_ours(&name) && counted_as(mac).is_none()
}
