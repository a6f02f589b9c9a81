//! The behaviour of the macros. Each assertion is seen both passing and failing.

mod asynchronous;
mod code;
mod exception;
mod expectations;
mod false_passes;
mod hints;
mod hook;
mod hygiene;
mod json;
mod limits;
mod model;
mod question_mark;
mod reports;
mod subtest;
mod tap;
