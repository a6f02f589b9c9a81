//! The death that an assertion caught.

use std::any::type_name;
use std::backtrace::Backtrace;
use std::convert::Infallible;
use std::error::Error;
use std::ops::Deref;
use std::{fmt, panic};

use crate::catch::death::{Death, Sendable};
use crate::catch::hook::fail_test;
use crate::catch::location::Location;
use crate::catch::rendered::{truncated, NOT_FORMATTED};
use crate::catch::view::FAILED_READ;
use crate::matching::finder::{downcast_any, Downcasts, Finder};
use crate::report::Report;

/// How code died: by an `Err`, through a `?`, or by a panic.
///
/// [`throws_ok!`](crate::throws_ok), [`dies_ok!`](crate::dies_ok) and [`eval!`](crate::eval) give
/// one. **It reads as the error**: it derefs to the expected type if one was named, and otherwise
/// to the code's own error. Its own methods come first, so if the error has a `message()` too, write
/// `(*e).message()`. [Porting](crate::porting#where-the-exception-is-not-the-error) lists what differs.
///
/// ```
/// # use test_exception::throws_ok;
/// use std::{io, num::{IntErrorKind, ParseIntError}};
///
/// let error = throws_ok!("256".parse::<u8>(), "too large");
/// assert_eq!(error.kind(), &IntErrorKind::PosOverflow);
///
/// let cause = throws_ok!("".parse::<u8>().map_err(io::Error::other), ParseIntError);
/// assert_eq!(cause.kind(), &IntErrorKind::Empty);
/// ```
///
/// If the code panicked, or another type of error left through a `?`, there is no such error.
/// Reading it then fails the test, also in the code of another assertion, and shows the death.
/// [`error`](Self::error) asks without failing.
///
/// `{}` shows the outermost error's message, even if the exception derefs to a cause. `{:#}` adds the
/// causes, and `{:?}` the error's own `Debug` form too.
///
/// An exception is `Send` if the code's errors are. It is not `Sync`, as a
/// panic's payload is not.
///
/// # Type parameters
///
/// - `E` is the code's own error: that of its `Result`, else that of its last `?`, else
///   [`Infallible`].
/// - `X` is an [`Expected`] if a type was expected.
/// - `H` holds an error of another type that left through a `?`. It is [`Sendable`] or
///   [`Local`](crate::Local).
pub struct Exception<E = Infallible, X = (), H = Sendable> {
    caught: Box<(Death<E, H>, String)>,
    expected: X,
}

/// The second parameter of an [`Exception`] from `throws_ok!(code, T)`, where the code's own error
/// type is `E`.
///
/// ```
/// use std::{io, num::ParseIntError};
/// use test_exception::{throws_ok, Exception, Expected};
///
/// fn refused(text: &str) -> Exception<ParseIntError, Expected<ParseIntError>> {
///     throws_ok!(text.parse::<u8>(), ParseIntError)
/// }
///
/// fn wrapped(text: &str) -> Exception<io::Error, Expected<ParseIntError, io::Error>> {
///     throws_ok!(text.parse::<u8>().map_err(io::Error::other), ParseIntError)
/// }
///
/// assert_eq!(refused("x").kind(), wrapped("x").kind());
/// ```
pub struct Expected<T: ?Sized, E = T>(pub(super) Finder<E, T>);

impl<E, H> Exception<E, (), H> {
    pub(super) fn new(death: Death<E, H>, message: String) -> Self {
        Exception { caught: Box::new((death, message)), expected: () }
    }
}

impl<E, X, H> Exception<E, X, H> {
    pub(super) fn with<Other>(self, expected: Other) -> Exception<E, Other, H> {
        Exception { caught: self.caught, expected }
    }

    pub(super) fn into_death(self) -> (Death<E, H>, X) {
        (self.caught.0, self.expected)
    }

    fn death(&self) -> &Death<E, H> {
        &self.caught.0
    }

    /// The error's `Display`, else its `Debug`, else its type name; or the panic's text.
    ///
    /// For a panic whose payload is not text, this is `Box<dyn Any>`.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// assert_eq!(dies_ok!(panic!("out of {}", "cheese")).message(), "out of cheese");
    /// ```
    pub fn message(&self) -> &str {
        &self.caught.1
    }

    /// Whether the code panicked.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// assert!(!dies_ok!("x".parse::<u8>()).is_panic());
    /// assert!(dies_ok!("x".parse::<u8>().unwrap()).is_panic());
    /// ```
    pub fn is_panic(&self) -> bool {
        self.death().panic().is_some()
    }

    /// The `Err` that the code gave. `None` after a panic, or after a `?` whose error is not an `E`.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// assert_eq!(dies_ok!([1, 3].binary_search(&2)).error(), Some(&1));
    /// ```
    pub fn error(&self) -> Option<&E> {
        self.death().error()
    }

