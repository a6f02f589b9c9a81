//! What can be seen of an error: its message, its `Debug` form and its causes.

use std::any::{type_name, Any};
use std::convert::Infallible;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::ops::Deref;
use std::sync::Arc;
use std::{io, iter};

use super::death::{Ending, Viewed};
use super::record::{payload_text, OPAQUE_PAYLOAD};
use crate::ladder::{Rung0, Rung1, Rung2, Rung3, Rung4, Rung5, Rung6, Rung7, Slot};

/// How many causes are followed. This is what ends a chain that loops.
pub(crate) const MAX_CAUSES: usize = 1000;

/// An error or cause that can be downcast.
pub type Link<'a> = &'a (dyn Error + 'static);
pub type View<E> = fn(&E) -> Facets<'_>;

#[derive(Clone, Copy)]
pub struct Facets<'a> {
    pub(crate) type_name: &'static str,
    display: Option<&'a dyn Display>,
    debug: Option<&'a dyn Debug>,
    /// The error itself, or the one that it boxes, where that is known not to borrow.
    pub(crate) link: Option<Link<'a>>,
    /// The error itself, if it left through a `?`.
    pub(crate) any: Option<&'a dyn Any>,
    pub(crate) payload: Option<&'a dyn Any>,
    first_cause: Option<Link<'a>>,
}

impl<'a> Facets<'a> {
    fn named(type_name: &'static str) -> Facets<'a> {
        Facets {
            type_name,
            display: None,
            debug: None,
            link: None,
            any: None,
            payload: None,
            first_cause: None,
        }
    }

    fn printable<E: Display + Debug>(error: &'a E, first_cause: Option<Link<'a>>) -> Facets<'a> {
        let named = Facets::named(type_name::<E>());
        Facets { display: Some(error), debug: Some(error), first_cause, ..named }
    }

    fn of_link(link: Link<'a>) -> Facets<'a> {
        Facets { link: Some(link), first_cause: cause_of(link), ..Facets::named("") }
    }

    /// For an error that points to the one described. The `Debug` form stays the inner one's,
    /// since that of `anyhow::Error` holds a backtrace.
    fn behind<E: Display>(self, error: &'a E) -> Facets<'a> {
        Facets { type_name: type_name::<E>(), display: Some(error), ..self }
    }

    pub(super) fn of_payload(payload: &'a dyn Any) -> Facets<'a> {
        Facets { payload: Some(payload), ..Facets::named(OPAQUE_PAYLOAD) }
    }

    pub(crate) fn message(&self) -> String {
        if let Some(display) = self.display.or(self.link.as_ref().map(|link| link as _)) {
            // Unlike `to_string`, this runs in the standard library's own, optimised code.
            format!("{display}")
        } else if let Some(debug) = self.debug {
            format!("{debug:?}")
        } else {
            let text = self.payload.map(|payload| payload_text(payload).unwrap_or(OPAQUE_PAYLOAD));
            text.unwrap_or(self.type_name).to_owned()
        }
    }

    pub(crate) fn debug(&self) -> Option<&dyn Debug> {
        self.debug.or(self.link.as_ref().map(|link| link as _))
    }

    /// False of a payload that is not text, whose message is only a placeholder.
    pub(crate) fn has_message(&self) -> bool {
        self.payload.is_none_or(|payload| payload_text(payload).is_some())
    }

    pub(crate) fn causes(&self) -> impl Iterator<Item = Link<'a>> {
        iter::successors(self.first_cause, |&link| cause_of(link)).take(MAX_CAUSES)
    }
}

/// `io::Error::source` skips the error that it holds, so that one is fetched directly.
fn cause_of(link: Link<'_>) -> Option<Link<'_>> {
    match downcast_link::<io::Error>(link).and_then(io::Error::get_ref) {
        Some(inner) => Some(inner),
        None => link.source(),
    }
}

/// `Box<T>` and `Arc<T>` stand in a chain under their own types, and speak for the `T`.
pub(crate) fn downcast_link<T: Error + 'static>(link: Link<'_>) -> Option<&T> {
    link.downcast_ref::<T>()
        .or_else(|| link.downcast_ref::<Box<T>>().map(Box::as_ref))
        .or_else(|| link.downcast_ref::<Arc<T>>().map(Arc::as_ref))
}

/// An error that is known not to borrow, and that takes a downcast to see into.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "name it here, as in `parse::<u32>()`"
)]
pub trait Erased {
    fn facets(&self) -> Facets<'_>;
}

macro_rules! erased {
    ($([$($generics:tt)*] $error:ty => $facets:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Erased for $error {
            fn facets(&self) -> Facets<'_> {
                let facets: fn(&Self) -> Facets<'_> = $facets;
                facets(self)
            }
        }
    )*};
}

erased! {
    [] Infallible => |&never| match never {};
    [] io::Error => |e| Facets::of_link(e);
    [] dyn Error => |e| Facets::of_link(e);
    [] dyn Error + Send => |e| Facets::of_link(e);
    [] dyn Error + Send + Sync => |e| Facets::of_link(e);
    [] dyn Any + Send => |e| Facets::of_payload(e);
    [E: Erased + ?Sized] &E => |e| E::facets(e);
    [E: Erased + ?Sized] Box<E> => |e| E::facets(e);
    [E: Erased + ?Sized] Arc<E> => |e| E::facets(e);
}

macro_rules! views {
    ($([$($method:ident)+] on $rung:ident where [$($bound:tt)*] => $view:expr;)*) => {$(
        impl<const RESULT: bool, T, E: $($bound)*, H> $rung<Slot<Ending<RESULT, T, E, H>>> {$(
            pub fn $method(&self) -> Viewed<RESULT, T, E, H> {
                self.take().with_view($view)
            }
        )+}
    )*};
}

// `view` serves the assertions that match an error. `view_borrowed` serves those that only report
// it: it never downcasts, so it also accepts `Box<dyn Error + 'a>`, and it starts with `Error`,
// the best guess for a type that is inferred later, as in `let n: u8 = lives_ok!(text.parse())`.
views! {
    [view] on Rung0 where [Erased] => |e| Facets { type_name: type_name::<E>(), ..e.facets() };
    [view] on Rung1 where [Error] => |e| Facets::printable(e, e.source());
    [view] on Rung2 where [Display + Deref<Target: Erased>] => |e| (**e).facets().behind(e);
    [view] on Rung3 where [Display + Deref<Target: Deref<Target: Erased>>] =>
        |e| (***e).facets().behind(e);

    [view_borrowed] on Rung0 where [Error] => |e| Facets::printable(e, e.source());
    [view_borrowed] on Rung1 where [Display + Debug + Deref<Target: Error>] =>
        |e| Facets::printable(e, (**e).source());
    [view_borrowed] on Rung2 where [Display + Debug + Deref<Target: Deref<Target: Error>>] =>
        |e| Facets::printable(e, (***e).source());
    [view_borrowed] on Rung3 where [Erased] =>
        |e| Facets { type_name: type_name::<E>(), ..e.facets() };

    [view view_borrowed] on Rung4 where [Display + Debug] => |e| Facets::printable(e, None);
    [view view_borrowed] on Rung5 where [Display] =>
        |e| Facets { display: Some(e), ..Facets::named(type_name::<E>()) };
    [view view_borrowed] on Rung6 where [Debug] =>
        |e| Facets { debug: Some(e), ..Facets::named(type_name::<E>()) };
    [view view_borrowed] on Rung7 where [Sized] => |_| Facets::named(type_name::<E>());
}
