//! An `Err` in the value of `lives_ok!`, as in `Ok(Err(_))` and `Some(Err(_))`.
//!
//! The value's type may be inferred only later, so this chooses with tie-breakers.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::ops::Deref;
use std::task::Poll;

use super::callable::Behind;
use super::tie_breaker::MaybeShows;
use super::value::InferredLater;
use crate::assertion::lives::{holds_an_err, Lived};
use crate::assertion::verdict::Verdict;
use crate::catch::view::View;

/// A `Result`, also in an `Option`, a `Poll` or a pointer. `Tag` only keeps the impls from overlapping.
pub trait HoldsResult<Tag> {
    type Error;

    fn inner_err(&self) -> Option<&Self::Error>;
}

macro_rules! holders {
    ($([$($generics:tt)*] $holder:ty, $tag:ty => $error:ty, |$value:pat_param| $find:expr;)*) => {$(
        impl<$($generics)*> HoldsResult<$tag> for $holder {
            type Error = $error;

            fn inner_err(&self) -> Option<&$error> {
                let $value = self;
                $find
            }
        }
    )*};
}

holders! {
    // [generics] type, tag => the error's type, how to find the error;
    [T, E] Result<T, E>, () => E, |result| result.as_ref().err();
    [V: HoldsResult<Tag>, Tag] Option<V>, (Tag,) => V::Error, |option| option.as_ref()?.inner_err();
    [V: HoldsResult<Tag>, Tag] Poll<V>, (Tag,) => V::Error, |poll| match poll {
        Poll::Ready(value) => value.inner_err(),
        Poll::Pending => None,
    };
    [P: Deref<Target: HoldsResult<Tag>>, Tag] P, Behind<Tag> => <P::Target as HoldsResult<Tag>>::Error,
        |pointer| (**pointer).inner_err();
}

/// Like `MaybeShows`, for the `Err` that a value may hold. Without one, the view is `None`.
pub trait MaybeHolds<Trait: ?Sized, TieBreaker, Tag> {
    fn add_to<'a>(&'a self, view: Option<View<'a>>) -> Option<View<'a>> {
        view
    }
}

impl<V> MaybeHolds<(), u8, ()> for V {}
impl<V, Tag> MaybeHolds<dyn Debug, u8, Tag> for V {}
impl<V, Tag> MaybeHolds<dyn Display, u8, Tag> for V {}
impl<V, Tag> MaybeHolds<dyn Error, u8, Tag> for V {}

impl<V, Trait: ?Sized, Tag: 'static> MaybeHolds<Trait, i32, (Tag,)> for V
where
    V: HoldsResult<Tag, Error: MaybeShows<Trait, i32>>,
{
    fn add_to<'a>(&'a self, view: Option<View<'a>>) -> Option<View<'a>> {
        let error = self.inner_err()?;
        Some(MaybeShows::add_to(error, view.unwrap_or(View::of_type(error))))
    }
}

// A type such as that of `&1 + 1` stays open until the tie-breakers become `i32`, so it needs an impl for
// that too.

impl<V: InferredLater<Tag>, Trait: ?Sized, Tag> MaybeHolds<Trait, i32, [Tag; 0]> for V {}
impl<V: InferredLater<Tag>, Trait: ?Sized, Tag> MaybeHolds<Trait, i32, [Tag; 1]> for Option<V> {}

impl<T> Verdict<Lived<T>> {
    pub fn expect_no_inner_err<A, B, C, D, Tag>(self, _: A, _: B, _: C, _: D) -> Self
    where
        T: MaybeHolds<(), A, Tag>
            + MaybeHolds<dyn Debug, B, Tag>
            + MaybeHolds<dyn Display, C, Tag>
            + MaybeHolds<dyn Error, D, Tag>,
    {
        let Ok(Lived(value)) = &self.0 else { return self };
        let Some(view) = MaybeHolds::<(), A, Tag>::add_to(&**value, None) else { return self };
        Verdict(Err(holds_an_err(&|| {
            let shown = MaybeHolds::<dyn Debug, B, Tag>::add_to(&**value, Some(view));
            let shown = MaybeHolds::<dyn Display, C, Tag>::add_to(&**value, shown);
            MaybeHolds::<dyn Error, D, Tag>::add_to(&**value, shown).unwrap_or(view)
        })))
    }
}
