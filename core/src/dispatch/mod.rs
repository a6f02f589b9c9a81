//! Every choice by type at the call site. Each ends by handing plain values to an assertion.
//!
//! `probe` explains the one trick that all of them use.

pub(crate) mod callable;
pub(crate) mod discard;
mod equal;
pub(crate) mod escape;
pub(crate) mod guard;
mod inspect;
mod place;
pub(crate) mod probe;
pub(crate) mod value;
pub(crate) mod wanted;
