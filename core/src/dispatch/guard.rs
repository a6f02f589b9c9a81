//! A pattern's binding in its guard. It is a reference, as the error stays where it is, but a guard
//! copied from `matches!` takes it for the value. So each use gets the one that its types ask for.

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

/// One side of a comparison with an `O`. It stays as it is, or else loses a reference or a box.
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

// The comparison as it is written comes first. If neither it nor the one with the pointer's target
// exists, the other operand may still be coerced: to the same kind of pointer if it is one too.
operands! {
    // rung, the side that the binding is on, [bounds] => what is compared;
    Level0 as_left_operand [T: PartialEq<O>] => T;
    Level0 as_right_operand [O: PartialEq<T>] => T;
    Level1 as_left_operand [T: Deref<Target: PartialEq<O>>] => T::Target;
    Level1 as_right_operand [T: Deref, O: PartialEq<T::Target>] => T::Target;
    Level2 as_left_operand as_right_operand [O: Deref] => T;
    Level3 as_left_operand as_right_operand [T: Deref] => T::Target;
    Level4 as_left_operand as_right_operand [] => T;
}

/// Gives `value` the type of what it is compared with.
pub fn same_type_as<T>(_: &T, value: T) -> T {
    value
}

// An index into an `O`: a map takes the reference, and a list the number.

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

// What a pattern can see: none can name a box.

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

/// An argument. The compiler settles `O` from the parameter's type at the first of these, and checks
/// closures last, so the ladder in `choose` knows it.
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

// A parameter of any other type gets the reference, to coerce. That reference keeps its own
// lifetime `'b`, so it can leave a `move` closure.
arguments! {
    // rung [generics] the parameter's type => the argument's type, how to get it;
    Level0 [T: ?Sized] &'b T => &'b T, |binding| *binding;
    Level1 [T: Copy] T => T, |binding| **binding;
    Level2 [T: ?Sized] &'a &'b T => &'a &'b T, |binding| binding;
    Level3 [T: ?Sized, O] O => &'b T, |binding| *binding;
}

// In `binary_search_by_key(&n, |row| ..)`, the parameter's type `&K` is known only after the closure.
// So `defer_key` leaves the choice to a trait, which the compiler resolves then.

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

impl<K> Deferred<K> {
    pub fn as_argument(self) -> K {
        self.0
    }
}

// A binding that is a reference itself needs no deferral, as the closure's value is coerced to it.
// Nor does a parameter of some third type, which is known already.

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
