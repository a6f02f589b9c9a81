//! Expectations on a value of some type: the type alone, a pattern, or a predicate.

use std::any::type_name;
use std::fmt::Debug;
use std::io;

use super::finder::{Downcasts, Finder};
use super::{Expectation, Manner, Search, Want};
use crate::catch::facets::Facets;
use crate::report::{short_type_name, Shown};

/// How near a search came.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    Yes,
    No,
    /// Nothing in the death has the wanted type.
    Absent,
    /// A cause is equal, where the error itself must be.
    OnlyCause,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Fit {
        if fits {
            Fit::Yes
        } else {
            Fit::No
        }
    }
}

/// The form in which the user wrote the expectation, with its source text.
pub enum Form<'a> {
    Type,
    Pattern(&'a str),
    Predicate(&'a str),
    Equal(&'a str, Option<&'a dyn Debug>),
}

pub(crate) struct Typed<'a> {
    pub(crate) type_name: &'static str,
    pub(crate) form: Form<'a>,
}

impl Typed<'_> {
    pub(super) fn describe(&self) -> String {
        match self.form {
            Form::Type => format!("of type {}", short_type_name(self.type_name)),
            Form::Pattern(source) => format!("that fits `{source}`"),
            Form::Predicate(source) => format!("that satisfies `{source}`"),
            Form::Equal(source, debug) => match Shown::of(self.type_name, debug).debug {
                Some(value) => format!("equal to {value}"),
                None => format!("equal to `{source}`"),
            },
        }
    }
}

impl<'a, E: 'a> Expectation<'a, E> {
    pub(super) fn typed<P: ?Sized>(form: Form<'a>, search: Search<'a, E>) -> Self {
        let want = Want::Typed(Typed { type_name: type_name::<P>(), form });
        Expectation { manner: Manner::Either, want, search: Some(search) }
    }

    pub fn of_type<P: ?Sized + 'a>(finder: &Finder<E, P>) -> Self {
        let finder = finder.clone();
        let search: Search<'a, E> = Box::new(move |error, facets| {
            finder.all(error, facets).next().map_or(Fit::Absent, |_| Fit::Yes)
        });
        Expectation::typed::<P>(Form::Type, search)
    }

    pub fn passing<P: ?Sized + 'a>(
        form: Form<'a>,
        finder: Finder<E, P>,
        test: &'a mut dyn FnMut(&P) -> bool,
    ) -> Self {
        let search: Search<'a, E> = Box::new(move |error, facets| {
            let mut fit = Fit::Absent;
            let mut passes = |found: &P| {
                fit = Fit::from(test(found));
                matches!(fit, Fit::Yes)
            };
            if let (false, Some(wanted)) =
                (finder.all(error, facets).any(&mut passes), finder.1.kind)
            {
                io_kinds(facets).iter().map(wanted).any(passes);
            }
            fit
        });
        Expectation::typed::<P>(form, search)
    }
}

fn io_kinds(facets: Facets<'_>) -> Vec<io::ErrorKind> {
    let downcasts = Downcasts::<io::Error>::OF_ERROR;
    let errors = downcasts.outermost(facets).into_iter().chain(downcasts.causes(facets));
    errors.map(io::Error::kind).collect()
}
