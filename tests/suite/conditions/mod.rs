//! Checks, guards and predicates.

mod as_in_plain_rust;
mod false_parts;
mod guard_bindings;
