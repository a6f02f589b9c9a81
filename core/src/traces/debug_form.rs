//! The data in a `Debug` form, apart from the names of its types, variants and fields.
//!
//! This knows the layout that `#[derive(Debug)]` writes. In any other, a string without quotes is taken
//! for names, and so `!` does not find it.

use std::iter;

use super::escapes::up_to_closing_quote;

/// A string, a number or a variant without fields.
pub(crate) struct Value<'a> {
    /// A string is without its quotes, but keeps its escapes.
    pub(crate) text: &'a str,
    pub(crate) is_string: bool,
    /// The innermost field that holds it.
    pub(crate) field: Option<&'a str>,
}

pub(crate) fn values(debug: &str) -> impl Iterator<Item = Value<'_>> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut rest, mut field, mut outer_fields) = (debug, None, Vec::new());
    iter::from_fn(move || loop {
        let first = rest.chars().next()?;
        let (word, after_word) = rest.split_at(rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()));
        // A quote that is a `char` starts no string.
        rest = rest.strip_prefix(r#"'"'"#).unwrap_or(&rest[word.len().max(first.len_utf8())..]);
        match first {
            '"' => {
                let text = up_to_closing_quote(rest);
                rest = rest.get(text.len() + 1..).unwrap_or("");
                return Some(Value { text, is_string: true, field });
            }
            '{' => outer_fields.push(field),
            '}' => field = outer_fields.pop().flatten(),
            _ if after_word.starts_with(": ") && !word.is_empty() => field = Some(word),
            _ if word.is_empty()
                || after_word.starts_with(['(', ':'])
                || after_word.starts_with(" {") => {}
            _ => return Some(Value { text: word, is_string: false, field }),
        }
    })
}
