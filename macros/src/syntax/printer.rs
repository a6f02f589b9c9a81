//! Printing tokens as rustfmt would.
//!
//! The compiler remembers the spacing inside brackets, but not between a macro's outermost tokens:
//! `to_string` gives `items [0] ?`. Nor does it in the body of a `macro_rules!`, where it gives
//! `Err(Error :: Bad)`, or around a fragment that one has forwarded.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Type;

use super::tokens::{any_token, is_invisible_group, is_operator_keyword, is_punct};

pub fn print(tokens: TokenStream) -> String {
    let mut printer = Printer { in_type: is_generic_type(&tokens), ..Printer::default() };
    printer.print(tokens);
    printer.text
}

fn is_generic_type(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().any(|token| is_punct(&token, '<'))
        && syn::parse2::<Type>(tokens.clone()).is_ok()
}

/// Whether `text`, in which the compiler has printed `group`, has a space that the source lacks.
fn has_lost_its_spacing(group: &Group, text: &str) -> bool {
    let is_added = |spaced: &&str| {
        text.contains(spaced)
            && group.span().source_text().is_none_or(|source| !source.contains(spaced))
    };
    [":: ", "! ", "& ", "- ", " ?", " .."].iter().any(is_added)
}

/// `group` as the compiler prints it, unless that has lost its spacing.
fn bracketed(group: &Group) -> String {
    let has_fragment = any_token(group.stream(), &is_invisible_group);
    let text = (!has_fragment).then(|| group.to_string());
    if let Some(text) = text.filter(|text| !has_lost_its_spacing(group, text)) {
        return text;
    }
    let mut inside = Printer::default();
    inside.print(group.stream());
    match group.delimiter() {
        Delimiter::Brace => format!("{{ {} }}", inside.text),
        Delimiter::Bracket => format!("[{}]", inside.text),
        _ => format!("({})", inside.text),
    }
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
                    self.in_type |= is_generic_type(&group.stream());
                    self.print(group.stream());
                }
                TokenTree::Group(group) => {
                    self.in_type &= group.delimiter() != Delimiter::Brace;
                    let attached = self.after_operand && group.delimiter() != Delimiter::Brace;
                    self.push(&bracketed(&group), !attached, true, true);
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
                    self.push(&word, true, true, !is_operator_keyword(&word));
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
