//! The probe for a binding in a guard. It holds a reference, so unlike that of `probe` it needs no
//! box, and a guard allocates nothing.

use std::marker::PhantomData;
use std::ops::Deref;

use super::probe::chain_of_levels;

chain_of_levels!(Level0 Level1 Level2 Level3 Level4);

pub struct Level4<V, X: ?Sized = ()>(V, PhantomData<fn(&X)>);

/// Starts a method lookup on the type of `binding`, with a second type `X` for the levels to look at.
pub fn probe_binding<V, X: ?Sized>(binding: V) -> Level0<V, X> {
    Level0(Level1(Level2(Level3(Level4(binding, PhantomData)))))
}

impl<V: Copy, X: ?Sized> Level4<V, X> {
    pub(super) fn get(&self) -> V {
        self.0
    }
}
