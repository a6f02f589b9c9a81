//! Hints for an expected type that nothing in the death has.

use std::io;

use super::{debug_forms, RESULT};
use crate::catch::view::View;
use crate::matching::expectation::TypedForm;
use crate::report::names::short_type_name;

const IF_HIDDEN: &str =
    "if `#[error(transparent)]` or a missing `source` hides it, expect the variant that holds it";
const IF_CONTEXT: &str = "if it was given to `anyhow` or `eyre` as context, which is not a cause, \
                          call the error's `downcast_ref` in a predicate";

pub(super) fn for_absent_type(type_name: &str, form: &TypedForm<'_>, view: View<'_>) -> String {
    let wanted = short_type_name(type_name);
    let is_text = matches!(type_name, "&str" | "str");
    if let (TypedForm::Pattern(source), true) = (form, is_text) {
        if source.chars().all(|c| c.is_alphanumeric() || "_:".contains(c)) {
            return format!(
                "`{source}` is read as a pattern; to use it as text, write `&{source}`"
            );
        } else if !source.contains('"') {
            return format!("`{source}` is read as a pattern, and not as text");
        }
    }
    if wanted == short_type_name(view.type_name) && type_name != view.type_name {
        return format!("`{type_name}` and `{}` are different types", view.type_name);
    }
    // A type's name leaves out the parameters that have their defaults.
    let own_type = view.type_name.trim_start_matches('&');
    if own_type.strip_prefix(type_name).is_some_and(|rest| rest.starts_with('<')) {
        return format!(
            "`{wanted}` alone has its default type parameters, and the error has others; write them out"
        );
    }
    if own_type.starts_with(RESULT) && matches!(form, TypedForm::Pattern(_)) {
        return "the error is itself a `Result`, whose `Err` a pattern cannot name; write `eq(..)` \
                around the expectation, or use `matches!` in a predicate"
            .to_owned();
    }
    let absent = format!("no error, cause or payload has the type `{wanted}`");
    let forms = debug_forms(view);
    let from_std = ["std::", "core::", "alloc::"].iter().any(|name| type_name.starts_with(name));
    let inner_forms = forms.iter().skip(1).map(String::as_str).chain([""]);
    let hidden = Vec::from_iter(
        forms.iter().zip(inner_forms).filter_map(|(form, cause)| hidden_error(form, cause)),
    );
    let (is_hidden, bare_name) =
        (!hidden.is_empty(), wanted.rsplit("::").next().unwrap_or(&wanted));
    // A value that anyhow or eyre holds only for its message looks like any other innermost error.
    // Plain text is the exception, since its `Debug` form is quoted.
    let may_be_message = !from_std
        && ["anyhow::", "eyre::"].iter().any(|name| own_type.starts_with(name))
        && forms.last().is_some_and(|innermost| !innermost.starts_with('"'));
    let has_context = forms.iter().any(|form| is_context(form));
    let is_kind = wanted.ends_with("Kind") && type_name != std::any::type_name::<io::ErrorKind>();
    let advice = if is_text || view.panic.is_some() {
        return absent;
    } else if is_kind {
        "if it is what the error's `kind()` returns, check that in a predicate"
    } else if has_a_fallback_parameter(type_name)
        && !matches!(form, TypedForm::Type | TypedForm::Predicate(_))
    {
        "if that type's parameter comes only from a literal, write it out, as in `Full::<u8>(1)`"
    } else if own_type.starts_with("error_stack::") {
        "an error-stack context is not a cause, so call the report's `downcast_ref` in a predicate"
    } else if hidden.iter().any(|form| form.starts_with(bare_name)) {
        IF_HIDDEN
    } else if !from_std && is_hidden && has_context {
        return format!("{absent}; {IF_HIDDEN}; {IF_CONTEXT}");
    } else if (!from_std && has_context)
        || (may_be_message && (!is_hidden || forms.iter().any(|form| form.starts_with(&wanted))))
    {
        IF_CONTEXT
    } else if is_hidden {
        IF_HIDDEN
    } else {
        return absent;
    };
    format!("{absent}; {advice}")
}

/// The `Inner..` of a `form` that reads `Wrapper(Inner..)`, unless that is the next cause.
fn hidden_error<'a>(form: &'a str, next_cause: &str) -> Option<&'a str> {
    let (wrapper, inner) = form.strip_suffix(')')?.split_once('(')?;
    // `Kind(NotFound)` is how `io::Error` shows itself.
    let is_wrapper = wrapper.chars().all(char::is_alphanumeric) && wrapper != "Kind";
    (is_wrapper && inner.starts_with(char::is_uppercase) && inner != next_cause).then_some(inner)
}

/// Whether a type has a parameter that Rust gives to a literal of which it knows nothing else.
fn has_a_fallback_parameter(type_name: &str) -> bool {
    let mut parameters = type_name.split(|c: char| !c.is_alphanumeric()).skip(1);
    type_name.contains('<') && parameters.any(|name| name == "i32" || name == "f64")
}

/// Whether this is the `Debug` form of a context that anyhow or eyre has added.
fn is_context(form: &str) -> bool {
    form.starts_with("Error { context: ") || form.starts_with("Error { msg: ")
}
