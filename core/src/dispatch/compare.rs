//! A comparison in a guard, a predicate or a check, whose sides are shown if it is false.
//!
//! Rust's own operator decides it, as `code/comparison.rs` in the macros shows. To be shown, a side
//! needs a reference, but the operator copies a scalar and does not borrow it. So these copy one too:
//!
//! ```text
//! n < next(&mut n)    hold(&n, 0).get()
//! packed.len == 2     as_operand(type_of(&raw const packed.len), &packed.len.test_exception_operand())
//! ```
//!
//! Each `0` is a tie-breaker, as the module `tie_breaker` explains.

use std::any::type_name;
use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::tie_breaker::MaybeDebug;
use crate::assertion::condition::note_false_part;
use crate::catch::view::View;
use crate::report::Report;

/// Notes the sides of a comparison that is false, and returns `false`. Each is a reference or a `Number`.
pub fn note_sides<
    L: MaybeDebug<LeftTieBreaker>,
    R: MaybeDebug<RightTieBreaker>,
    LeftTieBreaker,
    RightTieBreaker,
>(
    left: L,
    _: LeftTieBreaker,
    right: R,
    _: RightTieBreaker,
    source: &str,
    is_equality: bool,
) -> bool {
    note_views(
        [(type_name::<L>(), left.as_debug()), (type_name::<R>(), right.as_debug())],
        source,
        is_equality,
    )
}

/// Each side is its type's name, and its value if that can be shown.
fn note_views(
    sides: [(&'static str, Option<&dyn Debug>); 2],
    source: &str,
    is_equality: bool,
) -> bool {
    let [left, right] = sides.map(|(name, debug)| View {
        type_name: name.strip_prefix('&').unwrap_or(name),
        debug,
        ..View::of_type(&())
    });
    note_false_part(&|| Report::false_comparison(source, is_equality, left, right))
}

/// The text of a side that is a numeric literal.
pub struct Number(pub &'static str);

impl Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Coerces the right side as `==` does. In `Some("a") == Some(&text)`, that makes a `&str` of `&text`.
pub fn coerce_for_eq<L: PartialEq<R> + ?Sized, R>(_: &L, right: R) -> R {
    right
}

/// Coerces the right side as `<` does.
pub fn coerce_for_ord<L: PartialOrd<R> + ?Sized, R>(_: &L, right: R) -> R {
    right
}

/// A scalar, a pointer, or a short array or tuple of those. `Tag` only keeps the impls from overlapping.
///
/// `Copy` would not do. It holds of an array that overflows the stack, and is assumed of an `Option`
/// whose content is not inferred yet.
pub trait Small<Tag>: Copy {}

macro_rules! small {
    ($($scalar:ty)*; $(($($item:ident $tag:ident),+))*) => {
        $(impl Small<()> for $scalar {})*
        $(impl<$($item: Small<$tag>, $tag),+> Small<($($tag,)+)> for ($($item,)+) {})*
    };
}

small! {
    bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize;
    (A W) (A W, B X) (A W, B X, C Y) (A W, B X, C Y, D Z)
}

impl<P: Copy + fmt::Pointer> Small<*const ()> for P {}

// An array is `Default` only up to a length of 32.
impl<T: Small<Tag>, Tag, const N: usize> Small<[Tag; 1]> for [T; N] where [(); N]: Default {}

/// A reference to the left side, which is kept while the right side runs.
pub trait Hold<TieBreaker, Tag> {
    type Kept;

    fn keep(self) -> Self::Kept;
}

impl<T: Small<Tag>, Tag> Hold<i32, Tag> for &T {
    type Kept = T;

    fn keep(self) -> T {
        *self
    }
}

impl<T: ?Sized> Hold<u8, ()> for &T {
    type Kept = Self;

    fn keep(self) -> Self {
        self
    }
}

/// A `T`, or a reference to one.
pub struct Held<T: ?Sized, Kept>(Kept, PhantomData<fn(&T)>);

/// Copies a small value, so that the right side may change the place where it was. Any other stays
/// borrowed.
pub fn hold<'a, T: ?Sized, TieBreaker, Tag, Kept>(place: &'a T, _: TieBreaker) -> Held<T, Kept>
where
    &'a T: Hold<TieBreaker, Tag, Kept = Kept>,
{
    Held(place.keep(), PhantomData)
}

impl<T: ?Sized, Kept: Borrow<T>> Held<T, Kept> {
    pub fn get(&self) -> &T {
        self.0.borrow()
    }
}

// A field of a packed struct cannot be borrowed even for a moment. A method call copies it if its type
// has the trait, and else borrows it, since a reference has the trait. An expansion imports one of the
// two. The method's name must be unlike any of the user's.

pub trait CopyIfSmall<Tag>: Copy {
    fn test_exception_operand(self) -> Self {
        self
    }
}

impl<T: Small<Tag>, Tag> CopyIfSmall<Tag> for T {}

pub trait CopyIfPossible: Copy {
    fn test_exception_operand(self) -> Self {
        self
    }
}

impl<T: Copy> CopyIfPossible for T {}

/// Gives a `&T`, whether that method has copied or borrowed.
pub fn as_operand<T: ?Sized>(_: PhantomData<T>, copied_or_borrowed: &impl Borrow<T>) -> &T {
    copied_or_borrowed.borrow()
}
