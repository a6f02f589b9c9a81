//! Choosing the ways to a wanted type `P`, for a type, a pattern, a predicate or `eq(..)`.
//!
//! `direct` relates `P` to the code's own error type, and completes a `P` that a pattern has only
//! outlined. `sought` picks the downcasts, and gives the verdict.

use std::any::Any;
use std::convert::Infallible;
use std::error::Error;
use std::io;
use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::{probe, probe_with, receiver, Level0, Level1, Level2, Level3, Level4};
use crate::assertion::exception::{Exception, Expected};
use crate::assertion::typed::{Test, TypedMatch};
use crate::assertion::verdict::Verdict;
use crate::catch::death::Outcome;
use crate::catch::record::payload_text;
use crate::catch::rendered::Rendered;
use crate::matching::expectation::{FailureMode, Form};
use crate::matching::finder::{downcast_any, Downcasts};

/// The cargo is a `Typed`, and the rungs look at its two types alone.
pub(super) type Step<'a, E, H, P, X = ()> = Level0<Box<TypedMatch<'a, E, H, P, X>>, (E, P)>;

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn has<'a, P: ?Sized>(self, mode: FailureMode) -> Step<'a, E, H, P, Expected<P, E>> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Exists, |expected| expected))
    }

    pub fn fits<'a, P: ?Sized>(
        self,
        mode: FailureMode,
        test: &'a mut dyn FnMut(&P) -> bool,
        form: Form<'a>,
    ) -> Step<'a, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Passes(test, form), drop))
    }

    pub fn shaped<P: ?Sized>(
        self,
        mode: FailureMode,
        test: fn(&P) -> bool,
        source: &str,
    ) -> Step<'_, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Fits(test, source), drop))
    }

    /// The closure only gives the type. The test follows in `filled`, when `direct` has added to it.
    pub fn outlined<'a, P>(
        self,
        mode: FailureMode,
        _: impl FnOnce(&P) -> bool,
    ) -> Step<'a, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Exists, drop))
    }

    /// For a test that names no type, and so is about the code's own error alone.
    pub fn own<'a>(self, mode: FailureMode) -> Level0<Own<'a, E, H>> {
        let mut typed = TypedMatch::new(self.pending(mode), Test::Exists, drop);
        typed.direct = |error| Some(error);
        probe(Own(typed))
    }
}

impl<'a, E, H, P> Step<'a, E, H, P> {
    pub fn filled(&self, test: &'a mut dyn FnMut(&P) -> bool, form: Form<'a>) -> Self {
        let mut typed = self.take();
        typed.test = Test::Passes(test, form);
        probe_with(typed)
    }
}

pub struct Own<'a, E, H>(Box<TypedMatch<'a, E, H, E>>);

#[diagnostic::on_unimplemented(
    message = "this code has no error type, so the expectation's parameter has none either",
    label = "name the type of the panic's payload, as in `|text: &str| ..`, or expect text"
)]
pub trait HasError {}

impl<H> Level0<Own<'_, Infallible, H>> {
    pub fn passes<Code: HasError>(
        &self,
        _: Code,
        _: &mut dyn FnMut(&Infallible) -> bool,
        _: Form<'_>,
    ) -> Verdict<Exception<Infallible, (), H>> {
        unreachable!("nothing implements `HasError`")
    }
}

impl<'a, E, H> Level1<Own<'a, E, H>> {
    pub fn passes(
        &self,
        (): (),
        test: &'a mut dyn FnMut(&E) -> bool,
        form: Form<'a>,
    ) -> Verdict<Exception<E, (), H>> {
        let Own(mut typed) = self.take();
        typed.test = Test::Passes(test, form);
        TypedMatch::judge(*typed, Downcasts::NONE)
    }
}

/// A `Typed`. As one parameter, it keeps these ladders cheap.
pub trait TypedSearch<E, P: ?Sized> {
    type Found;

    fn with_direct(self, direct: fn(&E) -> Option<&P>) -> Self;
    fn judge(self, downcasts: Downcasts<P>) -> Verdict<Self::Found>;
}

impl<E, H, P: ?Sized, X> TypedSearch<E, P> for Box<TypedMatch<'_, E, H, P, X>> {
    type Found = Exception<E, X, H>;

    fn with_direct(mut self, direct: fn(&E) -> Option<&P>) -> Self {
        self.direct = direct;
        self
    }

    fn judge(self, downcasts: Downcasts<P>) -> Verdict<Exception<E, X, H>> {
        TypedMatch::judge(*self, downcasts)
    }
}

macro_rules! directs {
    ($($level:ident [$($generics:tt)*] $error:ty => $direct:expr;)*) => {$(
        impl<S, $($generics)*> $level<S, ($error, P)> {
            pub fn direct(self: receiver!($level)) -> Level0<S, ($error, P)> where S: TypedSearch<$error, P> {
                probe_with(self.take().with_direct($direct))
            }
        }
    )*};
}

directs! {
    Level0 [P] P => |error| Some(error);
    Level1 [E: Deref<Target = P>, P: ?Sized] E => |error| Some(error);
    Level2 [E: Deref<Target: Deref<Target = P>>, P: ?Sized] E => |error| Some(error);
    Level3 [E, P: ?Sized] E => |_| None;
}

/// A type that can be downcast to in the way that `How` stands for.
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

// These three have ways of their own.

impl Downcastable<()> for io::ErrorKind {
    const DOWNCASTS: Downcasts<io::ErrorKind> =
        Downcasts { any: downcast_any, kind: Some(|kind| kind), ..Downcasts::NONE };
}

impl Downcastable<()> for str {
    const DOWNCASTS: Downcasts<str> = Downcasts { any: payload_text, ..Downcasts::NONE };
}

impl Downcastable<()> for dyn Error {
    const DOWNCASTS: Downcasts<dyn Error> =
        Downcasts { link: |link| Some(link), ..Downcasts::NONE };
}

/// A downcast needs `P: 'static`, but the code's error may borrow. So expansions pass this to
/// `sought` as a function pointer. The compiler then uses it at `P<'static>`, and accepts the result
/// for a `P<'a>`, since `Downcasts` is covariant.
pub fn downcasts<P: Downcastable<How> + ?Sized, How: ?Sized>(_: PhantomData<How>) -> Downcasts<P> {
    P::DOWNCASTS
}

macro_rules! seekers {
    ($($method:ident: $level:ident [$($generics:tt)*] $error:ty => $how:ty;)*) => {$(
        impl<S, $($generics)*> $level<S, ($error, P)> {
            pub fn $method(self: receiver!($level), downcasts: fn(PhantomData<$how>) -> Downcasts<P>) -> Verdict<S::Found>
            where
                S: TypedSearch<$error, P>,
            {
                self.take().judge(downcasts(PhantomData))
            }
        }
    )*};
}

// `sought_once` is for where a `P` that is the code's own error type can only be the returned one.
// It needs no downcast then, so a generic `P` such as `T::Err` need not be `'static`.
seekers! {
    sought: Level0 [E, P: Error] E => dyn Error;
    sought: Level1 [E, P: Downcastable<()> + ?Sized] E => ();
    sought: Level2 [E, P] E => dyn Any;
    sought: Level3 [E, P: ?Sized] E => Infallible;

    sought_once: Level0 [P] P => Infallible;
    sought_once: Level1 [E, P: Error] E => dyn Error;
    sought_once: Level2 [E, P: Downcastable<()> + ?Sized] E => ();
    sought_once: Level3 [E, P] E => dyn Any;
    sought_once: Level4 [E, P: ?Sized] E => Infallible;
}
