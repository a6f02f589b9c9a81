//! Step one: run the code and catch how it ends.

pub(crate) mod callable;
pub(crate) mod death;
pub(crate) mod escape;
pub(crate) mod facets;
pub(crate) mod frame;
pub(crate) mod hook;
pub(crate) mod location;
pub(crate) mod panic;
mod place;
pub(crate) mod record;
pub(crate) mod value;

use std::future::{poll_fn, Future};
use std::pin::pin;
use std::task::Poll;

use frame::{Catcher, Frame};
pub(crate) use panic::guarded;
use panic::{run, Panic};

/// What the code gave, or its panic.
pub struct Caught<R>(pub(crate) Result<R, Box<Panic>>);

impl Catcher {
    /// Runs `code` once.
    pub fn catch<R>(self, code: impl FnOnce() -> R) -> Caught<R> {
        Caught(run(Frame::new(self), code).0)
    }

    /// Runs `code` to its end, catching around each poll so that no state outlasts one.
    pub async fn catch_async<F: Future>(self, code: F) -> Caught<F::Output> {
        let mut code = pin!(code);
        let mut frame = Some(Frame::new(self));
        poll_fn(|context| {
            let (result, left) =
                run(frame.take().expect("a frame"), || code.as_mut().poll(context));
            frame = Some(left);
            match result {
                Ok(poll) => poll.map(|output| Caught(Ok(output))),
                Err(panic) => Poll::Ready(Caught(Err(panic))),
            }
        })
        .await
    }
}
