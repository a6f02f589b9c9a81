//! `throws_ok!` with a type, a pattern, a predicate or `eq(..)`.

use std::any::type_name;

use super::dies::PendingMatch;
use super::exception::{Exception, Expected};
use super::verdict::Verdict;
use crate::catch::rendered::pretty_debug;
use crate::catch::view::{Inspector, View};
use crate::matching::expectation::{Expectation, Mismatch, Refusal, TypedForm};
use crate::matching::finder::{Downcasts, Finder};
use crate::matching::text::Text;

/// An assertion about a value of type `P`. The chains in `dispatch` fill in its fields one by one.
/// `X` is the second parameter of the resulting `Exception`.
pub struct TypedMatch<'a, E, H, P: ?Sized, X = ()> {
    pending: PendingMatch<E, H>,
    pub(crate) test: Test<'a, E, P>,
    /// Sees the code's own error as a `P`, if it is one or points to one.
    pub(crate) own_error: fn(&E) -> Option<&P>,
    /// Keeps the means to find the `P` again, if the exception is to deref to it.
    keep: fn(Expected<P, E>) -> X,
}

pub(crate) enum Test<'a, E, P: ?Sized> {
    Exists,
    Predicate(&'a mut dyn FnMut(&P) -> bool, TypedForm<'a>),
    /// A pattern without a guard. It captures nothing, and a `dyn` in place of the function pointer
    /// would make it slower to compile.
    Pattern(fn(&P) -> bool, &'a str),
    Equals(Equality<'a, E, P>),
    /// `eq(..)` with text in it, which is compared with the message.
    Text(Text<'a>),
}

pub(crate) struct Equality<'a, E, P: ?Sized> {
    pub(crate) value: &'a P,
    pub(crate) source: &'a str,
    pub(crate) inspect: Inspector<P>,
    pub(crate) equals: fn(&P, &P) -> bool,
    /// The error's own `==` for a value of another type, such as a status code and a `u16`.
    pub(crate) error_equals: Option<fn(&E, &P) -> bool>,
}

impl<'a, E, H, P: ?Sized, X> TypedMatch<'a, E, H, P, X> {
    pub(crate) fn new(
        pending: PendingMatch<E, H>,
        test: Test<'a, E, P>,
        keep: fn(Expected<P, E>) -> X,
    ) -> Self {
        TypedMatch { pending, test, own_error: |_| None, keep }
    }

    pub(crate) fn keeping_the_finder(self) -> TypedMatch<'a, E, H, P, Expected<P, E>> {
        let TypedMatch { pending, test, own_error, .. } = self;
        TypedMatch { pending, test, own_error, keep: |expected| expected }
    }

    pub(crate) fn run_search(self, downcasts: Downcasts<P>) -> Verdict<Exception<E, X, H>> {
        let (pending, finder) = (self.pending, Finder { own_error: self.own_error, downcasts });
        let name = type_name::<P>();
        let verdict = match self.test {
            Test::Exists => pending.match_against(
                &Expectation::Typed(name, TypedForm::Type),
                &mut |error, view| {
                    finder.first(error, view).map(drop).ok_or(Mismatch::TypeNotFound)
                },
            ),
            Test::Predicate(test, form) => pending
                .match_against(&Expectation::Typed(name, form), &mut |error, view| {
                    finder.search(error, view, test)
                }),
            Test::Pattern(mut test, source) => pending.match_against(
                &Expectation::Typed(name, TypedForm::Pattern(source)),
                &mut |error, view| finder.search(error, view, &mut test),
            ),
            Test::Equals(equality) => {
                let value = (equality.inspect)(equality.value);
                pending.match_against(
                    &Expectation::Typed(name, TypedForm::Equal(equality.source, &value)),
                    &mut |error, view| equality.search(&finder, error, view),
                )
            }
            Test::Text(text) => pending.match_against(&Expectation::Text(text), &mut |_, _| Ok(())),
        };
        Verdict(verdict.0.map(|exception| exception.with((self.keep)(Expected(finder)))))
    }
}

impl<E, P: ?Sized> Equality<'_, E, P> {
    fn search(
        &self,
        finder: &Finder<E, P>,
        error: Option<&E>,
        view: View<'_>,
    ) -> Result<(), Mismatch> {
        let error_is_equal =
            error.zip(self.error_equals).map(|(error, equals)| equals(error, self.value));
        if error_is_equal == Some(true) {
            return Ok(());
        }
        let refusal =
            match finder.search(error, view, &mut |found| (self.equals)(found, self.value)) {
                Err(Mismatch::Refused(refusal)) => refusal,
                Err(_) if error_is_equal.is_some() => Refusal::default(),
                other => return other,
            };
        // The report shows the outermost value of the wanted type, or else the error itself.
        let nearest = finder.first(error, view).map(self.inspect);
        let compared = nearest.or(error_is_equal.map(|_| view)).and_then(pretty_debug);
        Err(Mismatch::Refused(Refusal { compared, ..refusal }))
    }
}
