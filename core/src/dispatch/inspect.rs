//! Finding which traits an error or a value has, and so how much of it can be matched and shown.
//!
//! ```text
//! probe_with(value).split_and_render().inspect_error(0)                          // in `throws_ok!`
//! probe_with(value).split_result().ask_if_known(marker).expect_to_live(0, 0, 0)   // in `lives_ok!`
//! ```

use std::any::{type_name, Any};
use std::convert::Infallible;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::io;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use super::inferred::{InState, Known, Unknown};
use super::probe::*;
use super::tie_breaker::{MaybeDebug, MaybeShows};
use crate::assertion::exception::Exception;
use crate::assertion::lives::Lived;
use crate::assertion::verdict::Verdict;
use crate::catch::death::{Death, Outcome};
use crate::catch::rendered::Rendered;
use crate::catch::view::{DynError, Inspector, View};

/// An error that is known to be `'static`, and whose content takes a downcast to reach.
#[diagnostic::on_unimplemented(
    message = "the code's type must be known at the assertion",
    label = "name it here, as in `parse::<u32>()`"
)]
pub trait StaticError {
    fn view(&self) -> View<'_>;
}

macro_rules! static_errors {
    ($([$($generics:tt)*] $error:ty => $inspect:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> StaticError for $error {
            fn view(&self) -> View<'_> {
                let inspect: Inspector<Self> = $inspect;
                View { type_name: type_name::<Self>(), ..inspect(self) }
            }
        }
    )*};
}

static_errors! {
    // [generics] type => how it is inspected;
    [] Infallible => |&never| match never {};
    [] io::Error => |e| View::of_dyn_error(e);
    [] dyn Error => |e| View::of_dyn_error(e);
    [] dyn Error + Send => |e| View::of_dyn_error(e);
    [] dyn Error + Send + Sync => |e| View::of_dyn_error(e);
    [] dyn Any + Send => |e| View::of_payload(e);
    // This stops the levels that follow pointers before they deref one that holds a panic.
    [E, H] Exception<E, (), H> => |e| with_display(e, e.source());
    [E: StaticError + ?Sized] &E => |e| E::view(e);
    [E: StaticError + ?Sized] Box<E> => |e| E::view(e);
    [E: StaticError + ?Sized] Arc<E> => |e| E::view(e);
}

fn with_display<'a, E: Display + Debug>(
    error: &'a E,
    first_cause: Option<DynError<'a>>,
) -> View<'a> {
    View { display: Some(error), first_cause, ..View::of_debug(error) }
}

/// The view of an error that points to another. A report shows the inner one's `Debug` form, because
/// that of `anyhow::Error` holds a backtrace.
fn wrapping<'a, E: Display>(error: &'a E, inner: View<'a>) -> View<'a> {
    View { type_name: type_name::<E>(), display: Some(error), ..inner }
}

impl<const RESULT: bool, T, E, H> Outcome<RESULT, T, E, H> {
    fn with_inspector(mut self, better: Inspector<E>) -> Self {
        if let Err(Death::Error(_, inspect, _)) = &mut *self.0 {
            *inspect = better;
        }
        self
    }
}

macro_rules! inspectors {
    ($($($method:ident)+: $level:ident where $bound:tt => $inspect:expr;)*) => {
        $($(inspectors!($method $level $bound $inspect);)+)*
    };
    (inspect_error $level:ident [$($bound:tt)*] $inspect:expr) => {
        impl<const RESULT: bool, T, E: $($bound)*, H> $level<Outcome<RESULT, T, E, H>> {
            pub fn inspect_error(&self, _: u8) -> Outcome<RESULT, T, E, H> {
                self.take().with_inspector($inspect)
            }
        }
    };
    (inspect_pointer $level:ident [$($bound:tt)*] $inspect:expr) => {
        impl<const RESULT: bool, T, E: $($bound)*, H> $level<Outcome<RESULT, T, E, H>> {
            pub fn inspect_error<TieBreaker>(&self, _: TieBreaker) -> Outcome<RESULT, T, E, H>
            where
                E: MaybeDebug<TieBreaker>,
            {
                self.take().with_inspector(|error| {
                    let inspect: Inspector<E> = $inspect;
                    View { outer_debug: error.as_debug(), ..inspect(error) }
                })
            }
        }
    };
    (expect_to_live $level:ident [$($bound:tt)*] $inspect:expr) => {
        impl<const RESULT: bool, T, E: $($bound)*, H> $level<Outcome<RESULT, T, E, H>, Known> {
            pub fn expect_to_live(&self, _: u8, _: u8, _: u8) -> Verdict<Lived<T>> {
                self.take().with_inspector($inspect).into_lives_verdict()
            }
        }
    };
}

