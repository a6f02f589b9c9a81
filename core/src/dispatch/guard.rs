//! A pattern's bindings in its guard.
//!
//! A binding is a reference, because the error stays where it is. But a guard that is copied from
//! `matches!` uses it as a value. So each use gets whichever of the two its types call for:
//!
//! ```text
//! n == limit          *coerce_operand(&n, type_of(&limit)).as_left_operand() == limit
//! rows[n]             rows[coerce_operand(n, type_of(&rows)).as_index()]
//! is_fatal(n)         is_fatal(coerce_argument(PhantomData, &n, |n| n.as_argument()))
//! matches!(*e, ..)    matches!(*probe(e).deref_if_boxed(), ..)
//! ```

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::probe::{probe_with, Level0, Level1, Level2, Level3, Level4};

pub fn type_of<T: ?Sized>(_: *const T) -> PhantomData<T> {
    PhantomData
}

/// Makes the code after it unreachable, in a branch that is never taken.
pub fn unreachable() -> ! {
    unreachable!("this branch only names a type")
}

/// Stands for the type of an operand like `Some(..)`, with which no pointer compares.
pub enum NoPointer {}

/// Starts a probe on an operand that is compared with an `O`, or that is an index into an `O`.
pub fn coerce_operand<T: ?Sized, O: ?Sized>(side: &T, _: PhantomData<O>) -> Level0<&T, O> {
    probe_with(side)
}

macro_rules! operands {
    ($($level:ident $($method:ident)+ [$($bounds:tt)*] => $given:ty;)*) => {$(
        impl<'a, T: ?Sized, O: ?Sized> $level<&'a T, O> where $($bounds)* {$(
            pub fn $method(&self) -> &'a $given {
                self.take()
            }
        )+}
    )*};
}

// The comparison as it is written comes first, and then that with the pointer's target. If neither
// exists, the compiler may still coerce the other operand. The binding then stays a pointer only if
// the other operand is one too.
operands! {
    // level, the methods, [bounds] => the type that is compared;
    Level0 as_left_operand [T: PartialEq<O>] => T;
    Level0 as_right_operand [O: PartialEq<T>] => T;
    Level1 as_left_operand [T: Deref<Target: PartialEq<O>>] => T::Target;
    Level1 as_right_operand [T: Deref, O: PartialEq<T::Target>] => T::Target;
    Level2 as_left_operand as_right_operand [O: Deref] => T;
    Level3 as_left_operand as_right_operand [T: Deref] => T::Target;
    Level4 as_left_operand as_right_operand [] => T;
}

/// Gives `value` the type of what it is compared with, as in `Some(n) == wanted`.
pub fn same_type_as<T>(_: &T, value: T) -> T {
    value
}

// A list is indexed by the number. Anything else, such as a map, gets the reference.

impl<O: IndexedByNumber + ?Sized> Level0<&usize, O> {
    pub fn as_index(&self) -> usize {
        *self.take()
    }
}

impl<'a, T: ?Sized, O: ?Sized> Level1<&'a T, O> {
    pub fn as_index(&self) -> &'a T {
        self.take()
    }
}

pub trait IndexedByNumber {}

impl<T> IndexedByNumber for [T] {}
impl<T, const N: usize> IndexedByNumber for [T; N] {}
impl<T> IndexedByNumber for Vec<T> {}
impl<T> IndexedByNumber for VecDeque<T> {}
impl<T: IndexedByNumber + ?Sized> IndexedByNumber for &T {}

// A pattern cannot match through `Box`, `Rc` or `Arc`, so deref first.

pub trait SmartPointer: Deref {}

impl<T: ?Sized> SmartPointer for Box<T> {}
impl<T: ?Sized> SmartPointer for Rc<T> {}
impl<T: ?Sized> SmartPointer for Arc<T> {}

impl<'a, T: SmartPointer> Level0<&'a T> {
    pub fn deref_if_boxed(&self) -> &'a T::Target {
        self.take()
    }
}

impl<'a, T: ?Sized> Level1<&'a T> {
    pub fn deref_if_boxed(&self) -> &'a T {
        self.take()
    }
}

/// Passes a binding to a parameter of type `O`. The compiler infers `O` from the parameter while it
/// checks the first argument here, and it checks closures last. So the probe in `choose` knows `O`.
pub fn coerce_argument<'a, 'b, T: ?Sized, O>(
    _: PhantomData<O>,
    binding: &'a &'b T,
    choose: impl FnOnce(Level0<&'a &'b T, O>) -> O,
) -> O {
    choose(probe_with(binding))
}

macro_rules! arguments {
    ($($level:ident [$($generics:tt)*] $parameter:ty => $given:ty, $from:expr;)*) => {$(
        impl<'a, 'b, $($generics)*> $level<&'a &'b T, $parameter> {
            pub fn as_argument(&self) -> $given {
                let from: fn(&'a &'b T) -> $given = $from;
                from(self.take())
            }
        }
    )*};
}

// The reference comes first, so that a generic parameter gets it. A parameter of any type not
// listed gets it too, to be coerced. It keeps its own lifetime `'b`, so that it can leave a `move`
// closure.
arguments! {
    // level [generics] the parameter's type => the argument's type, how to get it;
    Level0 [T: ?Sized] &'b T => &'b T, |binding| *binding;
    Level1 [T: Copy] T => T, |binding| **binding;
    Level2 [T: ?Sized] &'a &'b T => &'a &'b T, |binding| binding;
    Level3 [T: ?Sized, O] O => &'b T, |binding| *binding;
}

// In `binary_search_by_key(&n, |row| ..)`, the parameter's type `&K` is known only after the
// closure. There the probe is `n.with_choice(0).defer_key().as_argument()`, which leaves the choice
// to the trait `Key`. The compiler resolves that once it knows `K`.

/// The two readings of `&binding`. `Choice` is the type of an integer literal, so if nothing else
/// decides, it falls back to `i32`.
pub trait Key<K: ?Sized, Choice> {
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

impl<B, O> Level0<B, O> {
    pub fn with_choice<Choice>(self, choice: Choice) -> Level0<(B, Choice), O> {
        probe_with((self.take(), choice))
    }
}

impl<'a, 'b, 'c, T: ?Sized, O> Level0<(&'a &'b &'c T, i32), O> {
    pub fn defer_key(&self) -> Level0<&'a &'b &'c T, O> {
        probe_with(self.take().0)
    }
}

impl<'a, B: Key<K, Choice>, K: ?Sized, Choice> Level1<(&'a B, Choice), &'a K> {
    pub fn defer_key(&self) -> Deferred<&'a K> {
        Deferred(self.take().0.as_key())
    }
}

impl<B, O> Level2<(B, i32), O> {
    pub fn defer_key(&self) -> Level0<B, O> {
        probe_with(self.take().0)
    }
}
