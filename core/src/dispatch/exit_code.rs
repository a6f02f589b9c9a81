//! What `code(..)` holds in an `exits_ok!`: one exit code, or a range of them.
//!
//! ```text
//! code(n.into())   becomes   Status::of(probe(n.into()).default_to_i32())
//! ```

use super::probe::{Level0, Level1};

impl Level0<i32> {
    pub fn default_to_i32(&self) -> i32 {
        self.take()
    }
}

impl<T> Level1<T> {
    pub fn default_to_i32(&self) -> T {
        self.take()
    }
}
