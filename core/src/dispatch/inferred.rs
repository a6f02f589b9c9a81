//! Asking whether a type is inferred yet, without deciding it.
//!
//! A probe that asks whether `T` is an `Error` demands that of it if it is still open. That would break
//! `lives_ok!(text.parse())` where the error turns out to be a `String`, so `inspect` asks this first.
//!
//! A method takes `marker: impl Fn(PhantomData<T>) -> M` with `M: InState<State>`, and the
//! expansion passes `HasMarker::marker`. Both impls of `InState` could apply, and:
//!
//! - If `T` is known, say `u8`, the compiler finds the impl of `HasMarker`, and so knows that `M` is
//!   that impl's `impl InState<Known>`. It prefers the bound of an `impl Trait` to a blanket impl,
//!   and infers `State = Known`.
//! - If `T` is open, so is `M`, and nothing is inferred for `State`. The next chain has `Unknown` on
//!   its first level, which an open type always fits.
//!
//! The compiler does not promise that preference. Without it every type is `Unknown`, so the report
//! of a `lives_ok!` loses the causes behind a pointer such as anyhow's, and no verdict changes.
//! `tests/suite/expectations/error_crates.rs` would then fail.

use std::marker::PhantomData;

pub enum Known {}
pub enum Unknown {}

pub trait InState<State> {}

impl<T> InState<Unknown> for T {}
impl InState<Known> for () {}

pub trait HasMarker {
    fn marker(_: PhantomData<Self>) -> impl InState<Known>;
}

impl<T: ?Sized> HasMarker for T {
    fn marker(_: PhantomData<T>) -> impl InState<Known> {}
}
