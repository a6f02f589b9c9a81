//! Step three: say what was expected, what happened instead, and what to try.

mod backtrace;
mod death;
mod difference;
mod hint;
mod mismatch;
mod names;
mod printable;

use std::fmt::{Display, Write};

use crate::catch::location::Location;
pub(crate) use printable::printable;

/// Labels are right-aligned to this width.
const LABEL_WIDTH: usize = "expecting".len();

/// The labelled lines of a failure, already cut and escaped.
#[derive(Clone, Default)]
pub struct Report {
    lines: Vec<(String, String)>,
    backtrace: Option<String>,
    /// Whether the code died by an `Err`, and not by a panic.
    pub(crate) is_of_error: bool,
    /// Where the code panicked, if it should have lived.
    panic_location: Option<Location>,
    /// The message of an unexpected panic, which may come from an `unwrap` in the code.
    panic_message: Option<String>,
}

impl Report {
    pub(crate) fn line(&mut self, label: &str, text: impl Display) -> &mut Report {
        let mut text = printable(&text);
        // A last newline cannot be seen, and yet decides whether `$` or `eq(..)` matches.
        if text.ends_with('\n') {
            text.replace_range(text.len() - 1.., r"\n");
        }
        self.lines.push((label.to_owned(), text));
        self
    }

    fn hint(&mut self, hint: Option<String>) -> &mut Report {
        match hint {
            Some(hint) => self.line("hint", hint),
            None => self,
        }
    }

    /// A report's first line.
    pub(crate) fn heading(macro_name: &str, description: &str) -> String {
        let mut text = format!("{macro_name} failed");
        if !description.is_empty() {
            text.push_str(": ");
            push_indented(&mut text, &printable(&description));
        }
        text
    }

    /// The whole report of an assertion. `code` is the source text of what it ran.
    pub(crate) fn render(&self, macro_name: &str, description: &str, code: &str) -> String {
        let mut heading = Report::heading(macro_name, description);
        push_line(&mut heading, "code", &printable(&code));
        let hint = self.panic_message.as_ref().and_then(|message| hint::for_unwrap(code, message));
        self.clone().hint(hint).with_heading(&heading)
    }

    /// The lines as text that another process can `decode`. Escaping has left no NUL in them.
    pub(crate) fn encode(&self) -> String {
        self.lines.iter().map(|(label, text)| format!("{label}\0{text}\0")).collect()
    }

    pub(crate) fn decode(&mut self, encoded: &[u8]) -> &mut Report {
        let encoded = String::from_utf8_lossy(encoded);
        let mut fields = encoded.split('\0').map(String::from);
        while let (Some(label), Some(text)) = (fields.next(), fields.next()) {
            self.lines.push((label, text));
        }
        self
    }

    pub(crate) fn with_heading(&self, heading: &str) -> String {
        let mut text = heading.to_owned();
        for (label, line) in &self.lines {
            push_line(&mut text, label, line);
        }
        if let Some(backtrace) = &self.backtrace {
            push_line(&mut text, "backtrace", backtrace);
        }
        text
    }
}

fn push_line(text: &mut String, label: &str, line: &str) {
    let _ = write!(text, "\n{label:>LABEL_WIDTH$}: ");
    push_indented(text, line);
}

/// Later lines are indented past the labels, so that no text can pose as a label.
fn push_indented(text: &mut String, lines: &str) {
    for (index, line) in lines.split('\n').enumerate() {
        if index > 0 {
            let indent = if line.is_empty() { 0 } else { LABEL_WIDTH + 2 };
            let _ = write!(text, "\n{:indent$}", "");
        }
        text.push_str(line);
    }
}
