//! Source text for reports.
//!
//! The compiler remembers the spacing inside brackets, but not between a macro's outermost
//! tokens: `to_string` gives `items [0] ?`. So those are spaced here, as rustfmt would.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::Type;

use super::tokens::is_punct;

/// The keywords after which a bracket is no call, and an operator is unary.
const KEYWORDS: &str = "as async break else for if in let match move mut return while";

/// One argument of a macro as text. It is one line, unless a string literal in it has several.
pub fn text(tokens: TokenStream) -> String {
    let in_type = tokens.clone().into_iter().any(|token| is_punct(&token, '<'))
        && syn::parse2::<Type>(tokens.clone()).is_ok();
    let mut printer = Printer { in_type, ..Printer::default() };
    printer.print(tokens.clone());
    if !printer.text.contains('\n') {
        return printer.text;
    }
    let (mut text, mut rest) = (String::new(), printer.text.as_str());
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

#[derive(Default)]
struct Printer {
    text: String,
    space_next: bool,
    /// Whether an operator here would be binary, and a bracket a call or an index.
    after_operand: bool,
    /// Whether this is in a type, where `<` opens generic arguments without a `::` before it.
    in_type: bool,
    open_generics: usize,
    in_parameters: bool,
}

impl Printer {
    fn print(&mut self, tokens: TokenStream) {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    self.print(group.stream())
                }
                TokenTree::Group(group) => {
                    self.in_type &= group.delimiter() != Delimiter::Brace;
                    let attached = self.after_operand && group.delimiter() != Delimiter::Brace;
                    self.push(&group.to_string(), !attached, true, true);
                }
                TokenTree::Punct(mut punct) => {
                    let mut operator = punct.as_char().to_string();
                    while let (Spacing::Joint, Some(TokenTree::Punct(next))) =
                        (punct.spacing(), tokens.peek())
                    {
                        if !self.continues(&operator, next.as_char()) {
                            break;
                        }
                        punct = next.clone();
                        operator.push(punct.as_char());
                        tokens.next();
                    }
                    self.operator(&operator);
                }
                word => {
                    let word = word.to_string();
                    self.in_type |= word == "as" || word == "type";
                    self.push(&word, true, true, !KEYWORDS.split(' ').any(|one| one == word));
                }
            }
        }
    }

    fn continues(&self, operator: &str, next: char) -> bool {
        match (operator, next) {
            (":", ':') | (".", '.') | ("&", '&') | ("|", '|') | ("-" | "=", '>') | ("<", '<') => {
                true
            }
            (">", '>') => self.open_generics == 0,
            (_, next) => next == '=' && operator != "?",
        }
    }

    fn operator(&mut self, operator: &str) {
        let binary = self.after_operand;
        match operator {
            "." | "::" | ".." | "..=" => self.push(operator, !binary, false, false),
            "," | ";" | ":" => self.push(operator, false, true, false),
            "?" => self.push(operator, false, true, true),
            "!" if binary => self.push(operator, false, true, true),
            "<" if !binary || self.in_type || self.in_parameters || self.open_generics > 0 => {
                self.open_generics += 1;
                self.push(operator, !binary, false, false);
            }
            ">" if self.open_generics > 0 => {
                self.open_generics -= 1;
                self.in_type = false;
                self.push(operator, false, true, true);
            }
            "|" if self.in_parameters || !binary => {
                self.in_parameters = !self.in_parameters;
                self.push(operator, self.in_parameters, !self.in_parameters, false);
            }
            "&" | "&&" | "*" | "-" | "!" if !binary => self.push(operator, true, false, false),
            "'" => self.push(operator, true, false, false),
            _ => {
                // A binary operator ends the type of a cast, and `->` starts a closure's.
                self.in_type = operator == "->";
                self.push(operator, true, true, false);
            }
        }
    }

    fn push(&mut self, piece: &str, space_before: bool, space_after: bool, is_operand: bool) {
        if space_before && self.space_next {
            self.text.push(' ');
        }
        self.text.push_str(piece);
        self.space_next = space_after;
        self.after_operand = is_operand;
    }
}
