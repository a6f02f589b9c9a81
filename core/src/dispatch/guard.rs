//! A pattern's binding in its guard. It is a reference, as the error stays where it is, but a guard
//! copied from `matches!` takes it for the value. So each use gets the one that its types ask for.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::ladder::{asking, Rung0, Rung1, Rung2, Rung3};

/// One side of a comparison with an `O`. It stays as it is, or else loses a reference or a box.
pub fn beside<'a, T: ?Sized, O: ?Sized>(side: &'a T, _: &O) -> Rung0<&'a T, O> {
    asking(side)
}

macro_rules! sides {
    ($($rung:ident $($method:ident)+ [$($bounds:tt)*] => $given:ty;)*) => {$(
        impl<'a, T: ?Sized, O: ?Sized> $rung<&'a T, O> where $($bounds)* {$(
            pub fn $method(&self) -> &'a $given {
                self.take()
            }
        )+}
    )*};
}

sides! {
    Rung0 left [T: PartialEq<O>] => T;
    Rung0 right [O: PartialEq<T>] => T;
    Rung1 left right [T: Deref] => T::Target;
    Rung2 left right [] => T;
}

/// Gives `value` the type of what it is compared with.
pub fn like<T>(_: &T, value: T) -> T {
    value
}

// An index into an `O`: a map takes the reference, and a list the number.

impl<O: Numbered + ?Sized> Rung0<&usize, O> {
    pub fn index(&self) -> usize {
        *self.take()
    }
}

impl<'a, T: ?Sized, O: ?Sized> Rung1<&'a T, O> {
    pub fn index(&self) -> &'a T {
        self.take()
    }
}

pub trait Numbered {}

impl<T> Numbered for [T] {}
impl<T, const N: usize> Numbered for [T; N] {}
impl<T> Numbered for Vec<T> {}
impl<T> Numbered for VecDeque<T> {}
impl<T: Numbered + ?Sized> Numbered for &T {}

// What a pattern can see: none can name a box.

pub trait Boxed: Deref {}

impl<T: ?Sized> Boxed for Box<T> {}
impl<T: ?Sized> Boxed for Rc<T> {}
impl<T: ?Sized> Boxed for Arc<T> {}

impl<'a, T: Boxed> Rung0<&'a T> {
    pub fn unboxed(&self) -> &'a T::Target {
        self.take()
    }
}

impl<'a, T: ?Sized> Rung1<&'a T> {
    pub fn unboxed(&self) -> &'a T {
        self.take()
    }
}

/// An argument. The compiler settles `O` from the parameter's type at the first of these, and checks
/// closures last, so the ladder in `choose` knows it.
pub fn passed<'a, T: ?Sized, O>(
    _: PhantomData<O>,
    binding: &'a &'a T,
    choose: impl FnOnce(Rung0<&'a &'a T, O>) -> O,
) -> O {
    choose(asking(binding))
}

macro_rules! arguments {
    ($($rung:ident [$($generics:tt)*] $parameter:ty => $given:ty, $from:expr;)*) => {$(
        impl<'a, $($generics)*> $rung<&'a &'a T, $parameter> {
            pub fn argument(&self) -> $given {
                let from: fn(&'a &'a T) -> $given = $from;
                from(self.take())
            }
        }
    )*};
}

// A parameter of any other type gets the reference, to coerce.
arguments! {
    Rung0 [T: ?Sized] &'a T => &'a T, |binding| *binding;
    Rung1 [T: Copy] T => T, |binding| **binding;
    Rung2 [T: ?Sized] &'a &'a T => &'a &'a T, |binding| binding;
    Rung3 [T: ?Sized, O] O => &'a T, |binding| *binding;
}
