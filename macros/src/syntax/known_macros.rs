//! What is known about the macros that the user's code may call. A macro is known by name alone.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::tokens::{ends_in_macro, is_punct, is_word};

/// What may be known about a macro.
#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    /// It is one of this crate's macros that run code. Each rewrites its own.
    Ours,
    /// Its failure is a failed check.
    Assertion,
    /// It is an assertion of std, which gives `()`.
    Standard,
    /// It prints its condition if it has no message.
    PrintsItsCondition,
    /// It may be assert2's, which may be several statements and may declare variables.
    MayBeStatements,
    /// A `subtest!` can go on after its failure.
    Test,
    /// It is `assert!`, `assert_eq!` or `assert_ne!`, and has this many arguments before its message.
    Operands(usize),
    /// It runs its arguments as code.
    RunsItsArguments,
    /// Its arguments are more than a list of expressions.
    OwnSyntax,
    /// It takes its tokens as data.
    Quotes,
    /// It puts the source text of no argument in a message.
    ShowsNoSource,
    /// It hides no `return` and no `?`.
    StaysInTheCode,
    /// It hides a `return Err(..)`.
    ReturnsAnErr,
    /// It hides an `.await`, if it is that of tokio or futures.
    MayAwait,
    /// It fails if its code dies.
    ExpectsLife,
    /// It may hold a check, a guard or a predicate.
    HasACondition,
    /// It gives a `bool`, by matching its first argument against a pattern.
    Matches,
    /// It computes a value, and so is no pattern.
    Computes,
    /// Its second argument may end in `=> arm`.
    MayHaveAnArm,
    /// It always panics.
    Panics,
    /// It is `skip!`.
    Skip,
}

use Fact::*;

/// Names, and what is true of each. A macro has the facts of every row that it fits. A final `*` stands for any
/// text, so that `assert*` fits a user's own `assert_sorted!` too.
#[rustfmt::skip]
const TABLE: &[(&[&str], &[Fact])] = &[
    (&["throws_ok"], &[Ours, Assertion, Test, StaysInTheCode, HasACondition, MayHaveAnArm]),
    (&["dies_ok", "exits_ok"], &[Ours, Assertion, Test, StaysInTheCode]),
    (&["lives_ok"], &[Ours, Assertion, Test, StaysInTheCode, ExpectsLife]),
    (&["lives_and"], &[Ours, Assertion, Test, StaysInTheCode, ExpectsLife, HasACondition]),
    (&["subtest"], &[Ours, Assertion, StaysInTheCode]),
    (&["eval"], &[Ours, StaysInTheCode]),
    (&["skip"], &[Skip]),

    (&["assert*", "debug_assert*", "let_assert*"], &[Assertion]),
    (&["assert"], &[Standard, RunsItsArguments, StaysInTheCode, PrintsItsCondition, MayBeStatements, Test, Operands(1)]),
    (&["assert_eq", "assert_ne"], &[Standard, RunsItsArguments, StaysInTheCode, ShowsNoSource, Test, Operands(2)]),
    (&["debug_assert"], &[Standard, RunsItsArguments, StaysInTheCode, PrintsItsCondition]),
    (&["debug_assert_eq", "debug_assert_ne"], &[Standard, RunsItsArguments, StaysInTheCode, ShowsNoSource]),
    (&["prop_assert*"], &[Assertion, ReturnsAnErr]),
    (&["prop_assert"], &[RunsItsArguments, PrintsItsCondition]),
    (&["prop_assert_eq", "prop_assert_ne"], &[RunsItsArguments]),

    (&["cfg", "column", "concat", "env", "eprint", "eprintln", "file", "format_args", "include_bytes", "include_str",
       "line", "pin", "print", "println", "write", "writeln"],
     &[RunsItsArguments, StaysInTheCode, ShowsNoSource]),
    (&["panic", "todo", "unimplemented", "unreachable"], &[RunsItsArguments, StaysInTheCode, ShowsNoSource, Panics]),
    (&["format", "vec"], &[RunsItsArguments, StaysInTheCode, ShowsNoSource, Computes]),
    (&["dbg"], &[RunsItsArguments, StaysInTheCode]),
    (&["json"], &[RunsItsArguments, StaysInTheCode, ShowsNoSource, OwnSyntax]),
    (&["matches"], &[RunsItsArguments, StaysInTheCode, ShowsNoSource, OwnSyntax, Matches]),
    (&["anyhow", "eyre"], &[RunsItsArguments]),
    (&["bail", "ensure"], &[RunsItsArguments, ReturnsAnErr]),
    (&["join", "try_join"], &[RunsItsArguments, ShowsNoSource, MayAwait]),
    (&["select", "select_biased"], &[RunsItsArguments, ShowsNoSource, MayAwait, OwnSyntax]),
    (&["stringify", "quote", "quote_spanned", "parse_quote", "parse_quote_spanned"], &[Quotes, StaysInTheCode]),
];

