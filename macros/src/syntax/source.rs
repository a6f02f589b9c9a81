//! Source text for reports.
//!
//! The compiler remembers the spacing inside brackets, but not between a macro's outermost
//! tokens: `to_string` gives `items [0] ?`. So those are spaced here, as rustfmt would.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const KEYWORDS: [&str; 12] =
    ["as", "async", "else", "for", "if", "in", "let", "match", "move", "mut", "return", "while"];

pub fn text(tokens: TokenStream) -> String {
    let mut printer = Printer::default();
    printer.print(tokens);
    if !printer.text.contains('\n') {
        return printer.text;
    }
    printer.text.lines().map(str::trim).collect::<Vec<&str>>().join(" ")
}

#[derive(Default)]
struct Printer {
    text: String,
    space_next: bool,
    /// Whether an operator here would be binary, and a bracket a call or an index.
    after_operand: bool,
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
                    self.push(&word, true, true, !KEYWORDS.contains(&word.as_str()));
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
            "<" if !binary || self.after_type_name() => {
                self.open_generics += 1;
                self.push(operator, !binary, false, false);
            }
            ">" if self.open_generics > 0 => {
                self.open_generics -= 1;
                self.push(operator, false, true, true);
            }
            "|" if self.in_parameters || !binary => {
                self.in_parameters = !self.in_parameters;
                self.push(operator, self.in_parameters, !self.in_parameters, false);
            }
            "&" | "&&" | "*" | "-" | "!" if !binary => self.push(operator, true, false, false),
            "'" => self.push(operator, true, false, false),
            _ => self.push(operator, true, true, false),
        }
    }

    fn after_type_name(&self) -> bool {
        let word =
            self.text.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
        word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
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
