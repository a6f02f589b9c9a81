//! Making users' text and values safe to show: cut to a length, and without effect on a terminal.

use std::fmt::{self, Display};

use super::names::short_type_name;
use crate::catch::rendered::{truncated, Rendered, MAX_TEXT};

impl Display for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.debug {
            Some(debug) => f.write_str(debug),
            None => write!(f, "a value of type {}", short_type_name(self.type_name)),
        }
    }
}

/// `text`, cut at `MAX_TEXT` and escaped.
pub(crate) fn printable(text: &dyn Display) -> String {
    match truncated(text, MAX_TEXT) {
        (text, false) => escape(&text),
        (text, true) => format!("{}… [cut at {MAX_TEXT} bytes]", escape(&text)),
    }
}

/// Escapes what could move the cursor, start a line or reorder text. Newlines and tabs stay.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        let disruptive = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if disruptive || (c.is_control() && c != '\n' && c != '\t') {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
