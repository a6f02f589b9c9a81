//! Every choice by type at the call site. Each ends by handing plain values to an assertion.
//!
//! `ladder` explains the one trick that all of them use.

pub(crate) mod callable;
pub(crate) mod discard;
mod equal;
pub(crate) mod escape;
pub(crate) mod guard;
pub(crate) mod ladder;
mod place;
pub(crate) mod value;
mod view;
pub(crate) mod wanted;
