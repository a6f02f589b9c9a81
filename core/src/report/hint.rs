//! Near misses: the one change that would most likely make an assertion pass.
//!
//! Some are guessed from a type's name or a `Debug` form, which nothing promises. If one of those
//! changes, a hint is lost or needless, and no verdict changes.

use std::fmt::Display;
use std::io;

use super::names::short_type_name;
use crate::catch::rendered::{truncated, Rendered};
use crate::catch::view::ErrorView;
use crate::matching::expectation::{Expectation, FailureMode, Mismatch, TypedForm};
use crate::matching::text::Text;
use crate::traces::own_words;

/// How many causes a report lists.
pub(super) const SHOWN_CAUSES: usize = 32;

/// Longer texts are not searched again for a hint.
const MAX_SEARCHED: usize = 1024 * 1024;

pub(super) fn for_value(value: &Rendered) -> Option<String> {
    if let Some(message) = &value.drop_panic {
        return Some(format!(
            "the value panicked only when it was dropped, after the code; to test that, write \
             `drop(..)` around the code. The panic was: {message}"
        ));
    }
    let debug = value.debug.as_deref().unwrap_or("");
    let outer_type = value.type_name.trim_start_matches('&').split('<').next()?;
    let hint = match outer_type {
        "core::option::Option" if debug == "None" => {
            "a returned `None` is a value; add `?` to the code to count it as a death"
        }
        "core::option::Option" if debug.starts_with("Some(Err(") => {
            "an `Err` in a `Some` is a value; add `?` to the code to reach it"
        }
        "bool" if debug == "false" => "a returned `false` is a value; check it with `assert!`",
        "core::result::Result" if debug.starts_with("Err(") => {
            "only the outermost `Result` counts; add `?` to the code to reach the inner one"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

pub(super) fn for_wrong_mode(mode: FailureMode, otherwise_fits: bool) -> Option<String> {
    let hint = match (mode, otherwise_fits) {
        (FailureMode::ErrImplied, _) => {
            "the code's type promises an `Err`, but it panicked; if the panic is intended, expect `panic(..)`"
        }
        (FailureMode::ErrOnly, true) => "the panic would match, but `err(..)` asks for an `Err`",
        (FailureMode::ErrOnly, false) => "the code panicked, but `err(..)` asks for an `Err`",
        (FailureMode::PanicOnly, true) => "the error would match, but `panic(..)` asks for a panic",
        (FailureMode::PanicOnly, false) => "the code gave an `Err`, but `panic(..)` asks for a panic",
        (FailureMode::Either, _) => return None,
    };
    Some(hint.to_owned())
}

pub(super) fn for_unimplied_death(view: ErrorView<'_>) -> &'static str {
    if view.is_none() {
        return "a `None` is not the `Err` that the code promises; if it is intended, expect `None`";
    }
    "a joined panic is not the `Err` that the code promises; if it is intended, expect `panic(..)`"
}

/// For a panic that an `unwrap` or an `expect` in `code` has made of an `Err`.
pub(super) fn for_unwrap(code: &str, message: &str) -> Option<String> {
    let is_expect =
        |(at, _): (usize, &str)| code.contains(&format!(".expect({:?})", &message[..at]));
    let method = match message.starts_with("called `Result::unwrap()` on an `Err` value: ") {
        true => code.contains(".unwrap()").then_some("unwrap")?,
        false => message.match_indices(": ").any(is_expect).then_some("expect")?,
    };
    Some(format!(
        "`{method}` keeps only the error's `Debug` form; drop the `{method}` to match the error itself"
    ))
}

pub(super) fn for_scope(message: &str) -> Option<String> {
    let hint = "the scope keeps no message; join the thread's handle to get it, as in \
                `thread::scope(|scope| scope.spawn(work).join())`";
    (message == "a scoped thread panicked").then(|| hint.to_owned())
}

pub(super) fn for_error(
    expectation: &Expectation<'_>,
    mismatch: &Mismatch,
    view: ErrorView<'_>,
    message: &str,
) -> Option<String> {
    for_scope(message).or_else(|| match (expectation, mismatch) {
        (Expectation::Text(_), _) if !view.has_message() => {
            Some("the payload has no message; expect its type, as in `type u32`".to_owned())
        }
        (Expectation::Text(text), _) => for_messages(text, view, message),
        (Expectation::Typed(name, form), Mismatch::TypeNotFound) => {
            Some(for_absent_type(name, form, view))
        }
        (_, Mismatch::Unequal { cause_is_equal: true, .. }) => {
            Some(only_a_cause_is_equal("eq", "a pattern"))
        }
        _ => None,
    })
}

fn only_a_cause_is_equal(form: &str, instead: &str) -> String {
    format!(
        "a cause is equal, but `{form}` looks only at the error itself; {instead} looks at both"
    )
}

fn for_messages(text: &Text<'_>, view: ErrorView<'_>, message: &str) -> Option<String> {
    let causes = view.causes().take(SHOWN_CAUSES).filter_map(|cause| searchable(&cause));
    let (causes, words): (Vec<String>, _) = (causes.collect(), own_words(message));
    let mut messages = vec![&*words];
    match text {
        Text::Equals(_, form) if causes.iter().any(|cause| text.matches(cause)) => {
            return Some(only_a_cause_is_equal(form, "plain text"));
        }
        Text::Equals(..) => {}
        _ => messages.extend(causes.iter().map(String::as_str)),
    }
    // A variant's name is often in its message too, in lower case.
    let in_debug = for_debug(text, view);
    let as_pattern = in_debug.clone().filter(|hint| hint.contains("as a pattern: "));
    as_pattern
        .or_else(|| for_text(text, &messages))
        .or_else(|| for_trace(text, message))
        .or(in_debug)
}

fn for_debug(text: &Text<'_>, view: ErrorView<'_>) -> Option<String> {
    let forms = debug_forms(view);
    let debug = forms.iter().find(|debug| text.matches(debug))?;
    let hint = format!("it matches only the `Debug` form, which is not searched: {debug}");
    // In `Outer(Inner { .. })`, the names that a pattern can spell.
    let mut names = debug.split(' ').next()?.split(['(', ')']);
    let Some(index) = names.position(|name| text.matches(name)) else { return Some(hint) };
    let (name, own_type) = (debug.split(['(', ' ']).next()?, short_type_name(view.type_name));
    let own_type = own_type.split('<').next()?;
    let fields = match debug[name.len()..].chars().next() {
        Some('(') => "(..)",
        Some(_) => " { .. }",
        None => "",
    };
    Some(match index == 0 && *debug == forms[0] && view.link.is_none() {
        true if name == own_type => format!("{hint}; expect the type `{name}`"),
        true => format!("{hint}; expect the variant as a pattern: `{own_type}::{name}{fields}`"),
        false => format!("{hint}; expect the variant as a pattern"),
    })
}

pub(super) fn for_trace(text: &Text<'_>, whole: &str) -> Option<String> {
    let hint = "it matches only a trace, a place or a thread's name, which are not searched";
    text.matches(whole).then(|| hint.to_owned())
}

pub(super) fn for_text(text: &Text<'_>, messages: &[&str]) -> Option<String> {
    let any = |test: &dyn Fn(&str) -> bool| {
        messages.iter().any(|message| message.len() <= MAX_SEARCHED && test(message))
    };
    let hint = match text {
        Text::Contains(part)
            if any(&|message| message.to_lowercase().contains(&part.to_lowercase())) =>
        {
            CASE
        }
        Text::Equals(whole, _)
            if any(&|message| message.to_lowercase() == whole.to_lowercase()) =>
        {
            CASE
        }
        Text::Equals(whole, form)
            if !whole.is_empty() && any(&|message| message.contains(whole)) =>
        {
            if *form != "eq" {
                let hint =
                    format!("`{form}` asks for the whole text; for a part, write `err({whole:?})`");
                return Some(hint);
            }
            "it matches a part of the text; without `eq`, a part is enough"
        }
        #[cfg(feature = "regex")]
        Text::Contains(part) if part.len() <= crate::catch::rendered::MAX_TEXT => {
            let regex = Text::Contains(part).regex();
            any(&|message| regex.matches(message))
                .then_some("it matches as a regex; write `regex(..)` around it")?
        }
        #[cfg(feature = "regex")]
        Text::Regex(regex) if any(&|message| message.contains(regex.as_str())) => {
            "it matches as plain text; drop the `regex(..)`, or escape the pattern"
        }
        #[cfg(feature = "regex")]
        Text::Regex(_)
            if any(&|message| {
                message.strip_suffix('\n').is_some_and(|line| text.matches(line))
            }) =>
        {
            r"the text ends in a newline, and `$` does not match before that; write `\n$`"
        }
        #[cfg(feature = "regex")]
        Text::Regex(regex) => {
            let pattern = format!("(?i){}", regex.as_str());
            let caseless = Text::Contains(&pattern).regex();
            any(&|message| caseless.matches(message)).then_some(CASE)?
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

const CASE: &str = "it matches if letter case is ignored";

fn for_absent_type(type_name: &str, form: &TypedForm<'_>, view: ErrorView<'_>) -> String {
    let wanted = short_type_name(type_name);
    if let (TypedForm::Pattern(source), "&str" | "str") = (form, type_name) {
        if !source.contains('"') {
            return format!(
                "`{source}` is read as a pattern; to use it as text, write `&{source}`"
            );
        }
    }
    if wanted == short_type_name(view.type_name) && type_name != view.type_name {
        return format!("`{type_name}` and `{}` are different types", view.type_name);
    }
    if let Some(found) = with_other_parameters(type_name, view.type_name) {
        return format!(
            "`{wanted}` alone has its default type parameters, which is `{wanted}<()>` if it is \
             declared `{wanted}<T = ()>`; the error has others, so expect `{found}`"
        );
    }
    let absent = format!("no error, cause or payload has the type `{wanted}`");
    let forms = debug_forms(view);
    let from_std = ["std::", "core::", "alloc::"].iter().any(|name| type_name.starts_with(name));
    let inner_forms = forms.iter().skip(1).map(String::as_str).chain([""]);
    let is_kind = wanted.ends_with("Kind") && type_name != std::any::type_name::<io::ErrorKind>();
    if let (true, None, Some(predicate)) = (is_kind, view.panic, on_kind(form)) {
        format!("{absent}; if it is what the error's `kind()` returns, expect `{predicate}`")
    } else if view.type_name.trim_start_matches('&').starts_with("error_stack::") {
        let predicate = downcasting(&wanted, form, "contains");
        format!("{absent}; an error-stack context is not a cause, so expect `{predicate}`")
    } else if !from_std && forms.iter().any(|form| is_context(form)) {
        let predicate = downcasting(&wanted, form, "is");
        format!(
            "{absent}; if it was given to `anyhow` or `eyre` as context, which is not a cause, \
             expect `{predicate}`"
        )
    } else if forms.iter().zip(inner_forms).any(|(form, cause)| hides_an_error(form, cause)) {
        format!(
            "{absent}; if `#[error(transparent)]` or a missing `source` hides it, \
             expect the variant that holds it"
        )
    } else {
        absent
    }
}

/// The name of the error's type, if that is the wanted one with type parameters added. A type's
/// name leaves out the parameters that have their defaults, so those cannot be shown.
fn with_other_parameters(wanted: &str, found: &str) -> Option<String> {
    let found = found.trim_start_matches('&');
    found.strip_prefix(wanted)?.starts_with('<').then(|| short_type_name(found))
}

/// The predicate that asks the same as `form` of an error's kind, be that a value or a reference.
fn on_kind(form: &TypedForm<'_>) -> Option<String> {
    match form {
        TypedForm::Pattern(source) if source.starts_with("Err(") => {
            Some(format!("|e| matches!(Err::<(), _>(e.kind()), {source})"))
        }
        TypedForm::Pattern(source) => Some(format!("|e| matches!(e.kind(), {source})")),
        TypedForm::Equal(source, _) => {
            Some(format!("|e| e.kind().eq(&{})", source.trim_start_matches('&')))
        }
        TypedForm::Type | TypedForm::Predicate(_) => None,
    }
}

/// The predicate that asks the same as `form`, of an error with downcasts of its own.
fn downcasting(wanted: &str, form: &TypedForm<'_>, has_type: &str) -> String {
    let found = format!("e.downcast_ref::<{wanted}>()");
    match form {
        TypedForm::Type => format!("|e| e.{has_type}::<{wanted}>()"),
        TypedForm::Pattern(source) if source.starts_with("Err(") => {
            format!("|e| {found}.is_some_and(|e| matches!(Err::<(), _>(e), {source}))")
        }
        TypedForm::Pattern(source) => format!("|e| {found}.is_some_and(|e| matches!(e, {source}))"),
        TypedForm::Predicate(source) => format!("|e| {found}.is_some_and({source})"),
        TypedForm::Equal(source, _) => {
            format!("|e| {found} == Some(&{})", source.trim_start_matches('&'))
        }
    }
}

/// Whether `form` reads `Wrapper(Inner..)`, where `Inner..` is not the next cause.
fn hides_an_error(form: &str, next_cause: &str) -> bool {
    let Some((wrapper, inner)) = form.strip_suffix(')').and_then(|form| form.split_once('('))
    else {
        return false;
    };
    // `Kind(NotFound)` is how `io::Error` shows itself.
    wrapper.chars().all(char::is_alphanumeric)
        && wrapper != "Kind"
        && inner.starts_with(char::is_uppercase)
        && inner != next_cause
}

fn is_context(form: &str) -> bool {
    form.starts_with("Error { context: ") || form.starts_with("Error { msg: ")
}

/// The `Debug` forms of the error and its causes, outermost first.
fn debug_forms(view: ErrorView<'_>) -> Vec<String> {
    let error = view.debug().and_then(|error| searchable(&format_args!("{error:?}")));
    let causes =
        view.causes().take(SHOWN_CAUSES).filter_map(|cause| searchable(&format_args!("{cause:?}")));
    error.into_iter().chain(causes).collect()
}

fn searchable(text: &dyn Display) -> Option<String> {
    let (text, cut) = truncated(text, MAX_SEARCHED);
    (!cut).then(|| own_words(&text).into_owned())
}
