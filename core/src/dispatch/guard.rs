//! A pattern's binding as an operand in its guard. For one that is passed, see `argument`.
//!
//! A binding is a reference, because the error stays where it is. But a guard that is copied from
//! `matches!` uses it as a value. So each use gets whichever of the two its types call for:
//!
//! ```text
//! n == limit          *coerce_operand(&n, type_of(&limit)).as_left_operand() == limit
//! rows[n]             rows[coerce_operand(n, type_of(&rows)).as_index()]
//! matches!(*e, ..)    matches!(*small_probe(e).deref_if_boxed(), ..)
//! ```
//!
//! The other operand stays as it is written, and only its type is looked at. A wrong choice here
//! is a compile error, and never a wrong verdict.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::small_probe::{small_probe, Level0, Level1, Level2, Level3, Level4};

pub fn type_of<T: ?Sized>(_: *const T) -> PhantomData<T> {
    PhantomData
}

/// An expansion calls this before `type_of(operand)`, in a branch that is never taken. The compiler
/// then infers the operand's type, but does not count it as moved or borrowed.
pub fn unreachable() -> ! {
    unreachable!("this branch only names a type")
}

/// Stands for the type of an operand like `Some(..)`, with which no pointer compares.
pub enum NoPointer {}

/// Starts a probe on an operand that is compared with an `O`, or that is an index into an `O`.
pub fn coerce_operand<T: ?Sized, O: ?Sized>(side: &T, _: PhantomData<O>) -> Level0<&T, O> {
    small_probe(side)
}

macro_rules! operands {
    ($($level:ident $($method:ident)+ [$($bounds:tt)*] => $given:ty;)*) => {$(
        impl<'a, T: ?Sized, O: ?Sized> $level<&'a T, O> where $($bounds)* {$(
            pub fn $method(&self) -> &'a $given {
                self.get()
            }
        )+}
    )*};
}

// `T` is the binding's type, and `O` the other operand's. By level, with `n: &u8` and `key: &String`:
//
// 0. `n == &7` compiles as it is written, so the reference stays.
// 1. `n == 7` and `key == "id"` compile with the value.
// 2. Neither does, so the compiler must coerce the other operand. If that is a pointer, the
//    reference stays, and may take it by `Deref`.
// 3. If it is no pointer, such as `Some(..)`, the value is compared.
// 4. The user has written `*n`, and no pointer is left.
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
        *self.get()
    }
}

impl<'a, T: ?Sized, O: ?Sized> Level1<&'a T, O> {
    pub fn as_index(&self) -> &'a T {
        self.get()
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
        self.get()
    }
}

impl<'a, T: ?Sized> Level1<&'a T> {
    pub fn deref_if_boxed(&self) -> &'a T {
        self.get()
    }
}
