//! Choosing behaviour by type, on stable Rust.
//!
//! The macros require no trait of a value or an error, yet use `Display`, `Debug` or `Error` where
//! they exist. A generic function cannot ask what a type implements, but method lookup at the
//! call site can: it follows `Deref` until it meets an impl whose bounds hold.
//!
//! `Level0` derefs to `Level1`, and so on. A *ladder* is one method name, implemented on successive
//! rungs from the most specific bounds to none. An expansion calls that method on a `Level0`, and
//! the first rung that fits takes the cargo. The methods are inherent, so nothing is imported.
//!
//! Three properties of method lookup shape every ladder in the crate:
//!
//! - A type that is still unknown fits any rung, and becomes whatever that rung names. So a
//!   concrete type on `Level0` acts as a default, and a bound there is checked once it is known.
//! - At each rung that it passes, a call site tries every impl of the ladder. So common types stop
//!   early, and a long ladder has few type parameters and a short signature.
//! - Lifetimes play no part. A `'static` bound does not skip a rung for a type that borrows; it
//!   selects the rung and then fails to compile.

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

macro_rules! levels {
    ($last:ident) => {
        /// `Deref` only lends, so the cargo waits in a cell. It is always taken, so the cell needs no
        /// drop, which spares each call site the code for one.
        pub struct $last<C, X: ?Sized = ()>(ManuallyDrop<Cell<Option<C>>>, PhantomData<fn(&X)>);
    };
    ($level:ident $next:ident $($rest:ident)*) => {
        pub struct $level<C, X: ?Sized = ()>($next<C, X>);

        impl<C, X: ?Sized> Deref for $level<C, X> {
            type Target = $next<C, X>;

            fn deref(&self) -> &$next<C, X> {
                &self.0
            }
        }

        levels!($next $($rest)*);
    };
}

levels!(Level0 Level1 Level2 Level3 Level4 Level5 Level6 Level7 Level8 Level9 Level10);

/// The type of `self` on a rung. The first can take it by value, which lookup tries first.
macro_rules! receiver {
    (Level0) => {
        Self
    };
    ($level:ident) => {
        &Self
    };
}

pub(super) use receiver;

/// Starts a lookup on the type of `value`.
pub fn probe<C>(value: C) -> Level0<C> {
    probe_with(value)
}

/// Starts a lookup on a second type too, which may be left for a rung to infer.
pub fn probe_with<C, X: ?Sized>(value: C) -> Level0<C, X> {
    let last = Level10(ManuallyDrop::new(Cell::new(Some(value))), PhantomData);
    Level0(Level1(Level2(Level3(Level4(Level5(Level6(Level7(Level8(Level9(last))))))))))
}

impl<C, X: ?Sized> Level10<C, X> {
    pub(super) fn take(&self) -> C {
        self.0.take().expect("the cargo is taken once")
    }
}
