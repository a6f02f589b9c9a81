//! Formatting a value for a report while the value still exists, up to a bounded length.

use std::fmt::{self, Debug, Display, Write};
use std::ptr;

use super::panic::catch_panic;
use super::view::View;

/// How many bytes of a value are formatted.
const MAX_FORMATTED: usize = 1024 * 1024;

/// How many bytes are formatted of the value that `lives_and!` gives its closure, even if that passes.
const MAX_FORMATTED_EARLY: usize = 16 * 1024;

/// The `Debug` of a value that holds itself never ends, so formatting also stops once it has used this
/// many bytes of the stack.
const MAX_STACK: usize = 512 * 1024;

/// How many bytes of two values are searched for a difference.
const MAX_COMPARED: usize = 16 * 1024 * 1024;

pub(crate) const NOT_FORMATTED: &str = "[… the rest is not formatted]";

pub struct Rendered {
    pub(crate) type_name: &'static str,
    pub(crate) debug: Option<String>,
    /// The message of the panic in the value's `Drop`, if there was one.
    pub(crate) drop_panic: Option<String>,
    /// Whether the code gave it in an `Ok`.
    pub(crate) is_in_ok: bool,
}

impl Rendered {
    pub(crate) fn of(value: View<'_>) -> Rendered {
        Rendered::up_to(value, MAX_FORMATTED)
    }

    pub(crate) fn in_case_of_failure(value: View<'_>) -> Rendered {
        Rendered::up_to(value, MAX_FORMATTED_EARLY)
    }

    fn up_to(value: View<'_>, limit: usize) -> Rendered {
        let render = |value: &dyn Debug| match catch_panic(|| {
            truncated(&format_args!("{value:?}"), limit)
        }) {
            Ok((text, false)) => text,
            Ok((text, true)) => text + NOT_FORMATTED,
            Err(panic) => format!("<its `Debug` panicked: {}>", panic.message()),
        };
        Rendered {
            type_name: value.type_name,
            debug: value.debug().map(render),
            drop_panic: None,
            is_in_ok: false,
        }
    }

    /// Drops the value. The code has lived, so a panic here must not pass for the expected death.
    pub(crate) fn after_dropping(self, drop_value: Box<dyn FnOnce() + '_>) -> Rendered {
        let panic = catch_panic(drop_value).err();
        Rendered { drop_panic: panic.map(|panic| panic.message().to_owned()), ..self }
    }
}

/// The `{:#?}` form, which has one field on each line.
pub(crate) fn pretty_debug(value: View<'_>) -> Option<String> {
    let debug = value.debug()?;
    catch_panic(|| truncated(&format_args!("{debug:#?}"), MAX_COMPARED).0).ok()
}

/// At most `limit` bytes of `text`, and whether there was more. Formatting stops at the limit.
pub(crate) fn truncated(text: &dyn Display, limit: usize) -> (String, bool) {
    let mut writer =
        Bounded { text: String::new(), limit, stack_start: stack_position(), cut: false };
    let _ = write!(writer, "{text}");
    (writer.text, writer.cut)
}

/// `str::floor_char_boundary`, which needs Rust 1.91.
pub(crate) fn floor_boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn stack_position() -> usize {
    let local = 0_u8;
    ptr::from_ref(&local).addr()
}

struct Bounded {
    text: String,
    limit: usize,
    stack_start: usize,
    cut: bool,
}

impl Write for Bounded {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let is_too_deep = stack_position().abs_diff(self.stack_start) > MAX_STACK;
        let room = if self.cut || is_too_deep { 0 } else { self.limit - self.text.len() };
        if more.len() <= room {
            self.text.push_str(more);
            return Ok(());
        }
        self.text.push_str(&more[..floor_boundary(more, room)]);
        self.cut = true;
        Err(fmt::Error)
    }
}
