//! Making a report into text.
//!
//! Users' text is cut to a length, escaped and indented, so that it cannot move the cursor or pose
//! as a line of the report. An assertion's own message is not text under test, so its colours are
//! dropped and not shown as escapes.

use std::fmt::{self, Display, Write};

use super::cut::shortened;
use super::death::{DescribedDeath, Ending, FailedCheck, Kind, Message};
use super::names::short_type_name;
use super::Report;
use crate::catch::rendered::Rendered;
use crate::traces;

/// Labels are right-aligned to this width.
const LABEL_WIDTH: usize = "expecting".len();

impl Report {
    /// The whole report of an assertion. `code` is the source text of what it ran.
    pub(crate) fn render(&self, macro_name: &str, description: &str, code: &str) -> String {
        self.render_under(&heading(macro_name, description), Some(code))
    }

    pub(crate) fn render_under(&self, heading: &str, code: Option<&str>) -> String {
        let mut lines = Vec::from_iter(code.map(|code| ("code", printable(code))));
        lines.extend(self.statements());
        lines.extend(self.advice().map(|advice| ("hint", advice)));
        lines.extend(self.backtrace.iter().map(|frames| ("backtrace", printable(frames))));
        let mut text = heading.to_owned();
        for (label, line) in lines {
            let _ = write!(text, "\n{label:>LABEL_WIDTH$}: {}", indented(&line));
        }
        text
    }

    /// The report as text that another process can `decode`: the hint, and then each label and its
    /// line. Escaping has left no NUL in them.
    pub(crate) fn encode(&self) -> String {
        let lines = self.statements().map(|(label, line)| format!("\0{label}\0{line}"));
        self.advice().into_iter().chain(lines).collect()
    }

    pub(crate) fn decode(&mut self, encoded: &str) -> &mut Report {
        let mut fields = encoded.split('\0');
        self.hint(fields.next().filter(|advice| !advice.is_empty()));
        while let (Some(label), Some(line)) = (fields.next(), fields.next()) {
            self.decoded.push((label.to_owned(), line.to_owned()));
        }
        self
    }

    /// The lines before the hint, ready to print.
    fn statements(&self) -> impl Iterator<Item = (&str, String)> {
        let mut lines = Vec::from_iter(self.expecting.clone().map(|words| ("expecting", words)));
        lines.extend(self.missed.clone().map(|words| ("missed", words)));
        if let Some(ending) = &self.ending {
            let (label, line, at) = match &**ending {
                Ending::Death(death) if self.expecting.is_none() => {
                    ("died", death_line(death), &death.at)
                }
                Ending::Death(death) => ("found", death_line(death), &death.at),
                Ending::FailedCheck(check) => ("found", check_line(check), &check.at),
            };
            lines.push((label, line));
            lines.extend(at.iter().map(|at| ("at", at.to_string())));
        }
        let decoded = self.decoded.iter().map(|(label, line)| (label.as_str(), line.clone()));
        let facts = self.facts.iter().map(|(label, line)| (label.as_str(), printable_line(line)));
        lines
            .into_iter()
            .map(|(label, line)| (label, printable_line(&line)))
            .chain(decoded)
            .chain(facts)
    }

    fn advice(&self) -> Option<String> {
        self.hint.as_ref()?.advice().map(printable_line)
    }
}

/// A report's first line.
pub(crate) fn heading(macro_name: &str, description: &str) -> String {
    if description.is_empty() {
        return format!("{macro_name} failed");
    }
    format!("{macro_name} failed: {}", indented(&printable(description)))
}

fn death_line(death: &DescribedDeath) -> String {
    let line = match death.kind {
        Kind::Panic => with_message("panic", &death.message),
        Kind::Error(name) => {
            with_message(&format!("Err({})", short_type_name(name)), &death.message)
        }
        Kind::UninspectableError => "an error".to_owned(),
        Kind::None => "None, at a `?`".to_owned(),
    };
    if death.in_set_up {
        without_styling(&line)
    } else {
        line
    }
}

fn check_line(check: &FailedCheck) -> String {
    without_styling(&with_message("the check failed", &check.message))
}

fn with_message(subject: &str, message: &Message) -> String {
    match message {
        Message::Text(text) if text.is_empty() => format!("{subject} with an empty message"),
        Message::Text(text) => format!("{subject}: {text}"),
        Message::Payload(description) => format!("{subject} with {description}"),
        Message::Unknown => subject.to_owned(),
    }
}

/// Drops the colours and the last newlines of an assertion's message, as pretty_assertions has them.
fn without_styling(message: &str) -> String {
    traces::without_terminal_colours(message).trim_end_matches('\n').to_owned()
}

impl Display for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.debug {
            Some(debug) => f.write_str(debug),
            None => write!(f, "a value of type {}", short_type_name(self.type_name)),
        }
    }
}

/// `text`, cut and escaped.
pub(crate) fn printable(text: &str) -> String {
    escape(&shortened(text))
}

/// Escapes what could move the cursor, start a line or reorder text. Newlines and tabs stay.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        let disruptive = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if disruptive || (c.is_control() && c != '\n' && c != '\t') {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// A last newline cannot be seen, and yet decides whether `$` or `eq(..)` matches.
fn printable_line(line: &str) -> String {
    let line = printable(line);
    line.strip_suffix('\n').map(|line| format!(r"{line}\n")).unwrap_or(line)
}

/// Later lines are indented past the labels, so that no text can pose as a label.
fn indented(lines: &str) -> String {
    let mut text = String::new();
    for (index, line) in lines.split('\n').enumerate() {
        if index > 0 {
            let indent = if line.is_empty() { 0 } else { LABEL_WIDTH + ": ".len() };
            let _ = write!(text, "\n{:indent$}", "");
        }
        text.push_str(line);
    }
    text
}
