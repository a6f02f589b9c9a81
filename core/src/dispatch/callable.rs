//! Code that is a bare name, which is called if it is a function or a closure.
//!
//! ```text
//! dies_ok!(work)   becomes   match work { name => probe_name(&name).call_if_callable(name) }
//! ```
//!
//! What can be called comes first: by value, then through a pointer such as `Rc<dyn Fn()>`. The
//! next level catches a function that cannot be called as it is, and gives a compile error, since
//! the assertion would otherwise pass without running it. Anything else is a value.
//!
//! A probe boxes what it holds, and nothing may be allocated before the code runs. So this one holds
//! only the name's type.

use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::*;
use crate::assertion::exception::Exception;

/// A function with at least one parameter. `A` is the tuple of their types, which the probe infers.
pub trait HasParameters<A> {}

macro_rules! has_parameters {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<F: FnOnce($first, $($rest),*) -> R, R, $first, $($rest),*>
            HasParameters<($first, $($rest),*)> for F {}
        has_parameters!($($rest)*);
    };
}

has_parameters!(A B C D E G H I J K L M);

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

impl<V: Value> Level1<PhantomData<V>> {
    pub fn call_if_callable(&self, name: V) -> V {
        name
    }
}

impl<F: Deref<Target: Fn() -> R>, R> Level2<PhantomData<F>> {
    pub fn call_if_callable(&self, name: F) -> R {
        name()
    }
}

impl<F: Deref<Target: FnOnce() -> R>, R> Level3<PhantomData<F>> {
    pub fn call_if_callable(&self, _: F)
    where
        F: Called,
    {
    }
}

impl<F: HasParameters<A>, A> Level3<PhantomData<F>, (A,)> {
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
