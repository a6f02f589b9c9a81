//! Errors that leave the code early, through a `?` or a `return` that a macro hides.
//!
//! The macro turns each `?` into a `break` that carries the error without converting it, so that
//! the code can have errors of several types. Each is boxed on its way out. At the end, one that
//! has the code's own error type is unboxed again, and is then like a returned `Err`. `f()? + 1`
//! becomes:
//!
//! ```text
//! probe('code: {
//!     let value = match branch(f()) {
//!         Ok(value) => value,
//!         Err(error) => {
//!             let outcome = AtQuestionMark(error).into_outcome().inspect_error(0);
//!             break 'code Err(probe(outcome).box_error());
//!         }
//!     };
//!     Ok(probe_with(value + 1).split_and_render())
//! })
//! .default_error_box()
//! .merge_errors(unbox, true)
//! ```
//!
//! Every `break` must have one type, `EarlyExit<H, Q>`. Its parameters start open, and the steps
//! below decide them in this order:
//!
//! 1. `box_error`, at each `?`. An error that is not `Send` makes the box `H` a `Local`.
//! 2. `forget_error_type`, at each `?` but the last. So only the last one's error becomes `Q`.
//! 3. `default_error_box`. If `H` is still open, it becomes `Sendable`.
//! 4. `merge_errors`. It picks the `E` of the `Exception`: the error of the code's own `Result` if
//!    it gives one, and otherwise `Q`.
//!
//! | Code, where `f` fails with an `F` and `g` with a `G` | `E` | An error that stays boxed |
//! |---|---|---|
//! | `f()? + 1` | `F` | |
//! | `f()? + g()?` | `G` | `F` |
//! | `f(g()?)` | `F` | `G` |
//!
//! `lives_ok!` and `lives_and!` need none of this, since they report an error on the spot.

use std::convert::Infallible;
use std::error::Error;
use std::marker::PhantomData;
use std::panic::Location;

use super::probe::{probe, probe_with, Level0, Level1, Level2, Level3};
use crate::catch::death::{Death, ErasedError, Local, Outcome, Sendable};
use crate::catch::view::{DeathSite, Inspector, View};

/// The outcome of code that has left with an error.
type Failed<E> = Outcome<true, Infallible, E>;

fn failed<E, X>(
    error: E,
    question_mark: Option<&'static Location<'static>>,
) -> Level0<Failed<E>, X> {
    probe_with(Outcome(Box::new(Err(Death::Error(
        error,
        View::of_type,
        DeathSite::here(question_mark),
    )))))
}

/// An error that is leaving through a `?`.
pub struct AtQuestionMark<E>(pub E);

impl<E> AtQuestionMark<E> {
    /// Expansions give this call the span of the `?`, which makes that the caller's location.
    #[track_caller]
    pub fn into_outcome<X>(self) -> Level0<Failed<E>, X> {
        failed(self.0, Some(Location::caller()))
    }
}

// Code whose macros may hide a `?` or a `return Err(..)` runs in a closure, and
// `probe(error).left_by_hidden_return()` gets what leaves it. A hidden `return` names the error's
// type. A hidden `?` leaves it open, so the first level makes it a `BoxedError`.

type BoxedError = Box<dyn Error + Send + Sync>;

impl Level0<BoxedError> {
    pub fn left_by_hidden_return<X>(&self) -> Level0<Failed<BoxedError>, X> {
        failed(self.take(), None)
    }
}

impl<E> Level1<E> {
    pub fn left_by_hidden_return<X>(&self) -> Level0<Failed<E>, X> {
        failed(self.take(), None)
    }
}

/// The box for an error that leaves early. It is `Sendable`, unless some `?` in the code needs
/// `Local`.
pub trait ErrorBox: Sized {
    fn from_sendable(error: Sendable) -> Self;
    fn view(&self) -> View<'_>;
    fn into_erased(self) -> Box<dyn ErasedError>;
}

macro_rules! error_box {
    ($($error_box:ident),*) => {$(
        impl ErrorBox for $error_box {
            fn from_sendable(error: Sendable) -> $error_box {
                $error_box(error.0)
            }

            fn view(&self) -> View<'_> {
                self.0.view()
            }

            fn into_erased(self) -> Box<dyn ErasedError> {
                self.0
            }
        }
    )*};
}

error_box!(Sendable, Local);

/// A boxed error on its way out. `Q` is the error type of the code's last `?`.
pub struct EarlyExit<H, Q>(H, DeathSite, PhantomData<Q>);

fn unpack<E>(failed: Failed<E>) -> (Box<(E, Inspector<E>)>, DeathSite) {
    match *failed.0 {
        Err(Death::Error(error, inspect, site)) => (Box::new((error, inspect)), site),
        _ => unreachable!("an early exit is an error"),
    }
}