impl Fact {
    /// Whether this is true of the macro with this name.
    pub fn of(self, name: &str) -> bool {
        let fits = |listed: &&str| {
            listed.strip_suffix('*').map_or(*listed == name, |start| name.starts_with(start))
        };
        TABLE.iter().any(|(names, facts)| facts.contains(&self) && names.iter().any(fits))
    }
}

/// Whether it is known what the macro does with its arguments, as it is not of `assert_sorted!`.
pub fn is_known(name: &str) -> bool {
    [Ours, Skip, RunsItsArguments, Quotes].iter().any(|fact| fact.of(name))
}

/// crossbeam's `select!` does not await. It has arms like `recv(channel) -> message => ..`. Nor does
/// that of futures if it has an arm `default => ..`.
pub fn hides_an_await(name: &str, arguments: &TokenStream) -> bool {
    let is_arrow =
        |two: &[TokenTree], first: char| is_punct(&two[0], first) && is_punct(&two[1], '>');
    let starts_plain_arm = |four: &[TokenTree]| {
        // In `n = default => ..`, that is the name of a future.
        let starts_arm = !matches!(&four[0], TokenTree::Punct(mark) if mark.as_char() != ',');
        ((is_word(&four[0], "recv") || is_word(&four[0], "send")) && is_arrow(&four[2..], '-'))
            || (starts_arm && is_word(&four[1], "default") && is_arrow(&four[2..], '='))
    };
    MayAwait.of(name) && !Vec::from_iter(quote!(, #arguments)).windows(4).any(starts_plain_arm)
}

/// Whether `tokens` await outside every async block, closure and function.
pub fn has_await(tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    // After an `async`, the number of `|`. Its body ends with a block, or else with its closure.
    let mut bars: Option<usize> = None;
    tokens.iter().enumerate().any(|(at, token)| {
        let is_outside = bars.is_none();
        bars = match token {
            _ if is_word(token, "async") => Some(0),
            _ if is_punct(token, '|') => bars.map(|bars| bars + 1),
            _ if is_punct(token, ',') || is_punct(token, ';') => bars.filter(|&bars| bars < 2),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => None,
            _ => bars,
        };
        let TokenTree::Group(group) = token else { return is_outside && is_word(token, "await") };
        let hides = |name: &str| hides_an_await(name, &group.stream());
        is_outside && (ends_in_macro(&tokens[..at], &hides) || has_await(group.stream()))
    })
}

/// `tokens` without the arguments of any macro that takes them as data.
pub fn without_quoted(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let is_quoted = ends_in_macro(&kept, &|name| Quotes.of(name));
                let inner = if is_quoted { quote!() } else { without_quoted(group.stream()) };
                kept.push(Group::new(group.delimiter(), inner).into());
            }
            token => kept.push(token),
        }
    }
    kept.into_iter().collect()
}
