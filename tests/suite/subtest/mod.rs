//! `subtest!` and its TAP.

mod assert2_crate;
mod counting;
mod in_helpers;
mod other_assertions;
mod tap;
