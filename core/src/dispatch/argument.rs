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
