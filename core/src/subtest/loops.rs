//! Ending a loop that only a failed assertion would have ended.
//!
//! ```text
//! while !is_ready() { assert!(start.elapsed() < LIMIT); }
//! ```

use super::Subtest;

/// The block ends once this many turns of such a loop have had a failure.
const MAX_FAILED_TURNS: usize = 100;

/// One run of a `loop`, a `while` or a `for` over `n..`.
pub struct Turns {
    /// How many tests had failed when the latest turn began.
    failed_tests: Option<usize>,
    failed_turns: usize,
}

pub const NO_TURNS: Turns = Turns { failed_tests: None, failed_turns: 0 };

impl Subtest {
    #[track_caller]
    pub fn next_turn(&self, turns: &mut Turns) {
        let failed_tests = self.tally.lock().failed;
        let before = turns.failed_tests.replace(failed_tests);
        turns.failed_turns += usize::from(before.is_some_and(|before| before < failed_tests));
        if turns.failed_turns == MAX_FAILED_TURNS {
            let problem =
                format!("a loop has failed in {MAX_FAILED_TURNS} turns, and might never end");
            self.tally.lock().problem = Some(problem);
            self.stop();
        }
    }
}
