//! What one output stream of the child must hold, and what it must not.

use crate::matching::text::Text;

pub struct ExpectedOutput<'a> {
    pub(super) present: Vec<Text<'a>>,
    pub(super) absent: Vec<Text<'a>>,
}

impl<'a> ExpectedOutput<'a> {
    pub const ANYTHING: Self = ExpectedOutput { present: Vec::new(), absent: Vec::new() };

    pub fn with(mut self, text: Text<'a>) -> Self {
        self.present.push(text);
        self
    }

    pub fn without(mut self, text: Text<'a>) -> Self {
        self.absent.push(text);
        self
    }

    pub(super) fn extend(&mut self, more: Self) {
        self.present.extend(more.present);
        self.absent.extend(more.absent);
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
}
