//! `subtest!` and its TAP.

mod assert2_crate;
mod counting;
mod other_assertions;
mod tap;
