//! Making users' text and values safe to show: of bounded length, and inert in a terminal.

use std::fmt::{self, Debug, Display, Write};

use super::short_type_name;
use crate::catch::death::Evidence;
use crate::catch::guarded;
use crate::ladder::{Rung0, Rung1};

/// How many bytes of one message or value a report shows.
pub(crate) const MAX_TEXT: usize = 16 * 1024;

/// A value, rendered while it still exists.
pub struct Shown {
    pub(crate) type_name: &'static str,
    pub(crate) debug: Option<String>,
}

impl Shown {
    pub(crate) fn of(type_name: &'static str, value: Option<&dyn Debug>) -> Shown {
        // A character past the limit is kept, so that the line which holds this is marked as cut.
        let render = |value: &dyn Debug| {
            guarded(|| prefix(&format_args!("{value:?}"), MAX_TEXT + 4).0).unwrap_or_else(|panic| {
                format!("<its `Debug` panicked: {}>", panic.facets().message())
            })
        };
        Shown { type_name, debug: value.map(render) }
    }
}

impl Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.debug {
            Some(debug) => f.write_str(debug),
            None => write!(f, "a value of type {}", short_type_name(self.type_name)),
        }
    }
}

impl<T: Debug + ?Sized> Rung0<&T> {
    pub fn shown(&self) -> Shown {
        Shown::of(std::any::type_name::<T>(), Some(self.subject()))
    }
}

impl<T: ?Sized> Rung1<&T> {
    pub fn shown(&self) -> Shown {
        Shown::of(std::any::type_name::<T>(), None)
    }
}

/// `text`, cut at `MAX_TEXT` and escaped.
pub(crate) fn printable(text: &dyn Display) -> String {
    match prefix(text, MAX_TEXT) {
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

/// At most `limit` bytes of `text`, and whether there was more. Formatting stops at the limit.
pub(super) fn prefix(text: &dyn Display, limit: usize) -> (String, bool) {
    let mut writer = Bounded { text: String::new(), limit, cut: false };
    let _ = write!(writer, "{text}");
    (writer.text, writer.cut)
}

struct Bounded {
    text: String,
    limit: usize,
    cut: bool,
}

impl Write for Bounded {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let room = if self.cut { 0 } else { self.limit - self.text.len() };
        if more.len() <= room {
            self.text.push_str(more);
            return Ok(());
        }
        let end = (0..=room).rfind(|&end| more.is_char_boundary(end)).unwrap_or(0);
        self.text.push_str(&more[..end]);
        self.cut = true;
        Err(fmt::Error)
    }
}
