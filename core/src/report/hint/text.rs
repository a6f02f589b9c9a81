//! Hints for an expected text that only just fails to match.

use super::{debug_forms, only_a_cause_is_equal, searchable, searchable_causes};
use crate::catch::view::ErrorView;
use crate::matching::text::Text;
use crate::report::names::short_type_name;

const IGNORING_CASE: &str = "it matches if letter case is ignored";

pub(super) fn for_death(text: &Text<'_>, view: ErrorView<'_>, message: &str) -> Option<String> {
    let (mut messages, causes) = (Vec::from_iter(searchable(&message)), searchable_causes(view));
    match text.exact() {
        Some((_, form)) if causes.iter().any(|cause| text.matches(cause)) => {
            return Some(only_a_cause_is_equal(form, "plain text"));
        }
        Some(_) => {}
        None => messages.extend(causes),
    }
    // A variant's name is often in its message too, in lower case. A pattern is better advice then
    // than a change of case.
    let in_debug = for_debug(text, view);
    let as_pattern = in_debug.clone().filter(|hint| hint.contains("as a pattern: "));
    as_pattern.or_else(|| for_text(text, &messages, message)).or(in_debug)
}

/// For text that is only in the `Debug` form of the error or of a cause.
fn for_debug(text: &Text<'_>, view: ErrorView<'_>) -> Option<String> {
    let forms = debug_forms(view);
    let debug = forms.iter().find(|debug| text.matches(debug))?;
    let hint = format!("it matches only the `Debug` form, which is not searched: {debug}");
    // For `Outer(Inner { .. })`, these are `Outer` and `Inner`, the names that a pattern could
    // match.
    let mut names = debug.split(' ').next()?.split(['(', ')']);
    let Some(index) = names.position(|name| text.matches(name)) else { return Some(hint) };
    let (name, own_type) = (debug.split(['(', ' ']).next()?, short_type_name(view.type_name));
    let own_type = own_type.split('<').next()?;
    let fields = match debug[name.len()..].chars().next() {
        Some('(') => "(..)",
        Some(_) => " { .. }",
        None => "",
    };
    Some(match index == 0 && *debug == forms[0] && view.dyn_error.is_none() {
        true if name == own_type => format!("{hint}; expect the type `{name}`"),
        true => format!("{hint}; expect the variant as a pattern: `{own_type}::{name}{fields}`"),
        false => format!("{hint}; expect the variant as a pattern"),
    })
}

/// `messages` are the texts that were searched, without their traces. `whole` has its traces.
pub(crate) fn for_text(text: &Text<'_>, messages: &[String], whole: &str) -> Option<String> {
    let hint = match text {
        Text::Contains(part) => for_part(part, messages).map(String::from),
        Text::Equals(expected, form) => for_exact(expected, form, messages),
        #[cfg(feature = "regex")]
        Text::Regex(regex) => for_regex(regex, messages).map(String::from),
        Text::Invalid(..) => None,
    };
    let in_trace = "it matches only a trace, a place or a thread's name, which are not searched";
    hint.or_else(|| text.matches(whole).then(|| in_trace.to_owned()))
}

fn for_part(part: &str, messages: &[String]) -> Option<&'static str> {
    if messages.iter().any(|message| message.to_lowercase().contains(&part.to_lowercase())) {
        return Some(IGNORING_CASE);
    }
    #[cfg(feature = "regex")]
    if part.len() <= crate::catch::rendered::MAX_TEXT {
        let regex = Text::Contains(part).regex();
        return messages
            .iter()
            .any(|message| regex.matches(message))
            .then_some("it matches as a regex; write `regex(..)` around it");
    }
    None
}

fn for_exact(expected: &str, form: &str, messages: &[String]) -> Option<String> {
    if messages.iter().any(|message| message.to_lowercase() == expected.to_lowercase()) {
        return Some(IGNORING_CASE.to_owned());
    }
    (!expected.is_empty() && messages.iter().any(|message| message.contains(expected))).then(|| {
        match form {
            "eq" => "it matches a part of the text; without `eq`, a part is enough".to_owned(),
            _ => format!("`{form}` asks for the whole text; for a part, write `err({expected:?})`"),
        }
    })
}

#[cfg(feature = "regex")]
fn for_regex(regex: &regex::Regex, messages: &[String]) -> Option<&'static str> {
    if messages.iter().any(|message| message.contains(regex.as_str())) {
        return Some("it matches as plain text; drop the `regex(..)`, or escape the pattern");
    }
    if messages
        .iter()
        .any(|message| message.strip_suffix('\n').is_some_and(|line| regex.is_match(line)))
    {
        return Some(
            r"the text ends in a newline, and `$` does not match before that; write `\n$`",
        );
    }
    let pattern = format!("(?i){}", regex.as_str());
    let caseless = Text::Contains(&pattern).regex();
    messages.iter().any(|message| caseless.matches(message)).then_some(IGNORING_CASE)
}
