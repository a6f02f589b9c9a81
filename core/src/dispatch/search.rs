//! Choosing the ways to a wanted type `P`, for a type, a pattern, a predicate or `eq(..)`.
//!
//! `direct` relates `P` to the code's own error type, and completes a `P` that a pattern has only
//! outlined. `search_chain` picks the downcasts, and gives the verdict.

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
use crate::matching::expectation::{FailureMode, TypedForm};
use crate::matching::finder::{downcast_any, Downcasts};

/// The cargo is a `Typed`, and the rungs look at its two types alone.
pub(super) type Pending<'a, E, H, P, X = ()> = Level0<Box<TypedMatch<'a, E, H, P, X>>, (E, P)>;

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn expect_type<'a, P: ?Sized>(
        self,
        mode: FailureMode,
    ) -> Pending<'a, E, H, P, Expected<P, E>> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Exists, |expected| expected))
    }

    pub fn expect_predicate<'a, P: ?Sized>(
        self,
        mode: FailureMode,
        test: &'a mut dyn FnMut(&P) -> bool,
        form: TypedForm<'a>,
    ) -> Pending<'a, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Predicate(test, form), drop))
    }

    pub fn expect_pattern<P: ?Sized>(
        self,
        mode: FailureMode,
        test: fn(&P) -> bool,
        source: &str,
    ) -> Pending<'_, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Pattern(test, source), drop))
    }

    /// The closure only gives the type. The test follows in `filled`, when `direct` has added to it.
    pub fn infer_pattern_type<'a, P>(
        self,
        mode: FailureMode,
        _: impl FnOnce(&P) -> bool,
    ) -> Pending<'a, E, H, P> {
        probe_with(TypedMatch::new(self.pending(mode), Test::Exists, drop))
    }

    /// For a test that names no type, and so is about the code's own error alone.
    pub fn expect_own_error<'a>(self, mode: FailureMode) -> Level0<OwnError<'a, E, H>> {
        let mut typed = TypedMatch::new(self.pending(mode), Test::Exists, drop);
        typed.direct = |error| Some(error);
        probe(OwnError(typed))
    }
}

impl<'a, E, H, P> Pending<'a, E, H, P> {
    pub fn with_test(&self, test: &'a mut dyn FnMut(&P) -> bool, form: TypedForm<'a>) -> Self {
        let mut typed = self.take();
        typed.test = Test::Predicate(test, form);
        probe_with(typed)
    }
}

pub struct OwnError<'a, E, H>(Box<TypedMatch<'a, E, H, E>>);

#[diagnostic::on_unimplemented(
    message = "this code has no error type, so the expectation's parameter has none either",
    label = "name the type of the panic's payload, as in `|text: &str| ..`, or expect text"
)]
pub trait HasError {}

impl<H> Level0<OwnError<'_, Infallible, H>> {
    pub fn with_predicate<Code: HasError>(
        &self,
        _: Code,
        _: &mut dyn FnMut(&Infallible) -> bool,
        _: TypedForm<'_>,
    ) -> Verdict<Exception<Infallible, (), H>> {
        unreachable!("nothing implements `HasError`")
    }
}

impl<'a, E, H> Level1<OwnError<'a, E, H>> {
    pub fn with_predicate(
        &self,
        (): (),
        test: &'a mut dyn FnMut(&E) -> bool,
        form: TypedForm<'a>,
    ) -> Verdict<Exception<E, (), H>> {
        let OwnError(mut typed) = self.take();
        typed.test = Test::Predicate(test, form);
        TypedMatch::run_search(*typed, Downcasts::NONE)
    }
}

/// A `Typed`. As one parameter, it keeps these ladders cheap.
pub trait TypedSearch<E, P: ?Sized> {
    type Found;

    fn with_own_error(self, direct: fn(&E) -> Option<&P>) -> Self;
    fn run_search(self, downcasts: Downcasts<P>) -> Verdict<Self::Found>;
}

impl<E, H, P: ?Sized, X> TypedSearch<E, P> for Box<TypedMatch<'_, E, H, P, X>> {
    type Found = Exception<E, X, H>;

    fn with_own_error(mut self, direct: fn(&E) -> Option<&P>) -> Self {
        self.direct = direct;
        self
    }

    fn run_search(self, downcasts: Downcasts<P>) -> Verdict<Exception<E, X, H>> {
        TypedMatch::run_search(*self, downcasts)
    }
}

macro_rules! relate_to_error {
    ($($level:ident [$($generics:tt)*] $error:ty => $direct:expr;)*) => {$(
        impl<S, $($generics)*> $level<S, ($error, P)> {
            pub fn relate_to_error(self: receiver!($level)) -> Level0<S, ($error, P)> where S: TypedSearch<$error, P> {
                probe_with(self.take().with_own_error($direct))
            }
        }
    )*};
}

relate_to_error! {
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
/// `search_chain` as a function pointer. The compiler then uses it at `P<'static>`, and accepts the result
/// for a `P<'a>`, since `Downcasts` is covariant.
pub fn downcasts<P: Downcastable<How> + ?Sized, How: ?Sized>(_: PhantomData<How>) -> Downcasts<P> {
    P::DOWNCASTS
}

macro_rules! searches {
    ($($method:ident: $level:ident [$($generics:tt)*] $error:ty => $how:ty;)*) => {$(
        impl<S, $($generics)*> $level<S, ($error, P)> {
            pub fn $method(self: receiver!($level), downcasts: fn(PhantomData<$how>) -> Downcasts<P>) -> Verdict<S::Found>
            where
                S: TypedSearch<$error, P>,
            {
                self.take().run_search(downcasts(PhantomData))
            }
        }
    )*};
}

// `search_returned` is for where a `P` that is the code's own error type can only be the returned one.
// It needs no downcast then, so a generic `P` such as `T::Err` need not be `'static`.
searches! {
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
