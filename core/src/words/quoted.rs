//! Text inside `Debug`'s quotes, where a whole trace stands on one line with `\n` in it.

/// Lets `change` rewrite each escaped stretch of `text`. `None` if it changes none.
pub(super) fn rewrite(text: &str, change: &dyn Fn(&str) -> Option<String>) -> Option<String> {
    text.find('\\')?;
    let (mut rewritten, mut done, mut at) = (String::new(), 0, 0);
    for piece in pieces(text) {
        if let Some(changed) = piece.find('\\').and_then(|_| change(&unescape(piece))) {
            let quoted = format!("{changed:?}");
            rewritten.extend([&text[done..at], &quoted[1..quoted.len() - 1]]);
            done = at + piece.len();
        }
        at += piece.len() + 1;
    }
    (done > 0).then(|| rewritten + &text[done..])
}

/// The stretches between quotes and line ends. Those outside a pair of quotes are among them, so a
/// stray quote does no harm.
pub(super) fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let mut escaped = false;
    text.split(move |c: char| {
        let ends = c == '\n' || (c == '"' && !escaped);
        escaped = c == '\\' && !escaped;
        ends
    })
}

pub(super) fn unescape(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes().first() {
            Some(b'n') => ('\n', 1),
            Some(b'r') => ('\r', 1),
            Some(b't') => ('\t', 1),
            Some(b'0') => ('\0', 1),
            Some(&same @ (b'\\' | b'"' | b'\'')) => (char::from(same), 1),
            _ => unicode(escape).unwrap_or(('\\', 0)),
        };
        text.push_str(before);
        text.push(character);
        rest = &escape[length..];
    }
    text + rest
}

/// Reads `u{1b}`, and gives its length too.
fn unicode(escape: &str) -> Option<(char, usize)> {
    let rest = escape.strip_prefix("u{")?;
    let digits = rest.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?, digits + 3))
}
