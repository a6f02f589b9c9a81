//! Choosing behaviour by type, with *autoderef specialization*.
//!
//! The macros require no trait of a value or an error, yet use `Display`, `Debug` or `Error` where
//! a type has them. With specialization, which is unstable, that would be:
//!
//! ```text
//! impl<E>        Inspect for E { default fn inspect(&self) -> View { /* its type name */ } }
//! impl<E: Debug> Inspect for E { default fn inspect(&self) -> View { /* its Debug form */ } }
//! impl<E: Error> Inspect for E {         fn inspect(&self) -> View { /* and its causes */ } }
//! ```
//!
//! On stable Rust a generic function cannot ask what a type implements, but method lookup at the
//! call site can. It follows `Deref` until it finds an impl whose bounds hold. So an expansion
//! wraps the value in a *probe*, a `Level0` that derefs to `Level1` and so on, and calls a method
//! on it:
//!
//! ```text
//! impl<E: Error> Level0<E> { fn inspect(&self) -> View { .. } }
//! impl<E: Debug> Level1<E> { fn inspect(&self) -> View { .. } }
//! impl<E>        Level2<E> { fn inspect(&self) -> View { .. } }
//!
//! probe(error).inspect()      // `Level1`'s, for an error that is only `Debug`
//! ```
//!
//! The impls of one method are a *chain*. They are inherent, so an expansion imports nothing. Here
//! is all of `throws_ok!(parse(text), ParseIntError)`, with the module of each chain:
//!
//! ```text
//! catch(&mut Ready(|| {
//!     probe_with(parse(text))
//!         .split_and_render()                 // value: it is a `Result`, so take its `Err`
//!         .inspect_error(0)                   // inspect: that is an `Error`, so it has causes
//! }))
//! .expect_type::<ParseIntError>(Either)
//! .relate_to_error()                          // search: the wanted type is the error's own
//! .search_returned(downcasts)                 // search: so nothing needs a downcast
//! .unwrap_or_fail("throws_ok!\0parse(text)")
//! ```
//!
//! Three properties of method lookup decide the order of every chain:
//!
//! - A type that is not inferred yet fits any level, and becomes whatever that level names. So a
//!   concrete type on `Level0` acts as a default, and a bound there is checked once the type is
//!   known.
//! - At each level that it passes, a call site tries every impl of the chain. So common types come
//!   early.
//! - Lifetimes play no part. A `'static` bound does not skip a level for a type that borrows. It
//!   selects the level, and then fails to compile.

pub(crate) mod argument;
pub(crate) mod branch;
pub(crate) mod callable;
pub(crate) mod compare;
pub(crate) mod early_exit;
mod equal;
pub(crate) mod guard;
pub(crate) mod inferred;
mod inner_err;
mod inspect;
pub(crate) mod place;
pub(crate) mod probe;
pub(crate) mod search;
pub(crate) mod small_probe;
mod tie_breaker;
pub(crate) mod value;
