//! A comparison in a guard, a predicate or a check, whose sides are shown if it is false.
//!
//! ```text
//! a == b     becomes   match (&a, &b) { (l, r) => compared(*l == *r, l, r, 0, 0, "a == b", true) }
//! a == f()   becomes   eq(&a, f(), 0, 0, "a == f()")
//! ```
//!
//! Rust's own `==` coerces its right side. A place is coerced where it is compared, and a value as the
//! argument of `eq`. It also copies a number instead of borrowing it, which `CopyOrBorrow` is for.

use std::any::type_name;
use std::borrow::Borrow;
use std::fmt::Debug;
use std::marker::PhantomData;

use super::inspect::MaybeDebug;
use crate::assertion::condition::note_false_part;
use crate::catch::view::View;
use crate::report::Report;

/// Evaluates to `holds`. A bound, unlike a probe, can wait for a type that is inferred later.
pub fn compared<'l, 'r, L: ?Sized, R: ?Sized, LeftTieBreaker, RightTieBreaker>(
    holds: bool,
    left: &'l L,
    right: &'r R,
    _: LeftTieBreaker,
    _: RightTieBreaker,
    source: &str,
    is_equality: bool,
) -> bool
where
    &'l L: MaybeDebug<LeftTieBreaker>,
    &'r R: MaybeDebug<RightTieBreaker>,
{
    holds
        || note_sides(
            (type_name::<L>(), left.as_debug()),
            (type_name::<R>(), right.as_debug()),
            source,
            is_equality,
        )
}

/// A type's name, and the value if it can be shown.
type Side<'a> = (&'static str, Option<&'a dyn Debug>);

fn note_sides(left: Side<'_>, right: Side<'_>, source: &str, is_equality: bool) -> bool {
    let [left, right] =
        [left, right].map(|(type_name, debug)| View { type_name, debug, ..View::of_type(&()) });
    note_false_part(&|| Report::false_comparison(source, is_equality, left, right))
}

macro_rules! operators {
    ($($name:ident: $bound:ident, $is_equality:literal;)*) => {$(
        pub fn $name<L: $bound<R> + ?Sized, R, LeftTieBreaker, RightTieBreaker>(
            left: &L,
            right: R,
            left_tie_breaker: LeftTieBreaker,
            right_tie_breaker: RightTieBreaker,
            source: &str,
        ) -> bool
        where
            for<'l> &'l L: MaybeDebug<LeftTieBreaker>,
            for<'r> &'r R: MaybeDebug<RightTieBreaker>,
        {
            let holds = L::$name(left, &right);
            compared(holds, left, &right, left_tie_breaker, right_tie_breaker, source, $is_equality)
        }
    )*};
}

operators! {
    // method: its trait, whether it is `==`;
    eq: PartialEq, true;
    ne: PartialEq, false;
    lt: PartialOrd, false;
    le: PartialOrd, false;
    gt: PartialOrd, false;
    ge: PartialOrd, false;
}

/// A method call on a place copies it if it can, and else borrows it. So no reference is taken to a field
/// of a packed struct, and a number may change while the other side is evaluated. The method's
/// name must be unlike any of the user's.
pub trait CopyOrBorrow: Copy {
    fn test_exception_operand(self) -> Self {
        self
    }
}

impl<T: Copy> CopyOrBorrow for T {}

/// Gives a `&T` either way.
pub fn as_operand<T: ?Sized>(_: PhantomData<T>, copied_or_borrowed: &impl Borrow<T>) -> &T {
    copied_or_borrowed.borrow()
}
