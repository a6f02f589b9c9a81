//! Choosing how to find a wanted type `P` in a death, for a type, a pattern, a predicate or
//! `eq(..)`.
//!
//! ```text
//! outcome.expect_type::<P>(mode).relate_to_error().search_chain(downcasts)
//! ```
//!
//! An `expect_` method names `P` and the test. `relate_to_error` finds out whether the code's own
//! error is a `P`, or points to one. `search_chain` picks the downcasts for the causes and the
//! payload, runs the search, and returns the verdict.

use std::any::Any;
use std::convert::Infallible;
use std::error::Error;
use std::io;
use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::*;
use crate::assertion::dies::PendingMatch;
use crate::assertion::exception::{Exception, Expected};
use crate::assertion::typed::{Test, TypedMatch};
use crate::assertion::verdict::Verdict;
use crate::catch::death::Outcome;
use crate::catch::record::payload_text;
use crate::catch::rendered::Rendered;
use crate::matching::expectation::{FailureMode, TypedForm};
use crate::matching::finder::{downcast_any, Downcasts};

/// A probe that holds a `TypedMatch`. Its levels look only at the error type and the wanted type.
pub(super) type SearchProbe<'a, E, H, P, X = ()> = Level0<TypedMatch<'a, E, H, P, X>, (E, P)>;

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn expect_type<'a, P: ?Sized>(
        self,
        mode: FailureMode,
    ) -> SearchProbe<'a, E, H, P, Expected<P, E>> {
        probe_with(TypedMatch::new(self.with_mode(mode), Test::Exists, |expected| expected))
    }

    pub fn expect_predicate<'a, P: ?Sized>(
        self,
        mode: FailureMode,
        test: &'a mut dyn FnMut(&P) -> bool,
        form: TypedForm<'a>,
    ) -> SearchProbe<'a, E, H, P> {
        probe_with(TypedMatch::new(self.with_mode(mode), Test::Predicate(test, form), drop))
    }

    pub fn expect_pattern<P: ?Sized>(
        self,
        mode: FailureMode,
        test: fn(&P) -> bool,
        source: &str,
    ) -> SearchProbe<'_, E, H, P> {
        probe_with(TypedMatch::new(self.with_mode(mode), Test::Pattern(test, source), drop))
    }

    /// Takes `P` from a closure that matches only the outside of the pattern, such as
    /// `nom::Err::Error { .. }`. `relate_to_error` then infers the parameters of `P` from the
    /// code's error, before `with_test` gets the whole pattern and its guard.
    pub fn infer_pattern_type<'a, P>(
        self,
        mode: FailureMode,
        _: impl FnOnce(&P) -> bool,
    ) -> SearchProbe<'a, E, H, P> {
        probe_with(TypedMatch::new(self.with_mode(mode), Test::Exists, drop))
    }

    /// For a test that names no type, such as `|e| e.is_eof()`, and so is about the code's own
    /// error.
    pub fn expect_own_error<X>(self, mode: FailureMode) -> Level0<PendingMatch<E, H>, X> {
        probe_with(self.with_mode(mode))
    }
}

impl<'a, E, H, P: ?Sized> SearchProbe<'a, E, H, P> {
    pub fn with_test(self, test: &'a mut dyn FnMut(&P) -> bool, form: TypedForm<'a>) -> Self {
        let mut typed = self.take_boxed();
        typed.test = Test::Predicate(test, form);
        probe_boxed(typed)
    }

    pub fn keep_for_arm(self) -> SearchProbe<'a, E, H, P, Expected<P, E>> {
        probe_with(self.take().keeping_the_finder())
    }
}

/// Nothing implements this. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "this code has no error type, so the expectation's parameter has none either",
    label = "name the type of the panic's payload, as in `|text: &str| ..`, or expect text"
)]
pub trait HasError {}

// Code without a `Result` has the error type `Infallible`. The first impl makes that a compile
// error.

impl<H> Level0<PendingMatch<Infallible, H>, First> {
    pub fn with_predicate<Code: HasError>(
        self,
        _: Code,
        _: &mut dyn FnMut(&Infallible) -> bool,
        _: TypedForm<'_>,
    ) -> Verdict<Exception<Infallible, (), H>> {
        unreachable!("nothing implements `HasError`")
    }
}

impl<E, H> Level0<PendingMatch<E, H>> {
    pub fn with_predicate<'a>(
        &self,
        (): (),
        test: &'a mut dyn FnMut(&E) -> bool,
        form: TypedForm<'a>,
    ) -> Verdict<Exception<E, (), H>> {
        let mut typed = TypedMatch::new(self.take(), Test::Predicate(test, form), drop);
        typed.own_error = |error| Some(error);
        typed.run_search(Downcasts::NONE)
    }
}

