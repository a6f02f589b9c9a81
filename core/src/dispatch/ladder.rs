//! Choosing behaviour by type, on stable Rust.
//!
//! The macros require no trait of a value or an error, yet use `Display`, `Debug` or `Error` where
//! they exist. A generic function cannot ask what a type implements, but method lookup at the
//! call site can: it follows `Deref` until it meets an impl whose bounds hold.
//!
//! `Rung0<X>` derefs to `Rung1<X>`, and so on. A *ladder* is one method name, implemented on
//! successive rungs from the most specific bounds to none. An expansion calls that method on a
//! `Rung0` and gets the first rung that fits. The methods are inherent, so nothing is imported.
//!
//! Three properties of method lookup shape every ladder in the crate:
//!
//! - A type that is still unknown fits any rung, and becomes whatever that rung names. So a
//!   concrete type on `Rung0` acts as a default, and a bound there is checked once it is known.
//! - Each rung that a call site passes costs it compile time, so common types stop early.
//! - Lifetimes play no part. A `'static` bound does not skip a rung for a type that borrows; it
//!   selects the rung and then fails to compile.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::Deref;

macro_rules! rungs {
    ($last:ident) => {
        pub struct $last<X>(X);
    };
    ($rung:ident $next:ident $($rest:ident)*) => {
        pub struct $rung<X>($next<X>);

        impl<X> Deref for $rung<X> {
            type Target = $next<X>;

            fn deref(&self) -> &$next<X> {
                &self.0
            }
        }

        rungs!($next $($rest)*);
    };
}

rungs!(Rung0 Rung1 Rung2 Rung3 Rung4 Rung5 Rung6 Rung7 Rung8 Rung9 Rung10);

/// Starts a lookup on the type of `subject`.
pub fn ladder<X>(subject: X) -> Rung0<X> {
    Rung0(Rung1(Rung2(Rung3(Rung4(Rung5(Rung6(Rung7(Rung8(Rung9(Rung10(subject)))))))))))
}

/// Starts a lookup whose chosen rung takes `value` over.
pub fn offer<T>(value: T) -> Offer<T> {
    ladder(Slot(ManuallyDrop::new(Cell::new(Some(value)))))
}

/// `Deref` only lends, so a value that a rung must own waits in a cell. It is always taken, so the
/// cell needs no drop, which spares each call site the code for one.
pub struct Slot<T>(ManuallyDrop<Cell<Option<T>>>);

pub type Offer<T> = Rung0<Slot<T>>;

impl<X> Rung10<X> {
    pub(super) fn subject(&self) -> &X {
        &self.0
    }
}

impl<T> Rung10<Slot<T>> {
    pub(super) fn take(&self) -> T {
        let Slot(cell) = &self.0;
        cell.take().expect("an offer is taken once")
    }
}
