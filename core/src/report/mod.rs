//! Step three: say what was expected, what happened instead, and what to try.

mod backtrace;
mod death;
mod difference;
mod hint;
mod miss;
mod names;
mod shown;

use std::fmt::{Display, Write};

pub(crate) use names::short_type_name;
pub use shown::Shown;
pub(crate) use shown::{printable, MAX_TEXT};

/// Labels are right-aligned to this width.
const LABEL_WIDTH: usize = "expecting".len();

/// The labelled lines of a failure, already cut and escaped.
#[derive(Default)]
pub struct Report {
    lines: Vec<(String, String)>,
    backtrace: Option<String>,
}

impl Report {
    pub(crate) fn line(&mut self, label: &str, text: impl Display) -> &mut Report {
        self.lines.push((label.to_owned(), printable(&text)));
        self
    }

    /// `verb` is the assertion's name, and `code` the source text of what it ran.
    pub(crate) fn render(&self, verb: &str, description: Option<&str>, code: &str) -> String {
        let mut text = format!("{verb} failed");
        if let Some(description) = description.filter(|text| !text.is_empty()) {
            text.push_str(": ");
            push_indented(&mut text, &printable(&description));
        }
        push_line(&mut text, "code", &printable(&code));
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
