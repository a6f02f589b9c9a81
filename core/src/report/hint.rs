//! Near misses: the one change that would most likely make an assertion pass.

use std::fmt::Display;

use super::death::SHOWN_CAUSES;
use super::shown::prefix;
use super::{short_type_name, Shown};
use crate::catch::death::Evidence;
use crate::catch::facets::Facets;
use crate::matching::text::Text;
use crate::matching::typed::{Fit, Form, Typed};
use crate::matching::{Manner, Want};
use crate::words::own_words;

/// Longer texts are not searched again for a hint.
const MAX_SEARCHED: usize = 1024 * 1024;

pub(super) fn for_value(value: &Shown) -> Option<String> {
    let debug = value.debug.as_deref()?;
    let outer_type = value.type_name.trim_start_matches('&').split('<').next()?;
    let hint = match outer_type {
        "core::option::Option" if debug == "None" => {
            "a returned `None` is a value; add `?` to the code to count it as a death"
        }
        "bool" if debug == "false" => "a returned `false` is a value; check it with `assert!`",
        "core::result::Result" if debug.starts_with("Err(") => {
            "only the outermost `Result` counts; add `?` to the code to reach the inner one"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

pub(super) fn for_manner(manner: Manner, otherwise_fits: bool) -> Option<String> {
    let hint = match (manner, otherwise_fits) {
        (Manner::Promised, _) => {
            "the code's type promises an `Err`, but it panicked; if the panic is intended, expect `panic(..)`"
        }
        (Manner::Err, true) => "the panic would match, but `err(..)` asks for an `Err`",
        (Manner::Err, false) => "the code panicked, but `err(..)` asks for an `Err`",
        (Manner::Panic, true) => "the error would match, but `panic(..)` asks for a panic",
        (Manner::Panic, false) => "the code gave an `Err`, but `panic(..)` asks for a panic",
        (Manner::Either, _) => return None,
    };
    Some(hint.to_owned())
}

pub(super) fn for_error(
    want: &Want<'_>,
    fit: Fit,
    death: &dyn Evidence,
    message: &str,
) -> Option<String> {
    let facets = death.facets();
    match (want, fit) {
        (Want::Text(_), _) if !facets.has_message() => {
            Some("the payload has no message; expect its type, as in `type u32`".to_owned())
        }
        (Want::Text(text), _) => for_messages(text, facets, &own_words(message)),
        (Want::Typed(typed), Fit::Absent) => Some(for_absent_type(typed, facets)),
        (_, Fit::OnlyCause) => Some(ONLY_CAUSE.to_owned()),
        _ => None,
    }
}

const ONLY_CAUSE: &str = "a cause is equal, but `eq` looks only at the error itself";

fn for_messages(text: &Text<'_>, facets: Facets<'_>, message: &str) -> Option<String> {
    let causes: Vec<String> = facets
        .causes()
        .take(SHOWN_CAUSES)
        .filter_map(|cause| searchable(&cause))
        .map(|cause| own_words(&cause).into_owned())
        .collect();
    let mut messages = vec![message];
    if let Text::Equals(_) = text {
        if causes.iter().any(|cause| text.matches(cause)) {
            return Some(ONLY_CAUSE.to_owned());
        }
    } else {
        messages.extend(causes.iter().map(String::as_str));
    }
    for_text(text, &messages).or_else(|| {
        let debug = debug_forms(facets).into_iter().find(|debug| text.matches(debug))?;
        Some(format!("it matches only the `Debug` form, which is not searched: {debug}"))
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
        Text::Equals(whole) if any(&|message| message.to_lowercase() == whole.to_lowercase()) => {
            CASE
        }
        Text::Equals(whole) if !whole.is_empty() && any(&|message| message.contains(whole)) => {
            "it matches a part of the text; without `eq`, a part is enough"
        }
        #[cfg(feature = "regex")]
        Text::Contains(part) if part.len() <= super::MAX_TEXT => {
            let regex = Text::Contains(part).regex();
            any(&|message| regex.matches(message))
                .then_some("it matches as a regex; write `regex(..)` around it")?
        }
        #[cfg(feature = "regex")]
        Text::Regex(regex) if any(&|message| message.contains(regex.as_str())) => {
            "it matches as plain text; drop the `regex(..)`, or escape the pattern"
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

fn for_absent_type(typed: &Typed<'_>, facets: Facets<'_>) -> String {
    let wanted = short_type_name(typed.type_name);
    if let (Form::Pattern(source), "&str" | "str") = (&typed.form, typed.type_name) {
        return format!("`{source}` is read as a pattern; to use it as text, write `&{source}`");
    }
    if wanted == short_type_name(facets.type_name) && typed.type_name != facets.type_name {
        return format!("`{}` and `{}` are different types", typed.type_name, facets.type_name);
    }
    let absent = format!("no error, cause or payload has the type `{wanted}`");
    let forms = debug_forms(facets);
    let from_std =
        ["std::", "core::", "alloc::"].iter().any(|name| typed.type_name.starts_with(name));
    let inner_forms = forms.iter().skip(1).map(String::as_str).chain([""]);
    if forms.iter().zip(inner_forms).any(|(form, cause)| hides_an_error(form, cause)) {
        format!(
            "{absent}; if `#[error(transparent)]` or a missing `source` hides it, \
             expect the variant that holds it"
        )
    } else if !from_std && forms.iter().any(|form| is_context(form)) {
        format!("{absent}; a value given to `anyhow` or `eyre` as context is not a cause, so expect its text")
    } else {
        absent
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
fn debug_forms(facets: Facets<'_>) -> Vec<String> {
    let error = facets.debug().and_then(|error| searchable(&format_args!("{error:?}")));
    let causes = facets
        .causes()
        .take(SHOWN_CAUSES)
        .filter_map(|cause| searchable(&format_args!("{cause:?}")));
    error.into_iter().chain(causes).map(|form| own_words(&form).into_owned()).collect()
}

fn searchable(text: &dyn Display) -> Option<String> {
    let (text, cut) = prefix(text, MAX_SEARCHED);
    (!cut).then_some(text)
}
