//! Finding what an error or a value implements, and so what can be seen of it.

use std::any::{type_name, Any};
use std::convert::Infallible;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::io;
use std::ops::Deref;
use std::sync::Arc;

use super::ladder::*;
use crate::assertion::lives::Lived;
use crate::assertion::verdict::Verdict;
use crate::catch::death::{Death, Outcome};
use crate::catch::evidence::{Evidence, Link, View};

/// An error that is known not to borrow, and that takes a downcast to see into.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "name it here, as in `parse::<u32>()`"
)]
pub trait Opaque {
    fn evidence(&self) -> Evidence<'_>;
}

macro_rules! opaque {
    ($([$($generics:tt)*] $error:ty => $view:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Opaque for $error {
            fn evidence(&self) -> Evidence<'_> {
                let view: View<Self> = $view;
                Evidence { type_name: type_name::<Self>(), ..view(self) }
            }
        }
    )*};
}

opaque! {
    [] Infallible => |&never| match never {};
    [] io::Error => |e| Evidence::of_link(e);
    [] dyn Error => |e| Evidence::of_link(e);
    [] dyn Error + Send => |e| Evidence::of_link(e);
    [] dyn Error + Send + Sync => |e| Evidence::of_link(e);
    [] dyn Any + Send => |e| Evidence::of_payload(e);
    [E: Opaque + ?Sized] &E => |e| E::evidence(e);
    [E: Opaque + ?Sized] Box<E> => |e| E::evidence(e);
    [E: Opaque + ?Sized] Arc<E> => |e| E::evidence(e);
}

fn printable<'a, E: Display + Debug>(error: &'a E, first_cause: Option<Link<'a>>) -> Evidence<'a> {
    Evidence { display: Some(error), first_cause, ..Evidence::of_debug(error) }
}

/// For an error that points to another. The `Debug` form stays the inner one's, since that of
/// `anyhow::Error` holds a backtrace.
fn around<'a, E: Display>(error: &'a E, inner: Evidence<'a>) -> Evidence<'a> {
    Evidence { type_name: type_name::<E>(), display: Some(error), ..inner }
}

/// An `Outcome` with the error type `E`. As one parameter, it keeps these long ladders cheap.
pub trait Ending<E> {
    type Lived;

    fn with_view(self, view: View<E>) -> Self;
    fn lives(self) -> Verdict<Self::Lived>;
}

impl<const RESULT: bool, T, E, H> Ending<E> for Outcome<RESULT, T, E, H> {
    type Lived = Lived<RESULT, T>;

    fn with_view(mut self, better: View<E>) -> Self {
        if let Err(Death::Error(_, view, _)) = &mut *self.0 {
            *view = better;
        }
        self
    }

    fn lives(self) -> Verdict<Lived<RESULT, T>> {
        self.must_live()
    }
}

macro_rules! views {
    ($($($method:ident)+: $rung:ident where $bound:tt => $view:expr;)*) => {
        $($(views!($method $rung $bound $view);)+)*
    };
    (view $rung:ident [$($bound:tt)*] $view:expr) => {
        impl<O, E: $($bound)*> $rung<O, E> {
            pub fn view(&self) -> O where O: Ending<E> {
                self.take().with_view($view)
            }
        }
    };
    (lives $rung:ident [$($bound:tt)*] $view:expr) => {
        impl<O, E: $($bound)*> $rung<O, E> {
            pub fn lives(self: receiver!($rung)) -> Verdict<O::Lived> where O: Ending<E> {
                self.take().with_view($view).lives()
            }
        }
    };
}

// `view` serves the assertions that match an error. `lives` serves those that only report it: it
// downcasts late, so it also accepts `Box<dyn Error + 'a>`, and it starts with `Error`, the best
// guess for a type that is inferred later, as in `let n: u8 = lives_ok!(text.parse())`.
views! {
    view: Rung0 where [Opaque] => E::evidence;
    view: Rung1 where [Error] => |e| printable(e, e.source());
    view: Rung2 where [Display + Deref<Target: Opaque>] => |e| around(e, (**e).evidence());
    view: Rung3 where [Display + Deref<Target: Deref<Target: Opaque>>] =>
        |e| around(e, (***e).evidence());
    view lives: Rung4 where [Display + AsRef<dyn Error + Send + Sync>] =>
        |e| around(e, e.as_ref().evidence());
    view lives: Rung5 where [Display + AsRef<dyn Error>] => |e| around(e, e.as_ref().evidence());
    view: Rung6 where [Display + Debug + Deref<Target: Error>] => |e| printable(e, (**e).source());

    lives: Rung0 where [Error] => |e| printable(e, e.source());
    lives: Rung1 where [Display + Debug + Deref<Target: Error>] => |e| printable(e, (**e).source());
    lives: Rung2 where [Display + Debug + Deref<Target: Deref<Target: Error>>] =>
        |e| printable(e, (***e).source());
    lives: Rung3 where [Opaque] => E::evidence;

    view lives: Rung7 where [Display + Debug] => |e| printable(e, None);
    view lives: Rung8 where [Display] => |e| Evidence { display: Some(e), ..Evidence::of_type(e) };
    view lives: Rung9 where [Debug] => Evidence::of_debug;
    view lives: Rung10 where [Sized] => Evidence::of_type;
}

// `seen` is for a value that a report may show.

impl<'a, T: Debug + ?Sized> Rung0<&'a &T> {
    pub fn seen(self) -> Evidence<'a> {
        Evidence { type_name: type_name::<T>(), ..Evidence::of_debug(self.take()) }
    }
}

impl<'a, T: ?Sized> Rung1<&'a &T> {
    pub fn seen(&self) -> Evidence<'a> {
        Evidence::of_type::<T>(self.take())
    }
}
