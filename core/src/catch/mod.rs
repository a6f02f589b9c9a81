//! Step one: run the code and catch how it ends.

pub(crate) mod callable;
pub(crate) mod death;
pub(crate) mod escape;
pub(crate) mod facets;
pub(crate) mod frame;
pub(crate) mod hook;
pub(crate) mod panic;
mod place;
pub(crate) mod value;

use std::future::{poll_fn, Future};
use std::pin::pin;
use std::task::Poll;

use frame::Frame;
use panic::Panic;

/// What the code gave, or its panic.
pub struct Caught<R>(pub(crate) Result<R, Box<Panic>>);

/// Runs `code` once.
///
/// This is compiled anew for each assertion, so it erases the closure at once.
pub fn catch<R>(code: impl FnOnce() -> R) -> Caught<R> {
    Caught(Frame::new().run(&mut Some(code)))
}

/// Runs `code` to its end, catching around each poll so that no state outlasts one.
pub async fn catch_async<F: Future>(code: F) -> Caught<F::Output> {
    let mut code = pin!(code);
    let mut frame = Frame::new();
    poll_fn(|context| match frame.run(&mut Some(|| code.as_mut().poll(context))) {
        Ok(poll) => poll.map(|output| Caught(Ok(output))),
        Err(panic) => Poll::Ready(Caught(Err(panic))),
    })
    .await
}

/// Runs user code that is not under test, such as a `Display` impl or a predicate.
pub(crate) fn guarded<R>(work: impl FnOnce() -> R) -> Result<R, Box<Panic>> {
    Frame::new().run(&mut Some(work))
}
