//! What one output stream of the child must hold, and what it must not.

use super::mark::Mark;
use super::transcript::Transcript;
use crate::matching::text::Text;
use crate::report::cut::LINE_END;
use crate::report::Report;

pub(super) struct ExpectedOutput<'a> {
    present: Vec<Text<'a>>,
    absent: Vec<Text<'a>>,
}

impl<'a> ExpectedOutput<'a> {
    pub(super) const ANYTHING: Self = ExpectedOutput { present: Vec::new(), absent: Vec::new() };

    pub(super) fn add(&mut self, text: Text<'a>, is_absent: bool) {
        if is_absent { &mut self.absent } else { &mut self.present }.push(text);
    }

    pub(super) fn is_anything(&self) -> bool {
        self.present.is_empty() && self.absent.is_empty()
    }

    /// A phrase like `, with stderr containing "usage"` for each text.
    pub(super) fn describe(&self, stream: &str) -> String {
        let phrase =
            |not: &str, text: &Text<'_>| format!(", with {stream} {not}{}", text.describe());
        let present = self.present.iter().map(|text| phrase("", text));
        present.chain(self.absent.iter().map(|text| phrase("not ", text))).collect()
    }

    pub(super) fn why_invalid(&self) -> Option<String> {
        let advice = r#"write `eq("")` to expect no output, or remove the clause to accept any"#;
        let present = self.present.iter().find_map(|text| text.why_invalid(advice));
        present
            .or_else(|| self.absent.iter().find_map(|text| text.why_invalid("it is never absent")))
    }

    /// Whether more output could not change the verdict, as it could that of a regex, `eq` or `!`.
    pub(super) fn is_settled(&self, stream: &Transcript) -> bool {
        self.absent.is_empty()
            && self.present.iter().all(|text| matches!(text, Text::Contains(_)))
            && (self.present.is_empty() || self.first_missing(&stream.text()).is_none())
    }

    fn first_missing(&self, output: &str) -> Option<&Text<'a>> {
        self.present.iter().find(|text| !text.is_in(output))
    }

    /// Whether `stream` is as expected. If not, this says why in `report`, after how the process did `end`.
    pub(super) fn check(&self, stream: &Transcript, end: &str, report: &mut Report) -> bool {
        if self.is_anything() {
            return true;
        }
        let (name, output) = (stream.name, stream.text());
        if stream.mark.is_none() {
            report.line("problem", format_args!("the test has redirected {name}"));
        } else if let Some(leak) = self.absent.iter().find_map(|text| text.leak_in(&output, &name))
        {
            report.line("found", format_args!("{end}, but with text that should be absent"));
            report.leak(&leak);
        } else if self.first_missing(&output).is_some() {
            report.line("found", format_args!("{end}, but with other text in {name}"));
        } else {
            return true;
        }
        false
    }

    /// Adds the output to `report`, and where it differs from an expected text.
    pub(super) fn show(&self, stream: &Transcript, report: &mut Report) {
        if stream.has_overflowed {
            let start =
                String::from_utf8_lossy(&stream.bytes()[..stream.bytes().len().min(LINE_END)]);
            report.line(stream.name, format_args!("{start}[… the rest is left out]"));
            return;
        }
        let output = stream.text();
        let shown = Some(output.trim_matches('\n')).filter(|text| !text.is_empty());
        report.line(stream.name, shown.unwrap_or("(nothing)"));
        if let (Some(Mark::Code), Some(expected)) = (&stream.mark, self.first_missing(&output)) {
            report.near_miss(expected, &output);
        }
    }
}