impl<const RESULT: bool, T, E: StaticError, H> Level0<Outcome<RESULT, T, E, H>, First> {
    pub fn inspect_error(self, _: u8) -> Outcome<RESULT, T, E, H> {
        self.take().with_inspector(E::view)
    }
}

// The levels go from the most that can be seen to the least: an error that can be downcast, above,
// then one with causes, a pointer to either, and then only `Display`, `Debug` or a type name.
//
// `inspect_error` is for the assertions that match an error, and `inspect_pointer` stands for the same
// method where it keeps the pointer's own `Debug` too. `expect_to_live` is for the assertions that
// only report an error. It tries `StaticError` late, so that it accepts a `Box<dyn Error + 'a>` too.
inspectors! {
    // the methods: level where [the error's bounds] => how it is inspected;
    inspect_error: Level0 where [Error] => |e| with_display(e, e.source());
    inspect_pointer: Level1 where [Display + Deref<Target: StaticError>] => |e| wrapping(e, (**e).view());
    inspect_pointer: Level2 where [Display + Deref<Target: Deref<Target: StaticError>>] =>
        |e| wrapping(e, (***e).view());
    inspect_pointer expect_to_live: Level4 where [Display + AsRef<dyn Error + Send + Sync>] =>
        |e| wrapping(e, e.as_ref().view());
    inspect_pointer expect_to_live: Level5 where [Display + AsRef<dyn Error>] => |e| wrapping(e, e.as_ref().view());
    inspect_error: Level6 where [Display + Debug + Deref<Target: Error>] => |e| with_display(e, (**e).source());

    expect_to_live: Level0 where [Error] => |e| with_display(e, e.source());
    expect_to_live: Level1 where [Display + Debug + Deref<Target: Error>] => |e| with_display(e, (**e).source());
    expect_to_live: Level2 where [Display + Debug + Deref<Target: Deref<Target: Error>>] =>
        |e| with_display(e, (***e).source());
    expect_to_live: Level3 where [StaticError] => E::view;

    inspect_error expect_to_live: Level7 where [Display + Debug] => |e| with_display(e, None);
    inspect_error expect_to_live: Level8 where [Display] => |e| View { display: Some(e), ..View::of_type(e) };
    inspect_error expect_to_live: Level9 where [Debug] => View::of_debug;
    inspect_error expect_to_live: Level10 where [Sized] => View::of_type;
}

impl<const RESULT: bool, T, E, H> Level0<Outcome<RESULT, T, E, H>> {
    pub fn ask_if_known<M: InState<State>, State>(
        self,
        _: impl Fn(PhantomData<E>) -> M,
    ) -> Level0<Outcome<RESULT, T, E, H>, State> {
        probe_boxed(self.take_boxed())
    }
}

// The error's type is still open in `let level: Level = lives_ok!(text.parse())`. Any level above would
// demand its bounds of that type, so this one comes first, and demands nothing.
impl<const RESULT: bool, T, E, H> Level0<Outcome<RESULT, T, E, H>, Unknown> {
    pub fn expect_to_live<A, B, C>(self, _: A, _: B, _: C) -> Verdict<Lived<T>>
    where
        E: MaybeShows<dyn Debug, A> + MaybeShows<dyn Display, B> + MaybeShows<dyn Error, C>,
    {
        let inspect: Inspector<E> = |error| {
            let view = MaybeShows::<dyn Debug, A>::add_to(error, View::of_type(error));
            MaybeShows::<dyn Error, C>::add_to(
                error,
                MaybeShows::<dyn Display, B>::add_to(error, view),
            )
        };
        self.take().with_inspector(inspect).into_lives_verdict()
    }
}

impl<T> Verdict<Lived<T>> {
    /// The code's value for a check to look at, with what a report shows of it. Or else the verdict of the
    /// whole assertion.
    pub fn into_shown_value<TieBreaker>(
        self,
        _: TieBreaker,
    ) -> Result<(Box<Rendered>, T), Verdict<()>>
    where
        T: MaybeDebug<TieBreaker>,
    {
        match self.0 {
            Ok(Lived(value)) => {
                let view = View { debug: T::as_debug(&value), ..View::of_type::<T>(&value) };
                Ok((Box::new(Rendered::in_case_of_failure(view)), *value))
            }
            Err(report) => Err(Verdict(Err(report))),
        }
    }
}
