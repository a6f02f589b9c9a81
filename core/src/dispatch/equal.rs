//! `eq(value)`: text equals the whole message, and any other value equals the error.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::ladder::*;
use super::wanted::Step;
use crate::assertion::dies::Trial;
use crate::assertion::typed::{Equality, Test, Typed};
use crate::catch::death::Outcome;
use crate::catch::evidence::Evidence;
use crate::catch::shown::Shown;
use crate::matching::expectation::Manner;
use crate::matching::text::{Text, TextOrRegex};

/// The value in `eq(..)`, and its source text.
pub struct Operand<'a, E, H, V: ?Sized>(Trial<E, H>, &'a V, &'a str);

/// The wanted type when the operand is text.
#[derive(PartialEq)]
pub enum NoValue {}

impl<const RESULT: bool, E, H> Outcome<RESULT, Shown, E, H> {
    pub fn equals<'a, V: ?Sized>(
        self,
        manner: Manner,
        value: &'a V,
        source: &'a str,
    ) -> Rung0<Box<Operand<'a, E, H, V>>> {
        ladder(Box::new(Operand(self.trial(manner), value, source)))
    }
}

fn of_text<'a, E, P, V: TextOrRegex + ?Sized>(value: &'a V, _: &str) -> Test<'a, E, P> {
    Test::Text(value.as_text().whole("eq"))
}

fn of_value<'a, E, P>(value: &'a P, source: &'a str) -> Test<'a, E, P> {
    let (view, equals) = (Evidence::of_type, |_: &P, _: &P| false);
    Test::Equals(Equality { value, source, view, equals, error_equals: None })
}

fn of_result<'a, E, T, P>(value: &'a Result<T, P>, source: &'a str) -> Test<'a, E, P> {
    let reason =
        "`throws_ok!` expects a death, and this is an `Ok`; check a value with `lives_and!`";
    match value {
        Ok(_) => Test::Text(Text::Refused(format!("equal to `{source}`"), reason.into())),
        Err(error) => of_value(error, source),
    }
}

macro_rules! operands {
    ($($rung:ident [$($generics:tt)*] $error:ty, $value:ty => $wanted:ty, $test:expr;)*) => {$(
        impl<'a, H, $($generics)*> $rung<Box<Operand<'a, $error, H, $value>>> {
            pub fn operand(self: receiver!($rung)) -> Step<'a, $error, H, $wanted> {
                let Operand(trial, value, source) = *self.take();
                let test: fn(&'a $value, &'a str) -> Test<'a, $error, $wanted> = $test;
                asking(Typed::new(trial, test(value, source), drop))
            }
        }
    )*};
}

// A value whose type is still open, as that of `"id".into()` is, gets the error's own.
operands! {
    Rung0 [E: TextOrRegex] E, E => NoValue, of_text;
    Rung1 [E] E, E => E, of_value;
    Rung2 [E, V: TextOrRegex + ?Sized] E, V => NoValue, of_text;
    Rung3 [E, P] E, Result<(), P> => P, of_result;
    Rung4 [E, T, P] E, Result<T, P> => P, of_result;
    Rung5 [E, T, P] E, &'a Result<T, P> => P, |value, source| of_result(value, source);
    Rung6 [E, P] E, &'a P => P, |value, source| of_value(*value, source);
    Rung7 [E, P] E, P => P, of_value;
}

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

macro_rules! comparisons {
    ($($rung:ident [$($generics:tt)*] => $view:expr, $error_equals:expr;)*) => {$(
        impl<'a, H, $($generics)*> $rung<Box<Typed<'a, E, H, P>>, (E, P)> {
            // The argument makes the compiler blame the value, and not the whole assertion.
            pub fn compared(self: receiver!($rung), _: PhantomData<P>) -> Step<'a, E, H, P>
            where
                P: Comparable,
            {
                let mut typed = self.take();
                if let Test::Equals(equality) = &mut typed.test {
                    equality.view = $view;
                    equality.equals = P::equals;
                    equality.error_equals = $error_equals;
                }
                asking(typed)
            }
        }
    )*};
}

comparisons! {
    Rung0 [E: PartialEq<P>, P: Debug] => Evidence::of_debug, Some(E::eq);
    Rung1 [E, P: Debug] => Evidence::of_debug, None;
    Rung2 [E: PartialEq<P>, P] => Evidence::of_type, Some(E::eq);
    Rung3 [E, P] => Evidence::of_type, None;
}
