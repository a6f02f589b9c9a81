//! The public macros. Each hands `$crate` and its tokens to the procedural macro of its name.

/// Defines a macro that accepts any tokens, and that rustdoc shows with the given signatures.
/// A macro cannot write a `$` of its own, so it is passed one.
macro_rules! public {
    ($dollar:tt $($(#[$doc:meta])* macro $name:ident { $($signature:tt;)+ })+) => {$(
        #[cfg(doc)]
        $(#[$doc])*
        #[macro_export]
        macro_rules! $name {
            $($signature => { ... };)+
        }

        #[cfg(not(doc))]
        $(#[$doc])*
        #[macro_export]
        macro_rules! $name {
            ($dollar($dollar tokens:tt)*) => {
                $crate::__private::$name!($crate $dollar($dollar tokens)*)
            };
        }
    )+};
}

public! { $
    /// Asserts that the code dies as expected, and evaluates to the [`Exception`](crate::Exception).
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// use std::{fs, io, num::ParseIntError};
    ///
    /// throws_ok!("x".parse::<u8>(), "invalid digit");
    /// throws_ok!("".parse::<u8>(), ParseIntError, "an empty field is refused");
    /// throws_ok!(fs::read("no/such/file"), io::ErrorKind::NotFound);
    /// throws_ok!([1, 2, 3][9], panic("out of bounds"));
    /// ```
    ///
    /// # Expectations
    ///
    /// | Form | Matches when |
    /// |---|---|
    /// | `"text"`, or a `&str` or `String` | the message, or a cause's, contains it literally |
    /// | `regex(r"..")`, `regex(text)`, or a `Regex` | the regex finds a match there; a literal is checked at compile time |
    /// | `eq(value)` | text equals the whole message, alone or joined to its causes, or the `{:#}` form; any other value, bare or in an `Err`, equals the error or payload, or a cause if the error has another type |
    /// | a type: `ParseIntError` | the error, a cause or the payload has that type; the exception then derefs to it |
    /// | `type u32`, `type T::Err` | the same, for a type whose name does not look like one |
    /// | a pattern: `E::A \| E::B(_)`, `Status(n) if n >= 500` | the error, a cause or the payload fits it; an outer `Err(..)` is accepted |
    /// | `Err("text")` | the code gave an `Err` whose whole message is that text |
    /// | `None` | a `?` in the code met a `None` |
    /// | `io::ErrorKind::NotFound`, `eq(kind)` | the error or a cause is an `io::Error` of that kind |
    /// | `\|e\| e.is_eof()` | it is true of the error |
    /// | `\|e: &io::Error\| ..`, `\|text: &str\| ..` | it is true of an error, cause or payload of that type |
    /// | `err(expectation)`, `err(..)` | as above, or for any `Err`, and the code did not panic |
    /// | `panic(expectation)`, `panic(..)` | as above, or for any panic, and the code panicked |
    /// | `!"text"`, `!variable`, `!regex(..)` | the code dies in the right way, and that text would not match, in any cause |
    /// | `first && second` | each part would match alone |
    ///
    /// Names decide the form. A path that ends in `Enum::Variant`, or in a capitalised name with
    /// `(..)` or `{..}`, is a pattern. Any other path that ends in a capitalised name is a type.
    /// `lower_case`, `UPPER_CASE` and calls are values. A name with a single letter counts as
    /// capitalised (`E`, `E404`), and so does upper case after a type's name (`Error::EOF`); for a
    /// value, write `&E404` or `&Type::TEXT`. In a script without letter case, a pattern needs a `_`,
    /// a `..`, a guard or an `Err(..)` around it.
    ///
    /// A binding compares nothing, so the guard must use it, unless it starts with `_` as in
    /// `Status(_code)`. It is a reference, and reads as its value where it is compared, tested, cast
    /// or passed, so `key == wanted` works as in `matches!`. If a guard or a predicate is false, the report
    /// names the part of its `&&` that is, and shows both sides if that is a comparison.
    ///
    /// A guard is no expression, so a macro that wraps this one must pass it on as `$($tokens:tt)+`.
    ///
    /// # Several expectations
    ///
    /// The code runs once, and the parts are tried in order. Each may match the error or any cause, so
    /// two parts may match different ones. A guard or a closure runs to the end, so it comes last. One
    /// part may be a type, and the exception then derefs to it.
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// use std::num::{IntErrorKind, ParseIntError};
    ///
    /// let pin = "12x4";
    /// let error = throws_ok!(pin.parse::<u16>(), ParseIntError && "invalid digit" && !pin);
    /// assert_eq!(*error.kind(), IntErrorKind::InvalidDigit);
    /// throws_ok!(pin.parse::<u16>().unwrap(), panic("unwrap" && "InvalidDigit"));
    /// ```
    ///
    /// # A `Result` promises an `Err`
    ///
    /// Code whose value is a `Result`, or that ends in a `?` on every path, must die by an `Err`. A
    /// panic fails the assertion, since a stray `unwrap` quotes the error and would otherwise match.
    ///
    /// ```should_panic
    /// # use test_exception::throws_ok;
    /// fn port(text: &str) -> Result<u16, String> {
    ///     Ok(text.parse().unwrap()) // This should have been returned.
    /// }
    ///
    /// throws_ok!(port("x"), "InvalidDigit"); // Fails, although the panic has this text.
    /// ```
    ///
    /// If the panic is intended, expect `panic(..)`. Code of any other type can only panic, and
    /// needs no such word.
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// # fn port(text: &str) -> Result<u16, String> { Ok(text.parse().unwrap()) }
    /// throws_ok!(port("x"), panic("InvalidDigit"));
    /// throws_ok!(port("x").is_ok(), "InvalidDigit");
    /// ```
    ///
    /// In the same way, a joined thread's panic or a `None` that leaves through a `?` does not
    /// count as the `Err` of that `Result`.
    macro throws_ok {
        ($code:expr, $expectation:expr $(, $($description:tt)+)?);
        ($code:expr, $pattern:pat $(if $guard:expr)? $(, $($description:tt)+)?);
    }

    /// Asserts that the code dies, in any way, and evaluates to the [`Exception`](crate::Exception).
    ///
    /// Text after the code is a description. To check the message, or to accept only an `Err`, use
    /// [`throws_ok!`].
    ///
    /// ```
    /// # use test_exception::dies_ok;
    /// dies_ok!("x".parse::<u8>());
    /// let exception = dies_ok!(1 / 0, "division by zero is caught");
    /// assert!(exception.is_panic());
    /// ```
    macro dies_ok {
        ($code:expr $(,)?);
        ($code:expr, $($description:tt)+);
    }

    /// Asserts that the code lives, and evaluates to its value, out of the `Ok` if it is a `Result`.
    ///
    /// It does not judge the value. Discarding a comparison or an `Option<Result>` gives a warning.
    ///
    /// ```
    /// # use test_exception::lives_ok;
    /// let port: u16 = lives_ok!("8080".parse());
    /// let next = lives_ok!(port.checked_add(1)?, "there is a port after {port}");
    /// assert_eq!(next, 8081);
    /// ```
    macro lives_ok {
        ($code:expr $(,)?);
        ($code:expr, $($description:tt)+);
    }

    /// Asserts that a check lives and gives `()` or `true`, bare or in an `Ok`.
    ///
    /// With a closure after it, the code must live first, and the closure checks its value. A
    /// report tells a death from a failed check, names the false part of an `&&`, and shows both sides
    /// of a comparison. The start of the closure's value is formatted with `Debug` before that is moved
    /// into the check, so that a failure can show it.
    ///
    /// ```
    /// # use test_exception::lives_and;
    /// lives_and!(assert_eq!("42".parse::<u8>()?, 42));
    /// lives_and!("42".parse::<u8>()? > 40, "the answer is large");
    /// lives_and!("42".parse::<u8>(), |answer| answer % 2 == 0);
    /// ```
    macro lives_and {
        ($check:expr $(, $($description:tt)+)?);
        ($code:expr, |$value:pat_param| $check:expr $(, $($description:tt)+)?);
    }

    /// Runs the code, and evaluates to `Ok` with its value or `Err` with an
    /// [`Exception`](crate::Exception). With `match`, this is try and catch.
    ///
    /// It fails the test in three cases: a precondition in the code fails; the error's `Display`, `Debug`
    /// or `source` panics when it is read; or the code derefs an earlier exception that holds no such
    /// error. As in any assertion, an `exit` in the code ends the run.
    ///
    /// ```
    /// # use test_exception::eval;
    /// let items = [10, 20];
    /// let pick = |index: &str| match eval!(items[index.parse::<usize>()?]) {
    ///     Ok(item) => item.to_string(),
    ///     Err(exception) if exception.is_panic() => "no such item".to_owned(),
    ///     Err(exception) => exception.to_string(),
    /// };
    /// assert_eq!(pick("1"), "20");
    /// assert_eq!(pick("2"), "no such item");
    /// assert_eq!(pick("x"), "invalid digit found in string");
    /// ```
    macro eval {
        ($code:expr $(,)?);
    }

    /// Runs a block whose assertions record a failure and go on, and prints the results as TAP.
    ///
    /// At the end it panics once, with every failure's report, if anything failed, if the count
    /// differs from `tests = N`, or if nothing ran.
    ///
    /// ```
    /// # use test_exception::{subtest, throws_ok};
    /// subtest!("bad bytes", tests = 4, {
    ///     for (text, why) in [("", "empty"), ("x", "invalid digit"), ("256", "too large")] {
    ///         throws_ok!(text.parse::<u8>(), why, "refuses {text:?}");
    ///     }
    ///     if cfg!(unix) { assert_eq!(std::path::MAIN_SEPARATOR, '/') } else { skip!("needs Unix") }
    /// });
    /// ```
    ///
    /// ```text
    /// # Subtest: bad bytes
    /// 1..4
    /// ok 1 - refuses ""
    /// ok 2 - refuses "x"
    /// ok 3 - refuses "256"
    /// ok 4 - assert_eq!(std::path::MAIN_SEPARATOR, '/')
    /// ```
    ///
    /// | In the block | Counts as | On failure |
    /// |---|---|---|
    /// | an assertion of this crate, `assert!`, `assert_eq!` or `assert_ne!`, as a statement | one test | the block goes on |
    /// | one whose value is used: `let v = lives_ok!(..)` | one test | the block ends |
    /// | one inside another: `assert_eq!(lives_ok!(..), 1)` | part of the outer test; to count it too, bind its value first | the outer test fails |
    /// | assert2's `assert!(let Ok(v) = ..)`, if the pattern binds a name or the message calls anything | one test | the block ends |
    /// | any other assertion, such as `assert_matches!` | one test if the block has no other kind, and else none | the block ends |
    /// | a nested `subtest!`, also in a called function | one test, indented | the block goes on |
    /// | [`skip!`](crate::skip) | skipped tests | |
    /// | any other panic, or an `Err` at a `?` | a failure | the block ends |
    ///
    /// A `loop`, a `while` or a `for` over `n..` may have no other way out than a failure, so it ends
    /// the block once 100 of its turns have had one. Any other `for` runs to its end.
    ///
    /// `return` ends the block, and `.await` works in it. Assertions are recognised by name, in
    /// the block's own loops and branches. Those in a closure, an async block, a called function,
    /// the body of a macro, an arm of `select!` or a value of a `json!` object are not counted, and their
    /// failure is a panic like any other. So is that of one which you pass to an unknown macro, though
    /// it is counted if it passes.
    ///
    /// Every test's description is shown, so here it is formatted, and moves what it moves, even when
    /// the assertion passes. Only the message of an `assert!(let ..)` that calls anything waits for a failure.
    macro subtest {
        ($name:expr, $block:block $(,)?);
        ($name:expr, tests = $count:expr, $block:block $(,)?);
    }

    /// Asserts that the code ends the process: by `exit`, an abort, a stack overflow or a signal.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// fn run(flag: &str) {
    ///     eprintln!("unknown flag {flag}");
    ///     std::process::exit(2);
    /// }
    ///
    /// exits_ok!(run("--bad"), code(2), stderr("unknown flag"), "usage errors exit with 2");
    /// exits_ok!(std::process::abort(), abort);
    /// ```
    ///
    /// | Clause | Meaning |
    /// |---|---|
    /// | `code(n)`, `signal(n)` or `abort` | How the process must end. Give exactly one. A stack overflow and a double panic are aborts. |
    /// | `stderr("text")`, `stderr(regex(..))`, `stderr(eq(..))` | What the code must write to stderr. As in any message, a match that lies wholly inside a [trace](crate#the-error) does not count. |
    /// | `stdout(..)` | The same, for stdout. |
    /// | `timeout(duration)` | When the child is killed, with whatever it has started, counted from its start. The default is 60 s. |
    ///
    /// # The test runs again
    ///
    /// The code runs only in a child process, which runs this one test again from its start.
    /// **The test's earlier lines run a second time**, except for earlier `exits_ok!` calls, and
    /// must lead to the same call: loop over a `Vec`, not a `HashMap`. On the main thread, as in
    /// `main` or a doctest, the whole program runs again with the same arguments. On any other
    /// thread the test cannot be found again, and the assertion fails.
    ///
    /// So the child has values of its own:
    ///
    /// - **A temporary directory** with a random name is another one there. A check of it after the
    ///   macro sees the parent's, which the code never touched. Use a fixed path, as below, or
    ///   pass it in an environment variable: the child inherits those that the test has set. Set it
    ///   only if it is unset, since the child runs that line too.
    /// - **Random inputs** are drawn again, so a counterexample names a value that the child never
    ///   had. Fix the seed, or use a table.
    /// - **A core dump** is written for an abort or a signal, if the system is set to write them.
    ///   `ulimit -c 0` turns that off.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// use std::{env, fs, path::Path, process};
    ///
    /// fn run(log: &Path) {
    ///     fs::write(log, "gave up").unwrap();
    ///     process::exit(2);
    /// }
    ///
    /// let log = env::current_exe().unwrap().with_extension("log");
    /// fs::write(&log, "").unwrap();
    ///
    /// exits_ok!(run(&log), code(2));
    /// assert_eq!(fs::read_to_string(&log).unwrap(), "gave up");
    /// ```
    ///
    /// The child has no stdin. A process that the code has started may write expected text for 2 s after
    /// the child's end, and is then killed. See also the [limits](crate::limits#exits_ok), and what differs between
    /// [platforms](crate::limits#platforms).
    macro exits_ok {
        ($code:expr, $status:expr $(, stdout($out:expr))* $(, stderr($err:expr))* $(, timeout($limit:expr))? $(, $($description:tt)+)?);
    }

    /// Counts one test of a [`subtest!`] as skipped, or `count` tests. It needs no import.
    ///
    /// It does not leave the block, so put it in the branch where the tests do not run.
    ///
    /// ```
    /// # use test_exception::{dies_ok, subtest};
    /// subtest!("overflow", tests = 2, {
    ///     if cfg!(debug_assertions) {
    ///         dies_ok!(u8::MAX + 1);
    ///         dies_ok!(u8::MIN - 1);
    ///     } else {
    ///         skip!("overflow wraps in this build", 2);
    ///     }
    /// });
    /// ```
    macro skip {
        ($reason:expr $(, $count:expr)? $(,)?);
    }
}
