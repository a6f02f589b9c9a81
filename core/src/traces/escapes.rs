//! Colour codes and the backslash escapes of `Debug`, which hide the layout of a trace.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;

/// A part of a text that stands for one character, or for none.
pub(super) struct Escape {
    pub(super) range: Range<usize>,
    pub(super) meaning: Option<char>,
}

/// Each code like `ESC [ 1 ; 31 m`, also where `Debug` has written the `ESC` as `\u{1b}`.
pub(super) fn colour_codes(text: &str) -> impl Iterator<Item = Escape> + '_ {
    text.match_indices('[').filter_map(|(bracket, _)| {
        let start = before_escape_character(&text[..bracket])?.len();
        let rest = text[bracket + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        Some(Escape { range: start..text.len() - rest.strip_prefix('m')?.len(), meaning: None })
    })
}

fn before_escape_character(text: &str) -> Option<&str> {
    text.strip_suffix('\u{1b}').or_else(|| {
        let text = text.strip_suffix("u{1b}").filter(|text| text.ends_with('\\'))?;
        // Each layer of quoting doubles the backslashes, so the escape owns 1, 2, 4 or 8 of them.
        let backslashes = text.len() - text.trim_end_matches('\\').len();
        Some(&text[..text.len() - (1 << backslashes.trailing_zeros())])
    })
}

/// Each escape that `Debug` writes in a string, such as `\n`, `\"` or `\u{7f}`.
pub(super) fn backslash_escapes(text: &str) -> impl Iterator<Item = Escape> + '_ {
    let mut next = 0;
    iter::from_fn(move || loop {
        let start = next + text[next..].find('\\')?;
        next = start + 1;
        if let Some((meaning, rest)) = split_escape(&text[next..]) {
            next = text.len() - rest.len();
            return Some(Escape { range: start..next, meaning: Some(meaning) });
        }
    })
}

/// Reads what follows a backslash, and returns its meaning and the rest of the text.
fn split_escape(text: &str) -> Option<(char, &str)> {
    let meaning = match text.bytes().next()? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'0' => '\0',
        same @ (b'\\' | b'"' | b'\'') => char::from(same),
        _ => {
            let digits = text.strip_prefix("u{")?;
            let length = digits.bytes().take("10ffff}".len()).position(|byte| byte == b'}')?;
            let number = u32::from_str_radix(&digits[..length], 16).ok()?;
            return Some((char::from_u32(number)?, &digits[length + 1..]));
        }
    };
    Some((meaning, &text[1..]))
}

/// The start of `text`, up to the quote that closes the string in which it stands.
pub(super) fn up_to_closing_quote(text: &str) -> &str {
    let mut is_escaped = false;
    let closing_quote = text.find(|c: char| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    &text[..closing_quote.unwrap_or(text.len())]
}

/// `text` with each escape replaced by its meaning. It is borrowed if there are no escapes.
pub(super) fn decode(text: &str, escapes: impl Iterator<Item = Escape>) -> Cow<'_, str> {
    let (mut decoded, mut done) = (String::new(), 0);
    for escape in escapes {
        decoded.push_str(&text[done..escape.range.start]);
        decoded.extend(escape.meaning);
        done = escape.range.end;
    }
    if done == 0 {
        return Cow::Borrowed(text);
    }
    Cow::Owned(decoded + &text[done..])
}

/// Converts sorted ranges of a decoded text to ranges of its source. A colour code that only
/// touches a range stays outside it.
pub(super) fn source_ranges(
    mut ranges: Vec<Range<usize>>,
    escapes: impl Iterator<Item = Escape>,
) -> Vec<Range<usize>> {
    let decoded_length = |escape: &Escape| escape.meaning.map_or(0, char::len_utf8);
    let mut escapes = escapes.peekable();
    // How much longer the source is, up to the next escape.
    let mut shift = 0;
    for Range { start, end } in &mut ranges {
        while let Some(escape) =
            escapes.next_if(|next| next.range.start + decoded_length(next) <= *start + shift)
        {
            shift += escape.range.len() - decoded_length(&escape);
        }
        *start += shift;
        while let Some(escape) = escapes.next_if(|next| next.range.start < *end + shift) {
            shift += escape.range.len() - decoded_length(&escape);
        }
        *end += shift;
    }
    ranges
}
