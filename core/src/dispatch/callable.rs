//! Code that is a bare name, which is called if it is a function or a closure.
//!
//! ```text
//! dies_ok!(work)    becomes    probe_with(work).call_if_callable()
//! ```
//!
//! What can be called comes first: by value, then through a pointer such as `Rc<dyn Fn()>`. The
//! next two levels catch a function that cannot be called as it is, and give a compile error, since
//! the assertion would otherwise pass without running it. Anything else is a value.

use std::ops::Deref;

use super::probe::{Level0, Level1, Level2, Level3, Level4};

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

/// Calls a closure as `FnOnce`. Called directly it might be inferred as `FnMut`, and could then not
/// return a borrow.
pub fn call<R>(closure: impl FnOnce() -> R) -> R {
    closure()
}

/// Calls a closure with `value`, from which the type of its parameter is inferred.
pub fn apply<T, R>(value: T, closure: impl FnOnce(T) -> R) -> R {
    closure(value)
}
