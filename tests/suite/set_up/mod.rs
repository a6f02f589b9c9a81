//! Only the last step of the code may die.

/// Checks that each piece of code fails for its set-up, whatever is expected of it.
macro_rules! set_up_dies {
    ($($code:expr;)*) => {$(
        fails!(dies_ok!($code), "the set-up died");
        fails!(throws_ok!($code, !"unused"), "the set-up died");
    )*};
}

mod as_in_plain_rust;
mod in_eval;
mod operands;
mod statements;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("overdrawn")]
struct Overdrawn;

/// It has a bug, and refuses 5 too.
fn withdraw(amount: u16) -> Result<u16, Overdrawn> {
    if amount < 5 {
        Ok(amount)
    } else {
        Err(Overdrawn)
    }
}
