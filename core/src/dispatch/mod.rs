//! Every choice by type at the call site. Each ends by handing plain values to an assertion.
//!
//! `probe` explains the one trick that all of them use.

pub(crate) mod callable;
pub(crate) mod discard;
pub(crate) mod early_exit;
mod equal;
pub(crate) mod guard;
mod inspect;
mod place;
pub(crate) mod probe;
pub(crate) mod search;
pub(crate) mod value;
