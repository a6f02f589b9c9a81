//! What a thread knows about the innermost code that it is catching.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::{catch_unwind, AssertUnwindSafe};

use super::hook::{self, Record};
use super::panic::Panic;

thread_local! {
    // Without a destructor, this stays usable while other thread-locals are dropped. Nothing
    // leaks, since `withheld` is empty outside every frame.
    static THREAD: ManuallyDrop<Thread> = const {
        ManuallyDrop::new(Thread {
            depth: Cell::new(0),
            stage: Cell::new(Stage::START),
            withheld: Cell::new(None),
        })
    };
}

struct Thread {
    depth: Cell<usize>,
    stage: Cell<Stage>,
    withheld: Cell<Option<Box<Record>>>,
}

/// How far the code has come.
#[derive(Clone, Copy)]
struct Stage {
    open_preconditions: usize,
    in_last_statement: bool,
}

impl Stage {
    const START: Stage = Stage { open_preconditions: 0, in_last_statement: false };
}

/// A closure that is called once, behind `dyn`. A `Box<dyn FnOnce>` would do, but a panic would
/// have to stop to free the box, and each stop or frame on its way makes it markedly slower. For
/// that reason too, `run` holds no local, and the closures around it are inlined.
pub(crate) trait Code<R> {
    fn run(&mut self) -> R;
}

impl<F: FnOnce() -> R, R> Code<R> for Option<F> {
    fn run(&mut self) -> R {
        self.take().unwrap()()
    }
}

/// One piece of code being caught. Async code runs in the same frame at each poll.
pub(crate) struct Frame(Stage);

impl Frame {
    pub(crate) fn new() -> Frame {
        Frame(Stage::START)
    }

    pub(crate) fn run<R>(&mut self, code: &mut dyn Code<R>) -> Result<R, Box<Panic>> {
        let outer = self.enter();
        // The braces below make the closure capture this wrapper, and not only its field.
        let code = AssertUnwindSafe(code);
        let result = catch_unwind(
            #[inline(always)]
            move || { code }.0.run(),
        );
        let record = self.leave(outer);
        match result {
            Ok(value) => {
                if let Some(caught_by_the_code) = record {
                    caught_by_the_code.print();
                }
                Ok(value)
            }
            Err(payload) => {
                let in_precondition = self.0.open_preconditions > 0 && !self.0.in_last_statement;
                Err(Panic::new(payload, record, in_precondition))
            }
        }
    }

    fn enter(&self) -> (Stage, Option<Box<Record>>) {
        hook::install();
        THREAD.with(|thread| {
            let Thread { depth, stage, withheld } = &**thread;
            depth.replace(depth.get() + 1);
            (stage.replace(self.0), withheld.replace(None))
        })
    }

    fn leave(&mut self, outer: (Stage, Option<Box<Record>>)) -> Option<Box<Record>> {
        THREAD.with(|thread| {
            let Thread { depth, stage, withheld } = &**thread;
            depth.replace(depth.get() - 1);
            self.0 = stage.replace(outer.0);
            withheld.replace(outer.1)
        })
    }
}

/// How many frames enclose the running code.
pub(crate) fn depth() -> usize {
    THREAD.with(|thread| thread.depth.get())
}

/// Gives the innermost frame a panic to keep. The one it kept before is printed: either the code
/// caught that one itself, or the process is about to abort.
pub(super) fn withhold(record: Option<Box<Record>>) {
    if let Some(earlier) = THREAD.with(|thread| thread.withheld.replace(record)) {
        earlier.print();
    }
}

/// Marks the start of an assertion that stands before the code's last statement.
pub fn begin_precondition() {
    update(|stage| stage.open_preconditions += 1);
}

/// Marks that the assertion has passed, and hands on its value.
pub fn end_precondition<T>(value: T) -> T {
    update(|stage| stage.open_preconditions = stage.open_preconditions.saturating_sub(1));
    value
}

/// Marks the start of the code's last statement, from which on every panic is a death.
pub fn last_statement() {
    update(|stage| stage.in_last_statement = true);
}

fn update(change: fn(&mut Stage)) {
    THREAD.with(|thread| {
        let mut stage = thread.stage.get();
        change(&mut stage);
        thread.stage.set(stage);
    });
}
