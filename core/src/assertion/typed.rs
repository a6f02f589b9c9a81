//! `throws_ok!` with a type, a pattern, a predicate or `eq(..)`.

use std::any::type_name;

use super::dies::Trial;
use super::exception::{Exception, Expected};
use super::verdict::Verdict;
use crate::catch::evidence::{Evidence, View};
use crate::catch::shown::by_lines;
use crate::matching::expectation::{Expectation, Form, Miss};
use crate::matching::finder::{Downcasts, Finder};
use crate::matching::text::Text;

/// An assertion about a value of type `P`, which the steps of an expansion fill in one by one.
/// `X` is the exception's second parameter.
pub struct Typed<'a, E, H, P: ?Sized, X = ()> {
    trial: Trial<E, H>,
    pub(crate) test: Test<'a, E, P>,
    pub(crate) direct: fn(&E) -> Option<&P>,
    keep: fn(Expected<P, E>) -> X,
}

pub(crate) enum Test<'a, E, P: ?Sized> {
    Exists,
    Passes(&'a mut dyn FnMut(&P) -> bool, Form<'a>),
    /// A pattern with no guard captures nothing, and a pointer compiles faster than a `dyn`.
    Fits(fn(&P) -> bool, &'a str),
    Equals(Equality<'a, E, P>),
    /// `eq(..)` of text, which is about the message.
    Text(Text<'a>),
}

pub(crate) struct Equality<'a, E, P: ?Sized> {
    pub(crate) value: &'a P,
    pub(crate) source: &'a str,
    pub(crate) view: View<P>,
    pub(crate) equals: fn(&P, &P) -> bool,
    /// The error's own `==` for a value of another type, such as a status code and a `u16`.
    pub(crate) error_equals: Option<fn(&E, &P) -> bool>,
}

impl<'a, E, H, P: ?Sized, X> Typed<'a, E, H, P, X> {
    pub(crate) fn new(
        trial: Trial<E, H>,
        test: Test<'a, E, P>,
        keep: fn(Expected<P, E>) -> X,
    ) -> Box<Self> {
        Box::new(Typed { trial, test, direct: |_| None, keep })
    }

    pub(crate) fn judge(self, downcasts: Downcasts<P>) -> Verdict<Exception<E, X, H>> {
        let (trial, finder) = (self.trial, Finder { direct: self.direct, downcasts });
        let name = type_name::<P>();
        let verdict = match self.test {
            Test::Exists => trial
                .meet(&Expectation::Typed(name, Form::Type), &mut |error, evidence| {
                    finder.first(error, evidence).map(drop).ok_or(Miss::Absent)
                }),
            Test::Passes(test, form) => trial
                .meet(&Expectation::Typed(name, form), &mut |error, evidence| {
                    finder.search(error, evidence, test)
                }),
            Test::Fits(mut test, source) => trial
                .meet(&Expectation::Typed(name, Form::Pattern(source)), &mut |error, evidence| {
                    finder.search(error, evidence, &mut test)
                }),
            Test::Equals(equality) => {
                let value = (equality.view)(equality.value);
                trial.meet(
                    &Expectation::Typed(name, Form::Equal(equality.source, &value)),
                    &mut |error, evidence| equality.search(&finder, error, evidence),
                )
            }
            Test::Text(text) => trial.meet(&Expectation::Text(text), &mut |_, _| Ok(())),
        };
        Verdict(verdict.0.map(|exception| exception.with((self.keep)(Expected(finder)))))
    }
}

impl<E, P: ?Sized> Equality<'_, E, P> {
    /// An error that has the value's type counts alone. With any other, its causes count too.
    fn search(
        &self,
        finder: &Finder<E, P>,
        error: Option<&E>,
        evidence: Evidence<'_>,
    ) -> Result<(), Miss> {
        let own = error.zip(self.error_equals).map(|(error, equals)| equals(error, self.value));
        let mut is_equal = |found: &P| (self.equals)(found, self.value);
        let outermost = finder.outermost(error, evidence);
        if own.unwrap_or_else(|| outermost.is_some_and(is_equal)) {
            return Ok(());
        }
        let anywhere = finder.search(error, evidence, &mut is_equal);
        match (outermost, anywhere, own) {
            (None, settled @ Ok(()), _) | (None, settled @ Err(Miss::Absent), None) => settled,
            (_, anywhere, _) => {
                let nearest = finder.first(error, evidence).map(self.view);
                let found = nearest.or(own.map(|_| evidence)).and_then(by_lines);
                Err(Miss::Unequal { found, cause_is_equal: anywhere.is_ok() })
            }
        }
    }
}
