//! Hints for an expected type that nothing in the death has.

use std::io;

use super::debug_forms;
use crate::catch::view::ErrorView;
use crate::matching::expectation::TypedForm;
use crate::report::names::short_type_name;

pub(super) fn for_absent_type(
    type_name: &str,
    form: &TypedForm<'_>,
    view: ErrorView<'_>,
) -> String {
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
    if let (true, None, Some(predicate)) = (is_kind, view.panic, kind_predicate(form)) {
        format!("{absent}; if it is what the error's `kind()` returns, expect `{predicate}`")
    } else if view.type_name.trim_start_matches('&').starts_with("error_stack::") {
        let predicate = downcast_predicate(&wanted, form, "contains");
        format!("{absent}; an error-stack context is not a cause, so expect `{predicate}`")
    } else if !from_std && forms.iter().any(|form| is_context(form)) {
        let predicate = downcast_predicate(&wanted, form, "is");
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

/// The predicate that checks the same as `form` on `e.kind()`, whether that returns a value or a
/// reference.
fn kind_predicate(form: &TypedForm<'_>) -> Option<String> {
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

/// The predicate that checks the same as `form`, for an error that has its own `downcast_ref`.
fn downcast_predicate(wanted: &str, form: &TypedForm<'_>, has_type: &str) -> String {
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

/// Whether this is the `Debug` form of a context that anyhow or eyre has added.
fn is_context(form: &str) -> bool {
    form.starts_with("Error { context: ") || form.starts_with("Error { msg: ")
}
