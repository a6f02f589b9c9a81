//! Code that is a bare name, which is called if it is a function or a closure.
//!
//! ```text
//! dies_ok!(work)   becomes   match work { name => probe_name(&name).call_if_callable(name) }
//! ```
//!
//! What can be called comes first: by value, then through one to four pointers, as a
//! `&Rc<dyn Fn()>` has two. The next level catches any other function, behind any number of
//! pointers. That is a compile error, since the assertion would otherwise pass without running it.
//! Anything else is a value.
//!
//! A probe boxes what it holds, and nothing may be allocated before the code runs. So this one holds
//! only the name's type.

use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::*;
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

impl<P: Deref<Target: Function<S>> + ?Sized, S> Function<Behind<S>> for P {}

/// One more pointer. `Behind<Behind<()>>` stands for two.
pub struct Behind<T>(T);

/// A function without parameters that a shared reference can call, behind so many `Pointers`.
pub trait SharedCall<Pointers> {
    type Output;

    fn call_shared(&self) -> Self::Output;
}

impl<F: Fn() -> R + ?Sized, R> SharedCall<()> for F {
    type Output = R;

    fn call_shared(&self) -> R {
        self()
    }
}

impl<P: Deref<Target: SharedCall<N>> + ?Sized, N> SharedCall<Behind<N>> for P {
    type Output = <P::Target as SharedCall<N>>::Output;

    fn call_shared(&self) -> Self::Output {
        <P::Target as SharedCall<N>>::call_shared(self)
    }
}

/// Nothing implements this. It exists for its error message.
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
    probe_with(PhantomData)
}

impl<F: Callable<R>, R> Level0<PhantomData<F>, (R,)> {
    pub fn call_if_callable(&self, name: F) -> R {
        name.call_it()
    }
}

/// A type that is never called. An exception is one even if the error that it derefs to can be
/// called. A `Result` is the commonest, and saves 9% of its compile time by stopping at this level.
pub trait Value {}

impl<E, H> Value for Exception<E, (), H> {}
impl<T, E> Value for Result<T, E> {}
impl<V: Value> Value for &V {}

impl<V: Value> Level1<PhantomData<V>> {
    pub fn call_if_callable(&self, name: V) -> V {
        name
    }
}

macro_rules! through_pointers {
    ($($level:ident $pointers:ty;)*) => {$(
        impl<F: SharedCall<$pointers>> $level<PhantomData<F>> {
            pub fn call_if_callable(&self, name: F) -> F::Output {
                name.call_shared()
            }
        }
    )*};
}

// A `&Box<dyn Fn()>` can be called at each depth, so the compiler cannot infer the number.
through_pointers! {
    Level2 Behind<()>;
    Level3 Behind<Behind<()>>;
    Level4 Behind<Behind<Behind<()>>>;
    Level5 Behind<Behind<Behind<Behind<()>>>>;
}

impl<F: Function<S>, S> Level6<PhantomData<F>, (S,)> {
    pub fn call_if_callable(&self, _: F)
    where
        F: Called,
    {
    }
}

impl<T> Level7<PhantomData<T>> {
    pub fn call_if_callable(&self, name: T) -> T {
        name
    }
}

/// Calls a closure with `value`, from which the type of its parameter is inferred.
pub fn apply<T, R>(value: T, closure: impl FnOnce(T) -> R) -> R {
    closure(value)
}
