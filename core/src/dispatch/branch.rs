//! Splitting the operand of a `?` into its value and its error.

use std::ops::ControlFlow;
use std::task::Poll;

use crate::catch::view::NoneError;

/// What `?` does to its operand. This stands in for `Try`, which is unstable.
#[diagnostic::on_unimplemented(
    message = "`?` in an assertion needs a `Result` or an `Option`, not `{Self}`",
    label = "remove the `?`, or add `.await` before it if this is a future"
)]
pub trait Branch<T, E> {
    fn branch(self) -> Result<T, E>;
}

macro_rules! branches {
    ($([$($generics:tt)*] $operand:ty => $value:ty, $error:ty, |$name:ident| $convert:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Branch<$value, $error> for $operand {
            fn branch(self) -> Result<$value, $error> {
                let $name = self;
                $convert
            }
        }
    )*};
}

// Every type on which stable Rust has a `?`.
branches! {
    // [generics] operand => what the `?` gives, the error that leaves, the conversion;
    [T, E] Result<T, E> => T, E, |result| result;
    [T] Option<T> => T, NoneError, |option| option.ok_or(None);
    [B, C] ControlFlow<B, C> => C, B, |flow| match flow {
        ControlFlow::Continue(value) => Ok(value),
        ControlFlow::Break(reason) => Err(reason),
    };
    [T, E] Poll<Result<T, E>> => Poll<T>, E, |poll| match poll {
        Poll::Ready(result) => result.map(Poll::Ready),
        Poll::Pending => Ok(Poll::Pending),
    };
    [T, E] Poll<Option<Result<T, E>>> => Poll<Option<T>>, E, |poll| match poll {
        Poll::Ready(item) => item.transpose().map(Poll::Ready),
        Poll::Pending => Ok(Poll::Pending),
    };
}

pub fn branch<T, E>(operand: impl Branch<T, E>) -> Result<T, E> {
    operand.branch()
}
