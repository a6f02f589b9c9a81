//! `eq(value)`: text is compared with the whole message, and any other value with the error.
//!
//! ```text
//! outcome.expect_equal(mode, &value, "value").classify_operand().choose_comparison(PhantomData)
//! ```
//!
//! The chains of `search` follow, as for any wanted type.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::probe::*;
use super::search::SearchProbe;
use crate::assertion::dies::PendingMatch;
use crate::assertion::typed::{Equality, Test, TypedMatch};
use crate::catch::death::Outcome;
use crate::catch::rendered::Rendered;
use crate::catch::view::View;
use crate::matching::expectation::FailureMode;
use crate::matching::text::{Text, TextOrRegex};

/// The code's outcome, the value in `eq(..)`, and the source text of that value.
pub struct Operand<'a, E, H, V: ?Sized>(PendingMatch<E, H>, &'a V, &'a str);

/// Stands for the wanted type when the operand is text, and no value is searched for.
#[derive(PartialEq)]
pub enum NoValue {}

impl<const RESULT: bool, E, H> Outcome<RESULT, Rendered, E, H> {
    pub fn expect_equal<'a, V: ?Sized, X>(
        self,
        mode: FailureMode,
        value: &'a V,
        source: &'a str,
    ) -> Level0<Operand<'a, E, H, V>, X> {
        probe_with(Operand(self.with_mode(mode), value, source))
    }
}

fn of_text<'a, E, P, V: TextOrRegex + ?Sized>(value: &'a V, _: &str) -> Test<'a, E, P> {
    Test::Text(value.as_text().into_exact("eq"))
}

/// The test for a value. `choose_comparison` fills in how it is compared and shown.
fn of_value<'a, E, P>(value: &'a P, source: &'a str) -> Test<'a, E, P> {
    let (inspect, equals) = (View::of_type, |_: &P, _: &P| false);
    Test::Equals(Equality { value, source, inspect, equals, error_equals: None })
}

fn of_result<'a, E, T, P>(value: &'a Result<T, P>, source: &'a str) -> Test<'a, E, P> {
    let reason =
        "`throws_ok!` expects a death, and this is an `Ok`; check a value with `lives_and!`";
    match value {
        Ok(_) => Test::Text(Text::Invalid(format!("equal to `{source}`"), reason.into())),
        Err(error) => of_value(error, source),
    }
}

macro_rules! classify_operand {
    ($($level:ident [$($generics:tt)*] $error:ty, $value:ty => $wanted:ty, $test:expr;)*) => {$(
        impl<'a, H, $($generics)*> $level<Operand<'a, $error, H, $value>> {
            pub fn classify_operand(&self) -> SearchProbe<'a, $error, H, $wanted> {
                let Operand(pending, value, source) = self.take();
                let test: fn(&'a $value, &'a str) -> Test<'a, $error, $wanted> = $test;
                probe_with(TypedMatch::new(pending, test(value, source), drop))
            }
        }
    )*};
}

impl<'a, E: TextOrRegex, H> Level0<Operand<'a, E, H, E>, First> {
    pub fn classify_operand(self) -> SearchProbe<'a, E, H, NoValue> {
        let Operand(pending, value, source) = self.take();
        probe_with(TypedMatch::new(pending, of_text(value, source), drop))
    }
}

// That impl and the first one here give the error's own type to a value whose type is not inferred yet, such as
// `"id".into()`. `Result<(), P>` does the same for the `Ok` type of an `Err(..)`. A `Result` or a
// reference is looked through before the last level takes any value as it is.
classify_operand! {
    // level [generics] the error's type, the operand's type => the wanted type, the test;
    Level0 [E] E, E => E, of_value;
    Level1 [E, V: TextOrRegex + ?Sized] E, V => NoValue, of_text;
    Level2 [E, P] E, Result<(), P> => P, of_result;
    Level3 [E, T, P] E, Result<T, P> => P, of_result;
    Level4 [E, T, P] E, &'a Result<T, P> => P, |value, source| of_result(value, source);
    Level5 [E, P] E, &'a P => P, |value, source| of_value(*value, source);
    Level6 [E, P] E, P => P, of_value;
}

/// `PartialEq`, with an error message that says what to write instead.
#[diagnostic::on_unimplemented(
    message = "`eq` needs text or a value with `PartialEq`, which `{Self}` lacks",
    label = "expect a pattern, a predicate or text instead"
)]
pub trait Comparable {
    fn equals(&self, other: &Self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<P: PartialEq> Comparable for P {
    fn equals(&self, other: &P) -> bool {
        self == other
    }
}

macro_rules! choose_comparison {
    ($($level:ident [$($generics:tt)*] => $inspect:expr, $error_equals:expr;)*) => {$(
        impl<'a, H, $($generics)*> $level<TypedMatch<'a, E, H, P>, (E, P)> {
            // The argument makes the compiler blame the value, and not the whole assertion.
            pub fn choose_comparison(self: receiver!($level), _: PhantomData<P>) -> SearchProbe<'a, E, H, P>
            where
                P: Comparable,
            {
                let mut typed = self.take();
                if let Test::Equals(equality) = &mut typed.test {
                    equality.inspect = $inspect;
                    equality.equals = P::equals;
                    equality.error_equals = $error_equals;
                }
                probe_with(typed)
            }
        }
    )*};
}

// The levels use as much as the types have: `Debug` to show the value, and the error's own `==`
// with it.
choose_comparison! {
    // level [generics] => how the value is inspected, how the error is compared with it;
    Level0 [E: PartialEq<P>, P: Debug] => View::of_debug, Some(E::eq);
    Level1 [E, P: Debug] => View::of_debug, None;
    Level2 [E: PartialEq<P>, P] => View::of_type, Some(E::eq);
    Level3 [E, P] => View::of_type, None;
}
