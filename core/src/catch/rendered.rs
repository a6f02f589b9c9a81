//! Formatting a value for a report while the value still exists, up to a bounded length.

use std::fmt::{self, Debug, Display, Write};

use super::panic::catch_panic;
use super::view::ErrorView;

/// How many bytes of one message or value a report shows.
pub(crate) const MAX_TEXT: usize = 16 * 1024;

/// How many bytes of two values are searched for a difference.
const MAX_COMPARED: usize = 16 * 1024 * 1024;

pub struct Rendered {
    pub(crate) type_name: &'static str,
    pub(crate) debug: Option<String>,
    /// The message of the panic in the value's `Drop`, if there was one.
    pub(crate) drop_panic: Option<String>,
}

impl Rendered {
    pub(crate) fn of(value: ErrorView<'_>) -> Rendered {
        let render = |value: &dyn Debug| {
            catch_panic(|| showable(&format_args!("{value:?}")))
                .unwrap_or_else(|panic| format!("<its `Debug` panicked: {}>", panic.message()))
        };
        Rendered { type_name: value.type_name, debug: value.debug().map(render), drop_panic: None }
    }

    /// Drops the value. The code has lived, so a panic here must not pass for the expected death.
    pub(crate) fn after_dropping(self, drop_value: Box<dyn FnOnce() + '_>) -> Rendered {
        let panic = catch_panic(drop_value).err();
        Rendered { drop_panic: panic.map(|panic| panic.message().to_owned()), ..self }
    }
}

/// The `{:#?}` form, which has one field on each line.
pub(crate) fn pretty_debug(value: ErrorView<'_>) -> Option<String> {
    let debug = value.debug()?;
    catch_panic(|| truncated(&format_args!("{debug:#?}"), MAX_COMPARED).0).ok()
}

/// As much of `text` as a report shows, and one character more, so that it is marked as cut there.
pub(crate) fn showable(text: &dyn Display) -> String {
    truncated(text, MAX_TEXT + char::MAX.len_utf8()).0
}

/// At most `limit` bytes of `text`, and whether there was more. Formatting stops at the limit.
pub(crate) fn truncated(text: &dyn Display, limit: usize) -> (String, bool) {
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