macro_rules! relate_to_error {
    ($($level:ident [$($generics:tt)*] $error:ty => $own_error:expr;)*) => {$(
        impl<'a, H, X, $($generics)*> $level<TypedMatch<'a, $error, H, P, X>, ($error, P)> {
            pub fn relate_to_error(self: receiver!($level)) -> SearchProbe<'a, $error, H, P, X> {
                let mut typed = self.take_boxed();
                typed.own_error = $own_error;
                probe_boxed(typed)
            }
        }
    )*};
}

// The first level also infers a `P` that is still open. The others look through one or two
// pointers. They stop at an `Exception`, whose `deref` fails the test if it holds a panic.
relate_to_error! {
    // level [generics] the error's type => how to see the error as a `P`;
    Level0 [P] P => |error| Some(error);
    Level1 [E, Held, P: ?Sized] Exception<E, (), Held> => |_| None;
    Level2 [E: Deref<Target = P>, P: ?Sized] E => |error| Some(error);
    Level3 [E: Deref<Target = Exception<Inner, (), Held>>, Inner, Held, P: ?Sized] E => |_| None;
    Level4 [E: Deref<Target: Deref<Target = P>>, P: ?Sized] E => |error| Some(error);
    Level5 [E, P: ?Sized] E => |_| None;
}

/// A type that can be found by a downcast. `How` names the kind: from a `dyn Error`, from a `dyn
/// Any`, in a way of its own (`()`), or not at all (`Infallible`).
pub trait Downcastable<How: ?Sized> {
    const DOWNCASTS: Downcasts<Self>;
}

impl<P: Error + 'static> Downcastable<dyn Error> for P {
    const DOWNCASTS: Downcasts<P> = Downcasts::OF_ERROR;
}

impl<P: Any> Downcastable<dyn Any> for P {
    const DOWNCASTS: Downcasts<P> = Downcasts { any: downcast_any, ..Downcasts::NONE };
}

impl<P: ?Sized> Downcastable<Infallible> for P {
    const DOWNCASTS: Downcasts<P> = Downcasts::NONE;
}

// A kind is found inside an `io::Error`, a `str` in either kind of text payload, and a `dyn Error`
// is any cause.

impl Downcastable<()> for io::ErrorKind {
    const DOWNCASTS: Downcasts<io::ErrorKind> =
        Downcasts { any: downcast_any, kind: Some(|kind| kind), ..Downcasts::NONE };
}

impl Downcastable<()> for str {
    const DOWNCASTS: Downcasts<str> = Downcasts { any: payload_text, ..Downcasts::NONE };
}

impl Downcastable<()> for dyn Error {
    const DOWNCASTS: Downcasts<dyn Error> = Downcasts {
        dyn_error: |dyn_error| Some(dyn_error),
        tries_every_cause: true,
        ..Downcasts::NONE
    };
}

/// A downcast needs `P: 'static`, but the code's error may borrow. So expansions pass this to
/// `search_chain` as a function pointer. The compiler then uses it at `P<'static>`, and accepts the result
/// for a `P<'a>`, since `Downcasts` is covariant.
pub fn downcasts<P: Downcastable<How> + ?Sized, How: ?Sized>(_: PhantomData<How>) -> Downcasts<P> {
    P::DOWNCASTS
}

macro_rules! searches {
    ($($method:ident: $level:ident [$($generics:tt)*] $error:ty => $how:ty;)*) => {$(
        impl<H, X, $($generics)*> $level<TypedMatch<'_, $error, H, P, X>, ($error, P)> {
            pub fn $method(
                self: receiver!($level),
                downcasts: fn(PhantomData<$how>) -> Downcasts<P>,
            ) -> Verdict<Exception<$error, X, H>> {
                self.take().run_search(downcasts(PhantomData))
            }
        }
    )*};
}

// An `Error` comes first, since it can be a cause as well as a payload. Any other sized type can
// only be a payload or an error at a `?`.
//
// `search_returned` is for code whose only way to die as a `P` is to return one. If `P` is its
// error type, that needs no downcast, so a generic `P` such as `T::Err` need not be `'static`.
searches! {
    // method: level [generics] the error's type => the kind of downcast;
    search_chain: Level0 [E, P: Error] E => dyn Error;
    search_chain: Level1 [E, P: Downcastable<()> + ?Sized] E => ();
    search_chain: Level2 [E, P] E => dyn Any;
    search_chain: Level3 [E, P: ?Sized] E => Infallible;

    search_returned: Level0 [P] P => Infallible;
    search_returned: Level1 [E, P: Error] E => dyn Error;
    search_returned: Level2 [E, P: Downcastable<()> + ?Sized] E => ();
    search_returned: Level3 [E, P] E => dyn Any;
    search_returned: Level4 [E, P: ?Sized] E => Infallible;
}