    /// Like [`error`](Self::error), by value.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// let error = dies_ok!(String::from_utf8(vec![0xff])).into_error().unwrap();
    /// assert_eq!(error.into_bytes(), [0xff]);
    /// ```
    pub fn into_error(self) -> Option<E> {
        match self.caught.0 {
            Death::Error(error, ..) => Some(error),
            _ => None,
        }
    }

    /// The error, the panic's payload or the outermost cause that has the type `T`.
    ///
    /// Rust can downcast a cause only to an [`Error`] type. To reach a payload of any other type,
    /// expect it, as in `*throws_ok!(code, type u32)`.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// use std::{io, num::ParseIntError};
    ///
    /// let exception = dies_ok!("x".parse::<u8>().map_err(io::Error::other));
    /// assert!(exception.downcast_ref::<io::Error>().is_some());
    /// assert!(exception.downcast_ref::<ParseIntError>().is_some());
    /// ```
    pub fn downcast_ref<T: Error + 'static>(&self) -> Option<&T>
    where
        E: 'static,
    {
        let finder = Finder::<E, T> {
            own_error: |error| downcast_any(error),
            downcasts: Downcasts::OF_ERROR,
        };
        finder.first(self.error(), self.death().view())
    }

    /// The error's causes, outermost first, without the error itself, and at most 1,000.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// let exception = dies_ok!("x".parse::<u8>().map_err(std::io::Error::other));
    /// let causes: Vec<String> = exception.causes().map(|cause| cause.to_string()).collect();
    /// assert_eq!(causes, ["invalid digit found in string"]);
    /// ```
    pub fn causes(&self) -> impl Iterator<Item = &(dyn Error + 'static)> {
        self.death().view().causes()
    }

    /// Where the code panicked.
    ///
    /// `None` for an `Err`, for a panic from another thread or `resume_unwind`, and once another panic hook has replaced ours.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// let (exception, line) = (dies_ok!(panic!()), line!());
    /// assert_eq!(exception.location().unwrap().line(), line);
    /// ```
    pub fn location(&self) -> Option<&Location> {
        self.death().panic()?.location()
    }

    /// The panic's backtrace, if `RUST_BACKTRACE` asks for one. Its symbols are resolved when shown.
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// let wanted = std::env::var("RUST_BACKTRACE").is_ok_and(|value| value != "0");
    /// assert_eq!(dies_ok!(panic!()).backtrace().is_some(), wanted);
    /// ```
    pub fn backtrace(&self) -> Option<&Backtrace> {
        self.death().panic()?.backtrace()
    }

    /// Panics again: with the original payload after a panic, and with the message after an `Err`.
    ///
    /// ```
    /// # use test_exception::{dies_ok, throws_ok};
    /// let exception = dies_ok!(std::panic::panic_any(7_u32));
    /// assert_eq!(*throws_ok!(exception.resume(), type u32), 7);
    /// ```
    #[track_caller]
    pub fn resume(self) -> ! {
        match *self.caught {
            (Death::Panic(panic), _) => panic.resume(),
            (death, message) => {
                drop(death);
                panic::panic_any(message)
            }
        }
    }
}

impl<E, H> Deref for Exception<E, (), H> {
    type Target = E;

    #[track_caller]
    fn deref(&self) -> &E {
        let Some(error) = self.error() else {
            let report = Report::no_own_error(type_name::<E>(), self.death().view());
            fail_test(report.render_under(FAILED_READ, None))
        };
        error
    }
}

impl<E, T: ?Sized, H> Deref for Exception<E, Expected<T, E>, H> {
    type Target = T;

    fn deref(&self) -> &T {
        let found = self.expected.0.first(self.error(), self.death().view());
        found.expect("the error's causes have changed since the assertion matched one")
    }
}

impl<E, X, H> fmt::Display for Exception<E, X, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return f.pad(&self.death().view().with_causes(self.message()));
        }
        f.pad(self.message())
    }
}

impl<E, X, H> fmt::Debug for Exception<E, X, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_pretty = f.alternate();
        let mut fields = f.debug_struct("Exception");
        fields.field(if self.is_panic() { "panic" } else { "error" }, &self.message());
        if let Some(location) = self.location() {
            fields.field("at", &format_args!("{location}"));
        }
        let causes: Vec<String> = self.causes().map(ToString::to_string).collect();
        if !causes.is_empty() {
            fields.field("causes", &causes);
        }
        let view = self.death().view();
        if let Some(own) = view.outer_debug.or(view.debug()) {
            // An error's own form may hold each of its causes, deeper than the stack allows.
            let (text, is_cut) = if is_pretty {
                truncated(&format_args!("{own:#?}"), usize::MAX)
            } else {
                truncated(&format_args!("{own:?}"), usize::MAX)
            };
            fields
                .field("debug", &format_args!("{text}{}", if is_cut { NOT_FORMATTED } else { "" }));
        }
        fields.finish()
    }
}

impl<E, X, H> Error for Exception<E, X, H> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.causes().next()
    }
}
