//! Printing tokens as rustfmt would.
//!
//! The compiler remembers the spacing inside brackets, but not between a macro's outermost tokens:
//! `to_string` gives `items [0] ?`. Nor does it in the body of a `macro_rules!`, where it gives
//! `Err(Error :: Bad)`. It also prints an `$x:expr` that a `macro_rules!` has forwarded
//! without the parentheses that it may need.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Type;

use super::tokens::{any_token, is_invisible_group, is_operator_keyword, is_punct};

/// The binary operators, from the loosest to the tightest. An index into this is a precedence.
const BINARY: [&str; 12] =
    ["=", ".. ..=", "||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>", "+ -", "* / %", "as"];
const ASSIGNMENT_OR_CLOSURE: usize = 0;
const COMPARISON: usize = 4;
const UNARY: usize = BINARY.len();
const POSTFIX: usize = UNARY + 1;

fn precedence(operator: &str) -> Option<usize> {
    BINARY.iter().position(|level| level.split(' ').any(|listed| listed == operator))
}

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
    has_added_parentheses: bool,
}

impl Printer {
    /// Returns the precedence of the loosest operator in `tokens`.
    fn print(&mut self, tokens: TokenStream) -> usize {
        let mut loosest = usize::MAX;
        // What was printed last: an operator, or a forwarded fragment with its own loosest one.
        let (mut last_operator, mut last_fragment) = (None, None);
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let operator = match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    let start = self.text.len();
                    self.in_type |= is_generic_type(&group.stream());
                    let inner = self.print(group.stream());
                    if inner < UNARY && last_operator.take() >= Some(inner) {
                        self.parenthesize(start..self.text.len());
                    } else {
                        last_fragment = Some((start..self.text.len(), inner));
                        loosest = loosest.min(inner);
                    }
                    continue;
                }
                TokenTree::Group(group) => {
                    self.in_type &= group.delimiter() != Delimiter::Brace;
                    let attached = self.after_operand && group.delimiter() != Delimiter::Brace;
                    let text = self.bracketed(&group);
                    self.push(&text, !attached, true, true);
                    attached.then_some(POSTFIX)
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
                    self.operator(&operator)
                }
                word => {
                    let word = word.to_string();
                    self.in_type |= word == "as" || word == "type";
                    self.push(&word, true, true, !is_operator_keyword(&word));
                    precedence(&word).or(last_operator.filter(|_| word == "mut"))
                }
            };
            if let (Some((range, inner)), Some(outer)) = (last_fragment.take(), operator) {
                if inner < outer || (inner, outer) == (COMPARISON, COMPARISON) {
                    self.parenthesize(range);
                }
            }
            loosest = loosest.min(operator.unwrap_or(usize::MAX));
            last_operator = operator.filter(|&operator| operator != ASSIGNMENT_OR_CLOSURE);
        }
        loosest
    }

    fn parenthesize(&mut self, range: Range<usize>) {
        let start = range.end - self.text[range.clone()].trim_start().len();
        self.text.insert(range.end, ')');
        self.text.insert(start, '(');
        self.has_added_parentheses = true;
    }

    /// `group` as the compiler prints it, unless that has lost its spacing or needs parentheses.
    fn bracketed(&mut self, group: &Group) -> String {
        let (text, mut inside) = (group.to_string(), Printer::default());
        let is_respaced = has_lost_its_spacing(group, &text);
        if is_respaced || any_token(group.stream(), &is_invisible_group) {
            inside.print(group.stream());
        }
        self.has_added_parentheses |= inside.has_added_parentheses;
        match group.delimiter() {
            _ if !is_respaced && !inside.has_added_parentheses => text,
            Delimiter::Brace => format!("{{ {} }}", inside.text),
            Delimiter::Bracket => format!("[{}]", inside.text),
            _ => format!("({})", inside.text),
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

    /// Prints `operator`, and returns its precedence if it has one here.
    fn operator(&mut self, operator: &str) -> Option<usize> {
        let binary = self.after_operand;
        match operator {
            "." | "::" | ".." | "..=" => self.push(operator, !binary, false, false),
            "," | ";" | ":" => self.push(operator, false, true, false),
            "?" => self.push(operator, false, true, true),
            "!" if binary => self.push(operator, false, true, true),
            "<" if !binary || self.in_type || self.in_parameters || self.open_generics > 0 => {
                self.open_generics += 1;
                self.push(operator, !binary, false, false);
                return None;
            }
            ">" if self.open_generics > 0 => {
                self.open_generics -= 1;
                self.in_type = false;
                self.push(operator, false, true, true);
                return None;
            }
            "|" if self.in_parameters || !binary => {
                self.in_parameters = !self.in_parameters;
                self.push(operator, self.in_parameters, !self.in_parameters, false);
                return Some(ASSIGNMENT_OR_CLOSURE);
            }
            "&" | "&&" | "*" | "-" | "!" if !binary => {
                self.push(operator, true, false, false);
                return Some(UNARY);
            }
            "'" => self.push(operator, true, false, false),
            _ => {
                // A binary operator ends the type of a cast, and `->` starts a closure's.
                self.in_type = operator == "->";
                self.push(operator, true, true, false);
            }
        }
        match operator {
            "." | "?" => Some(POSTFIX),
            "||" if !binary => Some(ASSIGNMENT_OR_CLOSURE),
            _ => precedence(operator),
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
