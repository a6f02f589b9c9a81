//! The probe: a value wrapped in levels, each of which derefs to the next.

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

/// Defines each level but the last.
macro_rules! chain_of_levels {
    ($last:ident) => {};
    ($level:ident $next:ident $($rest:ident)*) => {
        pub struct $level<V, X: ?Sized = ()>($next<V, X>);

        impl<V, X: ?Sized> Deref for $level<V, X> {
            type Target = $next<V, X>;

            fn deref(&self) -> &$next<V, X> {
                &self.0
            }
        }

        chain_of_levels!($next $($rest)*);
    };
}

/// In a probe's second parameter, this marks the impl that is tried before any other of its chain. It is on
/// `Level0` too and takes `self` by value, so the next impl is reached without a `Deref`. The mark keeps
/// the two from overlapping.
pub struct First<X = ()>(PhantomData<X>);

/// The type of `self` at a level. The compiler finds a method sooner if it takes `self` by value, but
/// past the first level, `Deref` gives only a reference.
macro_rules! receiver {
    (Level0) => {
        Self
    };
    ($later:ident) => {
        &Self
    };
}

pub(super) use {chain_of_levels, receiver};

chain_of_levels!(Level0 Level1 Level2 Level3 Level4 Level5 Level6 Level7 Level8 Level9 Level10);

/// `Deref` gives only a reference, so the value is taken out of a cell. It is always taken, so the
/// cell needs no destructor, which would make an assertion slower to compile.
pub struct Level10<V, X: ?Sized = ()>(ManuallyDrop<Cell<Option<Box<V>>>>, PhantomData<fn(&X)>);

/// Starts a method lookup on the type of `value`.
pub fn probe<V>(value: V) -> Level0<V> {
    probe_with(value)
}

/// Like `probe`, with a second type `X` for the levels to look at, or to infer.
pub fn probe_with<V, X: ?Sized>(value: V) -> Level0<V, X> {
    probe_boxed(Box::new(value))
}

/// A debug build copies a value at each level and at each later step, so a probe holds a box.
pub(super) fn probe_boxed<V, X: ?Sized>(value: Box<V>) -> Level0<V, X> {
    let last = Level10(ManuallyDrop::new(Cell::new(Some(value))), PhantomData);
    Level0(Level1(Level2(Level3(Level4(Level5(Level6(Level7(Level8(Level9(last))))))))))
}

impl<V, X: ?Sized> Level10<V, X> {
    pub(super) fn take(&self) -> V {
        *self.take_boxed()
    }

    /// For the code's value, which may be too large to copy again and again.
    pub(super) fn take_boxed(&self) -> Box<V> {
        self.0.take().expect("the value is taken once")
    }
}
