//! Hints for an expected text that only just fails to match.

use super::{debug_forms, searchable, searchable_causes};
use crate::catch::view::View;
use crate::matching::leak::escaped;
use crate::matching::text::Text;

const IGNORING_CASE: &str = "it matches if letter case is ignored";

/// The flags with which a regex is tried again, and the hint if it then matches.
#[cfg(feature = "regex")]
const FLAGS: [(&str, &str); 5] = [
    ("(?i)", IGNORING_CASE),
    ("(?s)", "it matches if `.` matches a newline too; start the regex with `(?s)`"),
    ("(?m)", "it matches if `^` and `$` match at each line; start the regex with `(?m)`"),
    ("(?mR)", r"it matches if `^` and `$` match at each `\r\n`; start the regex with `(?mR)`"),
    ("(?ms)", "it matches across lines with both `(?m)` and `(?s)`; start the regex with those"),
];

pub(super) fn for_death(text: &Text<'_>, view: View<'_>, message: &str) -> Option<String> {
    let (mut messages, causes) = (Vec::from_iter(searchable(&message)), searchable_causes(view));
    match text.exact() {
        Some((_, form)) if causes.iter().any(|cause| text.matches(cause)) => {
            return Some(format!(
                "a cause is equal, but `{form}` looks only at the error itself; plain text looks at both"
            ));
        }
        Some(_) => {}
        None => messages.extend(causes),
    }
    let near_miss = for_text(text, &messages, message);
    let Some(debug) = debug_forms(view).into_iter().find(|debug| text.matches(debug)) else {
        return near_miss;
    };
    let in_debug = format!("it matches only the `Debug` form, which is not searched: {debug}");
    // For `Outer(Inner { .. })`, these are `Outer` and `Inner`. Such a name is often in the message
    // too, in lower case, but a pattern is better advice than a change of case.
    let mut names = debug.split(' ').next()?.split(['(', ')']);
    if names.any(|name| name.starts_with(char::is_uppercase) && text.matches(name)) {
        return Some(format!("{in_debug}; expect the variant as a pattern, or the type"));
    }
    near_miss.or(Some(in_debug))
}

/// `messages` are the texts that were searched, without their traces. `whole` has its traces.
pub(crate) fn for_text(text: &Text<'_>, messages: &[String], whole: &str) -> Option<String> {
    let hint = match text {
        Text::Contains(part) => {
            for_escaped(part, messages).or_else(|| for_part(part, messages).map(String::from))
        }
        Text::Equals(expected, form) => for_exact(expected, form, messages),
        #[cfg(feature = "regex")]
        Text::Regex(regex) => for_regex(regex, messages).map(String::from),
        Text::Invalid(..) => None,
    };
    let in_trace = "it matches only a trace, a place or a thread's name, which are not searched";
    hint.or_else(|| text.matches(whole).then(|| in_trace.to_owned()))
}

/// For text that a message has only as `{:?}` writes it.
fn for_escaped(part: &str, messages: &[String]) -> Option<String> {
    let escaped = escaped(part);
    (escaped != part && messages.iter().any(|message| message.contains(&escaped))).then(|| {
        "it is there, escaped as `{:?}` escapes it; expect that form of the text".to_owned()
    })
}

fn for_part(part: &str, messages: &[String]) -> Option<&'static str> {
    if messages.iter().any(|message| message.to_lowercase().contains(&part.to_lowercase())) {
        return Some(IGNORING_CASE);
    }
    #[cfg(feature = "regex")]
    if part.len() <= crate::report::cut::MAX_TEXT {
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
    let matches_with = |flags: &str| {
        let pattern = format!("{flags}{}", regex.as_str());
        let flagged = Text::Contains(&pattern).regex();
        messages.iter().any(|message| flagged.matches(message))
    };
    FLAGS.iter().find(|(flags, _)| matches_with(flags)).map(|(_, hint)| *hint)
}
