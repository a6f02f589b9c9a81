//! The probe for a reference or a marker. It needs no box, so it allocates nothing in a guard or
//! before the code runs. It has few levels, which makes it cheaper to compile.

use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::chain_of_levels;

chain_of_levels!(Level0 Level1 Level2 Level3 Level4);

pub struct Level4<V, X: ?Sized = ()>(V, PhantomData<fn(&X)>);

/// Starts a method lookup on the type of `value`, with a second type `X` for the levels to look at.
pub fn small_probe<V, X: ?Sized>(value: V) -> Level0<V, X> {
    Level0(Level1(Level2(Level3(Level4(value, PhantomData)))))
}

impl<V: Copy, X: ?Sized> Level4<V, X> {
    pub(super) fn get(&self) -> V {
        self.0
    }
}
