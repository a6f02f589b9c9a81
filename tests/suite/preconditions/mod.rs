//! Assertions in the set-up of the code.

mod left_early;
mod positions;
