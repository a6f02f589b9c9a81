//! The panic of a tokio task, which its `JoinError` quotes.
//!
//! tokio does not promise these messages. If they change, a task's panic is an ordinary `Err`.

use super::after_number;
use super::escapes::{backslash_escapes, decode, up_to_closing_quote};

/// The text of the panic, if `message` holds the `Display` or `Debug` form of such a `JoinError`.
pub(crate) fn quoted_panic(message: &str) -> Option<String> {
    let (quote, _) = message.match_indices('"').find(|&(at, _)| {
        let before = &message[..at];
        let id = before.strip_suffix("), ");
        let before_id = id.map(|id| id.trim_end_matches(|c: char| c.is_ascii_digit()));
        before.ends_with(" panicked with message ")
            || before_id.is_some_and(|before| before.ends_with("JoinError::Panic(Id("))
    })?;
    let quoted = up_to_closing_quote(&message[quote + 1..]);
    Some(decode(quoted, backslash_escapes(quoted)).into_owned())
}

/// Whether an error is the `JoinError` of a task that panicked, and was not cancelled.
pub(crate) fn is_panic(type_name: &str, message: &str) -> bool {
    let after_id = message.strip_prefix("task ").and_then(after_number);
    type_name.ends_with("::JoinError") && after_id.is_some_and(|rest| rest.starts_with(" panicked"))
}
