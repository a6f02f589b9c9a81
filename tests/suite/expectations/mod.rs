//! Whether a death is the expected one.

mod absent_text;
mod arms;
mod eq_values;
mod error_crates;
mod false_passes;
mod forms;
mod joined;
mod leaks;
mod outermost;
mod promised_err;
mod random_deaths;
mod traces;
mod words_like_a_trace;
