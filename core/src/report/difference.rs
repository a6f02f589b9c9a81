//! Where two texts first differ.

/// How many characters are quoted on each side of the difference.
const CONTEXT: usize = 40;

pub(super) fn first_difference(expected: &str, found: &str) -> String {
    let mut at = expected.bytes().zip(found.bytes()).take_while(|(a, b)| a == b).count();
    while !expected.is_char_boundary(at) {
        at -= 1;
    }
    let common = &expected[..at];
    let line_start = common.rfind('\n').map_or(0, |newline| newline + 1);
    let before = &common[line_start..];
    let column = before.chars().count() + 1;
    let mut place = if expected.contains('\n') || found.contains('\n') {
        format!("at line {}, column {column}", common.matches('\n').count() + 1)
    } else {
        format!("at character {column}")
    };
    match before.char_indices().nth_back(CONTEXT - 1) {
        Some((start, _)) if start > 0 => place += &format!(", after …{:?}", &before[start..]),
        _ if before.is_empty() => {}
        _ => place += &format!(", after {before:?}"),
    }
    format!("{place}\nexpected {}\n   found {}", excerpt(&expected[at..]), excerpt(&found[at..]))
}

/// The start of `rest`, up to the end of its line.
fn excerpt(rest: &str) -> String {
    let Some(line) = rest.split_inclusive('\n').next() else {
        return "the end of the text".to_owned();
    };
    match line.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{:?}…", &line[..end]),
        None => format!("{line:?}"),
    }
}
