//! A pattern's binding as an argument in its guard.
//!
//! The binding is a reference, but the function may want the value, as it would get in `matches!`.
//! The parameter's type decides:
//!
//! ```text
//! is_fatal(n)     is_fatal(coerce_argument(PhantomData, &n, |n| n.as_argument()))
//! ```
//!
//! This leans on the order in which the compiler checks a call's arguments. If that changes, a guard
//! needs `*n` to compile, and `tests/suite/conditions/guard_bindings.rs` fails. No verdict changes.

use std::marker::PhantomData;

use super::small_probe::*;

/// Passes a binding to a parameter of type `O`. The compiler infers `O` from the parameter while it
/// checks the first argument here, and it checks closures last. So the probe in `choose` knows `O`.
pub fn coerce_argument<'a, 'b, T: ?Sized, O>(
    _: PhantomData<O>,
    binding: &'a &'b T,
    choose: impl FnOnce(Level0<&'a &'b T, O>) -> O,
) -> O {
    choose(small_probe(binding))
}

macro_rules! arguments {
    ($($level:ident [$($generics:tt)*] $parameter:ty => $given:ty, $from:expr;)*) => {$(
        impl<'a, 'b, $($generics)*> $level<&'a &'b T, $parameter> {
            pub fn as_argument(&self) -> $given {
                let from: fn(&'a &'b T) -> $given = $from;
                from(self.get())
            }
        }
    )*};
}

// The reference comes first, so that a generic parameter gets it. A parameter of any type not
// listed gets it too, to be coerced. It keeps its own lifetime `'b`, so that it can leave a `move`
// closure.
arguments! {
    // level [generics] the parameter's type => the argument's type, how to get it;
    Level0 [T: ?Sized] &'b T => &'b T, |binding| *binding;              // `f(&String)`, `f(impl Debug)`
    Level1 [T: Copy] T => T, |binding| **binding;                       // `f(u8)`
    Level2 [T: ?Sized] &'a &'b T => &'a &'b T, |binding| binding;       // `f(&&u8)`
    Level3 [T: ?Sized, O] O => &'b T, |binding| *binding;               // `f(&str)`, for a `String`
}

// In `rows.binary_search_by_key(&n, |row| ..)` the parameter is a `&K`, and only the later closure
// tells what `K` is. A probe cannot wait for that, but a trait bound can. So here the expansion is
// `n.with_tie_breaker(0).infer_key_later().as_argument()`, which leaves a bound
// `Key<K, TieBreaker>` for the compiler to resolve later. With `n: &u8`:
//
// - `|row| row.id` makes `K` a `u8`. The first impl applies, and passes `n`.
// - `|row| &row.id` makes `K` a `&u8`. The second applies, and passes `&n`.
// - If nothing decides `K`, both could, which would be an error. `TieBreaker` prevents it, as the
//   type of the literal `0`, and an integer whose type is still open at the end becomes an `i32`.
//   That selects the first impl. `u8` stands for any other integer type.

/// The two readings of `&binding`.
pub trait Key<K: ?Sized, TieBreaker> {
    fn as_key(&self) -> &K;
}

impl<T: ?Sized> Key<T, i32> for &T {
    fn as_key(&self) -> &T {
        self
    }
}

impl<'b, T: ?Sized> Key<&'b T, u8> for &'b T {
    fn as_key(&self) -> &&'b T {
        self
    }
}

pub struct Deferred<K>(K);

impl<K: Copy> Deferred<K> {
    pub fn as_argument(&self) -> K {
        self.0
    }
}

// The first and last levels go on to the usual `as_argument`. A binding of a reference needs no
// deferral, because the closure's value is coerced to it. Nor does a parameter that is known to
// have some third type.

impl<B: Copy, O> Level0<B, O> {
    pub fn with_tie_breaker<TieBreaker>(self, literal: TieBreaker) -> Level0<(B, TieBreaker), O> {
        small_probe((self.get(), literal))
    }
}

impl<'a, 'b, 'c, T: ?Sized, O> Level0<(&'a &'b &'c T, i32), O> {
    pub fn infer_key_later(&self) -> Level0<&'a &'b &'c T, O> {
        small_probe(self.get().0)
    }
}

impl<'a, B: Key<K, TieBreaker>, K: ?Sized, TieBreaker: Copy> Level1<(&'a B, TieBreaker), &'a K> {
    pub fn infer_key_later(&self) -> Deferred<&'a K> {
        Deferred(self.get().0.as_key())
    }
}

impl<B: Copy, O> Level2<(B, i32), O> {
    pub fn infer_key_later(&self) -> Level0<B, O> {
        small_probe(self.get().0)
    }
}