// An error that is `Send` fits either box, and leaves the choice open. Any other needs `Local`.

impl<E: Send + 'static> Level0<Failed<E>> {
    pub fn box_error<H: ErrorBox>(&self) -> EarlyExit<H, E> {
        let (error, site) = unpack(self.take());
        EarlyExit(H::from_sendable(Sendable(error)), site, PhantomData)
    }
}

impl<E: 'static> Level1<Failed<E>> {
    pub fn box_error(&self) -> EarlyExit<Local, E> {
        let (error, site) = unpack(self.take());
        EarlyExit(Local(error), site, PhantomData)
    }
}

impl<H, E> EarlyExit<H, E> {
    /// Leaves `Q` open for a later `?` to decide.
    pub fn forget_error_type<Q>(self) -> EarlyExit<H, Q> {
        EarlyExit(self.0, self.1, PhantomData)
    }
}

/// What code with a `?` gives: its outcome if it ran to its end, or else the early exit.
type Completion<const RESULT: bool, T, E, H, Q> =
    Result<Level0<Outcome<RESULT, T, E>>, EarlyExit<H, Q>>;

// If no `?` has needed `Local`, the box's type is still open, and the first level makes it
// `Sendable`.

impl<F, Q> Level0<Result<F, EarlyExit<Sendable, Q>>> {
    pub fn default_error_box(&self) -> Level0<Result<F, EarlyExit<Sendable, Q>>> {
        probe(self.take())
    }
}

impl<F> Level1<F> {
    pub fn default_error_box(&self) -> Level0<F> {
        probe(self.take())
    }
}

/// Unboxes an error if it is an `E`.
///
/// A downcast needs `E: 'static`, but the code's own error may borrow, as a `ParseError<'a>` does.
/// So expansions pass this to `merge_errors` as a function pointer. The compiler then uses it at
/// `ParseError<'static>`, whose result is also a valid `ParseError<'a>`.
pub fn unbox<E: 'static, H: ErrorBox>(error_box: H) -> Result<E, H> {
    if !error_box.view().any.is_some_and(|any| any.is::<E>()) {
        return Err(error_box);
    }
    Ok(*error_box.into_erased().into_any().downcast().expect("the type was just checked"))
}

macro_rules! merge_errors {
    ($($level:ident <$($generic:ident),*> $own:ty, $last:ty => $error:ty, $convert:expr;)*) => {$(
        impl<const RESULT: bool, T, H: ErrorBox, $($generic),*> $level<Completion<RESULT, T, $own, H, $last>> {
            pub fn merge_errors<X>(
                &self,
                unbox: fn(H) -> Result<$error, H>,
                may_give_an_err: bool,
            ) -> Level0<Outcome<RESULT, T, $error, H>, X> {
                merge_errors(self.take(), $convert, unbox, may_give_an_err)
            }
        }
    )*};
}

// Code that gives no `Result` has `Infallible` as its own error. If `#[cfg]` has removed the last `?`,
// `Q` is still open, and `Level0` or `Level2` makes it `Infallible` so that it is not an error.
merge_errors! {
    // level<generics> the code's own error, `Q` => the merged error, the conversion of its own;
    Level0<> Infallible, Infallible => Infallible, |never| never;
    Level1<Q> Infallible, Q => Q, |never| match never {};
    Level2<E> E, Infallible => E, |error| error;
    Level3<E, Q> E, Q => E, |error| error;
}

/// Every error gets the plainest inspector here, and the `inspect_error` that follows improves it.
///
/// If the code's value is a `Result` that may be an `Err`, that is what should fail, so any `?` is set-up.
fn merge_errors<const RESULT: bool, T, Own, E, H: ErrorBox, Q, X>(
    completion: Completion<RESULT, T, Own, H, Q>,
    convert: fn(Own) -> E,
    unbox: fn(H) -> Result<E, H>,
    may_give_an_err: bool,
) -> Level0<Outcome<RESULT, T, E, H>, X> {
    probe_with(Outcome(Box::new(match completion.map(|finished| *finished.take().0) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(Death::Error(error, _, site))) => {
            Err(Death::Error(convert(error), View::of_type, site))
        }
        Ok(Err(_)) => unreachable!("code that has finished gives a value or its own error"),
        Err(EarlyExit(error_box, mut site, _)) => {
            if RESULT && may_give_an_err {
                site.set_up = site.set_up.or(site.question_mark);
            }
            Err(match unbox(error_box) {
                Ok(error) => Death::Error(error, View::of_type, site),
                Err(error_box) => Death::Foreign(error_box, H::view, site),
            })
        }
    })))
}
