//! Code that is a bare name, which is called if it is a function or a closure.
//!
//! ```text
//! dies_ok!(work)   becomes   match work { name => probe_name(&name).call_if_callable(name) }
//! ```
//!
//! What can be called comes first: by value, through any nesting of `&`, `Box`, `Rc` and `Arc`, or
//! through one pointer of another kind. The next level catches any other function, behind any
//! pointers. That is a compile error, since the assertion would otherwise pass without running it.
//! Anything else is a value.

use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use super::small_probe::*;
use crate::assertion::exception::Exception;

/// A function of any kind, or a pointer that leads to one. The probe infers `Signature`, which only
/// keeps the impls from overlapping.
pub trait Function<Signature> {}

macro_rules! functions {
    () => {
        impl<F: FnOnce() -> R + ?Sized, R> Function<()> for F {}
    };
    ($first:ident $($rest:ident)*) => {
        impl<F: FnOnce($first, $($rest),*) -> R + ?Sized, R, $first, $($rest),*>
            Function<($first, $($rest),*)> for F {}
        functions!($($rest)*);
    };
}

functions!(A B C D E G H I J K L M);

// These are no `FnOnce`. Nor is the item of an `unsafe fn`, whose type no impl can name.
impl<F: AsyncFnOnce() -> R + ?Sized, R> Function<[(); 0]> for F {}
impl<R> Function<[(); 1]> for unsafe fn() -> R {}

impl<P: Deref<Target: Function<S>> + ?Sized, S> Function<Behind<S>> for P {}

/// One more pointer around `T`.
pub struct Behind<T>(T);

/// A pointer that leads to an `Fn()` and is not one itself, as a `&` or a `Box` of one would be. So
/// only one impl fits a type, and the compiler can infer `Depth`.
pub trait SharedCall<Depth> {
    type Output;

    fn call_shared(&self) -> Self::Output;
}

macro_rules! shared_calls {
    (to_a_function: $($inner:ty),*; to_another_pointer: $($outer:ty),*) => {
        $(impl<T: Fn() -> R + ?Sized, R> SharedCall<()> for $inner {
            type Output = R;

            fn call_shared(&self) -> R {
                (**self)()
            }
        })*
        $(impl<T: SharedCall<Depth>, Depth> SharedCall<Behind<Depth>> for $outer {
            type Output = T::Output;

            fn call_shared(&self) -> T::Output {
                T::call_shared(self)
            }
        })*
    };
}

shared_calls! {
    to_a_function: &mut T, Rc<T>, Arc<T>;
    to_another_pointer: &T, &mut T, Box<T>, Rc<T>, Arc<T>
}

/// No function implements this. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "this function or closure cannot be called as it is, so it would never run",
    label = "write the call, with its arguments"
)]
pub trait Called {}

/// `FnOnce() -> R`, with a clearer error for a name whose type is inferred only later. Such a name
/// always selects the first level.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "give this its type where it is declared, as in `|result: Result<u32, MyError>|`"
)]
pub trait Callable<R> {
    fn call_it(self) -> R;
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce() -> R, R> Callable<R> for F {
    fn call_it(self) -> R {
        self()
    }
}

pub fn probe_name<F, X>(_: &F) -> Level0<PhantomData<F>, X> {
    small_probe(PhantomData)
}

impl<F: Callable<R>, R> Level0<PhantomData<F>, (R,)> {
    pub fn call_if_callable(&self, name: F) -> R {
        name.call_it()
    }
}

/// A type that is never called. An exception is one even if the error that it derefs to can be
/// called. A `Result` is the commonest, and compiles faster if it stops at this level.
pub trait Value {}

impl<E, H> Value for Exception<E, (), H> {}
impl<T, E> Value for Result<T, E> {}
impl<V: Value> Value for &V {}

impl<V: Value> Level1<PhantomData<V>> {
    pub fn call_if_callable(&self, name: V) -> V {
        name
    }
}

impl<F: SharedCall<Depth>, Depth> Level1<PhantomData<F>, (Depth,)> {
    pub fn call_if_callable(&self, name: F) -> F::Output {
        name.call_shared()
    }
}

impl<F: Deref<Target: Fn() -> R>, R> Level2<PhantomData<F>> {
    pub fn call_if_callable(&self, name: F) -> R {
        name()
    }
}

impl<F: Function<S>, S> Level3<PhantomData<F>, (S,)> {
    pub fn call_if_callable(&self, _: F)
    where
        F: Called,
    {
    }
}

impl<T> Level4<PhantomData<T>> {
    pub fn call_if_callable(&self, name: T) -> T {
        name
    }
}

/// Calls a closure with `value`, from which the type of its parameter is inferred.
pub fn apply<T, R>(value: T, closure: impl FnOnce(T) -> R) -> R {
    closure(value)
}
