//! Source text for reports.

use proc_macro2::{TokenStream, TokenTree};

use super::printer::print;

/// One argument of a macro as text. It is one line, unless a string literal in it has several.
pub fn text(tokens: TokenStream) -> String {
    let printed = print(tokens.clone());
    if !printed.contains('\n') {
        return printed;
    }
    let (mut text, mut rest) = (String::new(), printed.as_str());
    for literal in multi_line_literals(tokens) {
        if let Some((before, after)) = rest.split_once(&literal) {
            text.extend([join_lines(before), literal]);
            rest = after;
        }
    }
    text + &join_lines(rest)
}

/// Several arguments as text, with commas between them.
pub fn list(arguments: impl IntoIterator<Item = TokenStream>) -> String {
    arguments.into_iter().map(text).collect::<Vec<String>>().join(", ")
}

fn multi_line_literals(tokens: TokenStream) -> Vec<String> {
    let literals = |token: TokenTree| match token {
        TokenTree::Group(group) => multi_line_literals(group.stream()),
        _ => Some(token.to_string()).into_iter().filter(|text| text.contains('\n')).collect(),
    };
    tokens.into_iter().flat_map(literals).collect()
}

/// Replaces each line break, with the indentation after it, by a space.
fn join_lines(text: &str) -> String {
    let mut joined = String::new();
    for (index, line) in text.split('\n').enumerate() {
        if index == 0 {
            joined.push_str(line);
        } else {
            joined.truncate(joined.trim_end().len());
            joined.extend([" ", line.trim_start()]);
        }
    }
    joined
}
