//! Code that is a bare name: called if it is a function or closure, and otherwise a value.

use std::ops::Deref;

use super::probe::{Level0, Level1, Level2, Level3, Level4};

/// `A` is the list of parameters, left for the ladder to infer.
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

#[diagnostic::on_unimplemented(
    message = "this function or closure cannot be called as it is, so it would never run",
    label = "write the call, with its arguments"
)]
pub trait Called {}

/// `FnOnce`, with an error of its own for a name whose type is inferred only later.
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

impl<F: Callable<R>, R> Level0<F, (R,)> {
    pub fn call_if_callable(&self) -> R {
        self.take().call_it()
    }
}

impl<F: Deref<Target: Fn() -> R>, R> Level1<F> {
    pub fn call_if_callable(&self) -> R {
        self.take()()
    }
}

impl<F: Deref<Target: FnOnce() -> R>, R> Level2<F> {
    pub fn call_if_callable(&self)
    where
        F: Called,
    {
    }
}

impl<F: HasParameters<A>, A> Level3<F, A> {
    pub fn call_if_callable(&self)
    where
        F: Called,
    {
    }
}

impl<T> Level4<T> {
    pub fn call_if_callable(&self) -> T {
        self.take()
    }
}

/// Calls a closure that the compiler would otherwise take for `FnMut`, which cannot return a borrow.
pub fn call<R>(closure: impl FnOnce() -> R) -> R {
    closure()
}

/// Calls a closure whose parameter takes its type from `value`.
pub fn apply<T, R>(value: T, closure: impl FnOnce(T) -> R) -> R {
    closure(value)
}
