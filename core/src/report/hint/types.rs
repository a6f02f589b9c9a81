//! Hints for an expected type that nothing in the death has.

use std::io;

use super::{debug_forms, RESULT};
use crate::catch::view::View;
use crate::matching::expectation::TypedForm;
use crate::report::names::short_type_name;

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
    let is_hidden = forms.iter().zip(inner_forms).any(|(form, cause)| hides_an_error(form, cause));
    // A value that anyhow or eyre holds only for its message looks like any other innermost error.
    // Plain text is the exception, since its `Debug` form is quoted.
    let may_be_message = !from_std
        && ["anyhow::", "eyre::"].iter().any(|name| own_type.starts_with(name))
        && forms.last().is_some_and(|innermost| !innermost.starts_with('"'));
    let is_kind = wanted.ends_with("Kind") && type_name != std::any::type_name::<io::ErrorKind>();
    let advice = if is_text || view.panic.is_some() {
        return absent;
    } else if is_kind {
        "if it is what the error's `kind()` returns, check that in a predicate"
    } else if own_type.starts_with("error_stack::") {
        "an error-stack context is not a cause, so call the report's `downcast_ref` in a predicate"
    } else if (!from_std && forms.iter().any(|form| is_context(form)))
        || (may_be_message && (!is_hidden || forms.iter().any(|form| form.starts_with(&wanted))))
    {
        "if it was given to `anyhow` or `eyre` as context, which is not a cause, call the error's \
         `downcast_ref` in a predicate"
    } else if is_hidden {
        "if `#[error(transparent)]` or a missing `source` hides it, expect the variant that holds it"
    } else {
        return absent;
    };
    format!("{absent}; {advice}")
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

/// Whether this is the `Debug` form of a context that anyhow or eyre has added.
fn is_context(form: &str) -> bool {
    form.starts_with("Error { context: ") || form.starts_with("Error { msg: ")
}
