//! The stated limits, and the process around an assertion.

mod panic_hook;
mod sizes;
mod stack;
mod stray_exit;
mod ways_round;
