//! `eq(value)`: text equals the whole message, and any other value equals the error.

use std::fmt::Debug;

use super::finder::{Finder, Pair, Wanted};
use super::text::{Text, TextOrRegex};
use super::typed::{Fit, Form};
use super::{Expectation, Search};
use crate::ladder::{ladder, Rung0, Rung1, Rung2};

pub enum Operand<'a, P> {
    Text(Text<'a>),
    Value(&'a P, Option<&'a dyn Debug>),
}

/// The value type of an operand that is text.
#[derive(PartialEq)]
pub enum NoValue {}

impl<'a, V> Rung0<&&'a V> {
    /// `eq(&value)` means `eq(value)`.
    pub fn peel(&self) -> Rung0<&'a V> {
        ladder(self.subject())
    }
}

impl<'a, V: ?Sized> Rung1<&'a V> {
    pub fn peel(&self) -> Rung0<&'a V> {
        ladder(self.subject())
    }
}

impl<'a, V: TextOrRegex + ?Sized> Rung0<&'a V> {
    pub fn operand(&self) -> Operand<'a, NoValue> {
        Operand::Text(Text::of::<V>(self.subject()).whole())
    }
}

impl<'a, V: Debug> Rung1<&'a V> {
    pub fn operand(&self) -> Operand<'a, V> {
        Operand::Value(self.subject(), Some(*self.subject()))
    }
}

impl<'a, V> Rung2<&'a V> {
    pub fn operand(&self) -> Operand<'a, V> {
        Operand::Value(self.subject(), None)
    }
}

/// The error's own `==` for a value of another type, such as a status code and a `u16`.
pub type Compare<E, P> = Option<fn(&E, &P) -> bool>;

impl<E: PartialEq<P>, P> Rung0<Pair<E, P>> {
    pub fn compare(&self) -> Compare<E, P> {
        Some(E::eq)
    }
}

impl<E, P> Rung1<Pair<E, P>> {
    pub fn compare(&self) -> Compare<E, P> {
        None
    }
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

impl<'a, P> Operand<'a, P> {
    pub fn wanted(&self) -> Wanted<P> {
        Wanted::TYPE
    }

    pub fn equal<E: 'a>(
        self,
        source: &'a str,
        compare: Compare<E, P>,
        finder: Finder<E, P>,
    ) -> Expectation<'a, E>
    where
        P: Comparable,
    {
        let (value, debug) = match self {
            Operand::Text(text) => return Expectation::text(text),
            Operand::Value(value, debug) => (value, debug),
        };
        let search: Search<'a, E> = Box::new(move |error, facets| {
            let equal = match (error, compare) {
                (Some(error), Some(compare)) => Some(compare(error, value)),
                _ => finder.outermost(error, facets).map(|found| found.equals(value)),
            };
            match equal {
                Some(true) => Fit::Yes,
                _ if finder.1.causes(facets).any(|cause| cause.equals(value)) => Fit::OnlyCause,
                Some(false) => Fit::No,
                None => Fit::Absent,
            }
        });
        Expectation::typed::<P>(Form::Equal(source, debug), search)
    }
}
