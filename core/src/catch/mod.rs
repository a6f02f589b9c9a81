//! Step one: run the code and catch how it ends.

pub(crate) mod death;
pub(crate) mod exit_guard;
pub(crate) mod hook;
pub(crate) mod location;
pub(crate) mod panic;
pub(crate) mod record;
pub(crate) mod rendered;
pub(crate) mod scope;
pub(crate) mod set_up;
pub(crate) mod view;

use std::future::Future;
use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll};

use panic::{run_in_assertion_scope, CaughtPanic};
use scope::{Catcher, Scope};

// A generic function is compiled again for each closure or future, and so for each assertion. That
// is most of what an assertion costs to build, so the code becomes a `dyn` as early as it can.

impl Catcher {
    /// Runs `code` once. It is borrowed and not boxed, because the test may have arranged for the next
    /// allocation to fail.
    pub fn catch<R: FromPanic>(self, code: &mut dyn CallOnce<R>) -> R {
        run_in_assertion_scope(Scope::new(self), || code.call_once())
            .0
            .unwrap_or_else(R::from_panic)
    }

    /// Runs `code` to its end. Each poll is caught by itself, so the thread is outside the scope while
    /// the future waits.
    pub fn catch_async<F: Future>(self, code: F) -> Catching<F> {
        Catching(Box::pin(code), Some(Scope::new(self)))
    }
}

/// For most assertions. Naming the catcher would make each slower to compile.
pub fn catch<R: FromPanic>(code: &mut dyn CallOnce<R>) -> R {
    Catcher::Assertion.catch(code)
}

/// What the code gives if it panics. The compiler would have many more impls of `From` to rule out.
pub trait FromPanic {
    fn from_panic(panic: Box<CaughtPanic>) -> Self;
}

/// `FnOnce` behind a `&mut`.
pub trait CallOnce<R> {
    fn call_once(&mut self) -> R;
}

/// The closure of an assertion, until it is called. The bound makes the compiler infer `FnOnce` for
/// it, which may return a borrow.
pub enum Closure<F: FnOnce() -> R, R> {
    Ready(F),
    Called,
}

/// A closure of more bytes than this has captured something that might overflow the stack.
const LARGE: usize = 1024;

impl<F: FnOnce() -> R, R> CallOnce<R> for Closure<F, R> {
    fn call_once(&mut self) -> R {
        // A debug build gives each move a slot on the stack, and `take` frees its slots before the
        // code runs. Calling it for every closure would make an assertion slower to compile.
        if const { size_of::<F>() > LARGE } {
            return self.take()();
        }
        match mem::replace(self, Closure::Called) {
            Closure::Ready(code) => code(),
            Closure::Called => called_twice(),
        }
    }
}

impl<F: FnOnce() -> R, R> Closure<F, R> {
    fn take(&mut self) -> F {
        match mem::replace(self, Closure::Called) {
            Closure::Ready(code) => code,
            Closure::Called => called_twice(),
        }
    }
}

/// Calls a closure as `FnOnce`. Called directly it might be inferred as `FnMut`, and could then not
/// return a borrow.
pub fn call<R>(closure: impl FnOnce() -> R) -> R {
    closure()
}

fn called_twice() -> ! {
    unreachable!("the code is called once")
}

/// The future of `catch_async`. It keeps the code's type, so that it is `Send` if the code is. The
/// box lets an `async fn` call itself in an assertion.
pub struct Catching<F>(Pin<Box<F>>, Option<Scope>);

impl<F: Future<Output: FromPanic>> Future for Catching<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        let Catching(code, scope) = self.get_mut();
        poll_in(scope, code.as_mut(), context)
    }
}

fn poll_in<R: FromPanic>(
    scope: &mut Option<Scope>,
    code: Pin<&mut (dyn Future<Output = R> + '_)>,
    context: &mut Context<'_>,
) -> Poll<R> {
    let entered = scope.take().expect("each poll returns the scope");
    let (result, left) = run_in_assertion_scope(entered, || code.poll(context));
    *scope = Some(left);
    result.unwrap_or_else(|panic| Poll::Ready(R::from_panic(panic)))
}
