//! What `unwrap` would have shown of an error, beyond its messages: its fields, and its own backtrace.

use std::collections::HashSet;
use std::iter;

use super::hint::{MAX_SEARCHED, SHOWN_CAUSES};
use super::{backtrace, Report};
use crate::catch::panic::catch_panic;
use crate::catch::rendered::{truncated, Rendered};
use crate::catch::view::View;
use crate::matching::leak::escaped;
use crate::traces::{self, debug_form};

/// What anyhow and eyre write between the messages in their `Debug` form.
const BETWEEN_MESSAGES: &str = "Caused by";

impl Report {
    /// Adds the first `Debug` form, of the error or a cause, that has a value which no message has.
    pub(super) fn fields(&mut self, view: View<'_>, message: &str) -> &mut Report {
        let first_that_adds = || {
            let causes = view.causes().take(SHOWN_CAUSES).map(View::of_dyn_error);
            let said = words_in_messages(view, message)?;
            let is_new = |value: debug_form::Value<'_>| {
                value.text.is_empty() || words(value.text).iter().any(|word| !said.contains(word))
            };
            let views = [view, view.of_the_pointer()].into_iter().chain(causes);
            views
                .filter_map(shown_debug)
                .find(|debug| debug != message && debug_form::values(debug).any(is_new))
        };
        match catch_panic(first_that_adds) {
            Ok(Some(debug)) => self.line("debug", debug),
            _ => self,
        }
    }
}

/// The `Debug` form without its frames, which a report shows apart, and without the colours of those.
pub(super) fn shown_debug(view: View<'_>) -> Option<String> {
    let debug = Rendered::of(view).debug?;
    let debug = traces::without_terminal_colours(&debug);
    let (mut shown, mut kept_from) = (String::new(), 0);
    for frames in traces::find_frames(&debug) {
        shown.push_str(&debug[kept_from..frames.start]);
        let is_a_field = shown.ends_with([' ', '(']);
        shown.push_str(if is_a_field { ".." } else { "" });
        kept_from = frames.end;
    }
    Some(shown + &debug[kept_from..])
}

/// The frames that the error has captured itself, unless its message has them.
pub(super) fn own_backtrace(view: View<'_>, message: &str) -> Option<String> {
    let debug = Rendered::of(view.of_the_pointer()).debug.or_else(|| Rendered::of(view).debug)?;
    let debug = traces::without_terminal_colours(&debug);
    let lists = traces::find_frames(&debug).into_iter().map(|range| &debug[range]);
    let lists = Vec::from_iter(lists.filter_map(backtrace::of_an_error));
    (!lists.is_empty() && traces::find_frames(message).is_empty()).then(|| lists.join("\n\n"))
}

/// `None` if a message is too long to search.
fn words_in_messages(view: View<'_>, message: &str) -> Option<HashSet<String>> {
    let causes = view.causes().take(SHOWN_CAUSES).map(|cause| truncated(&cause, MAX_SEARCHED));
    let in_full = view.first_cause.is_none().then(|| view.alternate_form()).flatten();
    let own = iter::once(message).chain(in_full.as_deref());
    let mut said = HashSet::from_iter(words(BETWEEN_MESSAGES));
    for (text, is_cut) in own.map(|text| truncated(&text, MAX_SEARCHED)).chain(causes) {
        if is_cut {
            return None;
        }
        said.extend([words(&text), words(&escaped(&text))].concat());
    }
    Some(said)
}

/// The words of `text`, in lower case. `InvalidDigit` is two.
fn words(text: &str) -> Vec<String> {
    let spaced = text.chars().flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain([c]));
    let spaced = String::from_iter(spaced).to_lowercase();
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
