//! What `throws_ok!`, `dies_ok!` and `eval!` give back.

mod beside_unwrap_err;
mod methods;
