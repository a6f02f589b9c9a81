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
    /// If a pattern has [an arm](crate#the-fields-of-a-variant), it evaluates to that instead.
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// assert_eq!(throws_ok!([1, 3].binary_search(&2), Err(index) => *index), 1);
    /// ```
    ///
    /// The manual shows how to test for [an error](crate#testing-for-an-error) and for
    /// [a panic](crate#testing-for-a-panic), and has a [table of the expectations](crate#the-expectations-at-a-glance).
    ///
    /// # A type, a pattern or text?
    ///
    /// Rust's naming conventions decide. `Enum::Variant`, `Name(..)` and `Name { .. }` are patterns, and any
    /// other capitalised name is a type. A variable, an `UPPER_CASE` constant or a call must give text.
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// #[derive(Debug)]
    /// struct Status(u16);
    ///
    /// const NOT_FOUND: &str = "404";
    /// let get = || Err::<(), _>(Status(404));
    ///
    /// throws_ok!(get(), Status(404)); // A pattern.
    /// throws_ok!(get(), Status); // A type.
    /// throws_ok!(get(), NOT_FOUND); // Text.
    /// ```
    ///
    /// Limits has the [names that do not fit](crate::limits#a-name-that-is-read-wrongly).
    ///
    /// # One type among several parts
    ///
    /// Only one part of an `&&` may be a type, since the exception derefs to it. Ask for a second type in
    /// a predicate.
    ///
    /// ```
    /// # use test_exception::throws_ok;
    /// use std::{io, num::ParseIntError};
    ///
    /// let read = || "x".parse::<u8>().map_err(io::Error::other);
    /// throws_ok!(read(), ParseIntError && |_: &io::Error| true);
    /// ```
    macro throws_ok {
        ($code:expr, $expectation:expr $(, $($description:tt)+)?);
        ($code:expr, $pattern:pat $(if $guard:expr)? $(=> $arm:expr)? $(, $($description:tt)+)?);
    }

    /// Asserts that the code's [last step](crate#only-the-last-step-may-die) dies, in any way, and evaluates to the
    /// [`Exception`](crate::Exception).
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
    /// ```
    /// # use test_exception::lives_ok;
    /// let port: u16 = lives_ok!("8080".parse());
    /// let next = lives_ok!(port.checked_add(1)?, "there is a port after {port}");
    /// assert_eq!(next, 8081);
    /// ```
    ///
    /// It fails too if that value holds an `Err`: directly, or in a `Some`, a `Poll::Ready` or a pointer. To accept
    /// such an `Err`, look at the value with [`lives_and!`](crate::lives_and).
    ///
    /// ```
    /// # use test_exception::lives_and;
    /// let mut rows = ["x"].into_iter().map(str::parse::<u8>);
    /// lives_and!(rows.next(), |row| matches!(row, Some(Err(_))));
    /// ```
    ///
    /// A condition does not compile here. That is a `bool` from a comparison, `&&`, `||`, `!`, `matches!`,
    /// `is_ok`, `is_err`, `is_some` or `is_none`. Any other `bool` is a value.
    ///
    /// ```compile_fail
    /// # use test_exception::lives_ok;
    /// lives_ok!("1".parse::<u8>()? == 2); // This needs `lives_and!`.
    /// ```
    macro lives_ok {
        ($code:expr $(,)?);
        ($code:expr, $($description:tt)+);
    }

    /// Asserts that the code lives, and that a check holds.
    ///
    /// A check gives `true` or `()`, bare or in an `Ok`. The report tells a death from a failed check.
    ///
    /// ```
    /// # use test_exception::lives_and;
    /// lives_and!("42".parse::<u8>()? > 40, "the answer is large");
    /// lives_and!(assert_eq!("42".parse::<u8>()?, 42));
    /// ```
    ///
    /// With a closure after the code, the code must live first, and the closure checks its value. The value
    /// is formatted with `Debug` before the closure takes it, so that a failure can show it.
    ///
    /// ```
    /// # use test_exception::lives_and;
    /// lives_and!("42".parse::<u8>(), |answer| answer % 2 == 0);
    /// ```
    macro lives_and {
        ($check:expr $(, $($description:tt)+)?);
        ($code:expr, |$value:pat_param| $check:expr $(, $($description:tt)+)?);
    }

    /// Runs the code, and evaluates to `Ok` with its value or `Err` with an
    /// [`Exception`](crate::Exception). With `match`, this is try and catch.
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
    ///
    /// It catches a death in any statement. An assertion before its last step still fails the test.
    ///
    /// ```should_panic
    /// # use test_exception::eval;
    /// let _ = eval!({
    ///     assert_eq!(1 + 1, 3); // Fails the test.
    ///     "x".parse::<u8>()
    /// });
    /// ```
    ///
    /// It fails too if the error's `Display`, `Debug` or `source` panics, or if the code derefs an earlier
    /// exception that holds no error. An `exit` in the code ends the run.
    macro eval {
        ($code:expr $(,)?);
    }

    /// Runs a block in which a failed assertion is recorded, and the block goes on.
    ///
    /// At its end the block panics once, with the report of every failure.
    ///
    /// ```should_panic
    /// # use test_exception::{subtest, throws_ok};
    /// // Fails, and reports both "7" and "8".
    /// subtest!("bad bytes", {
    ///     for input in ["7", "x", "8"] {
    ///         throws_ok!(input.parse::<u8>(), err(..), "refuses {input:?}");
    ///     }
    /// });
    /// ```
    ///
    /// It also prints each result in the Test Anything Protocol (TAP), under the test's description.
    ///
    /// ```text
    /// # Subtest: bad bytes
    /// not ok 1 - refuses "7"
    /// ok 2 - refuses "x"
    /// not ok 3 - refuses "8"
    /// 1..3
    /// ```
    ///
    /// # Making sure that the tests ran
    ///
    /// A block that runs no test fails. Give a plan, `tests = N`, to demand an exact number.
    ///
    /// ```should_panic
    /// # use test_exception::{subtest, throws_ok};
    /// // Fails: only one of the two planned tests has run.
    /// subtest!("bad bytes", tests = 2, {
    ///     throws_ok!("x".parse::<u8>(), err(..));
    /// });
    /// ```
    ///
    /// [`skip!`](crate::skip) counts tests that do not run.
    ///
    /// # What counts as a test
    ///
    /// Each assertion in the block is one test, each time that it runs. That is one of this crate, or any macro
    /// [with a name like `assert_eq!`](crate::limits#macros-that-are-known-by-name).
    ///
    /// ```
    /// # use test_exception::{lives_ok, subtest};
    /// subtest!("bytes", tests = 3, {
    ///     let n = lives_ok!("2".parse::<u8>());
    ///     for i in 0..n {
    ///         assert!(i < 2);
    ///     }
    /// });
    /// ```
    ///
    /// An assertion inside another is part of the outer test. To count both, bind the inner value first.
    ///
    /// ```
    /// # use test_exception::{lives_ok, subtest};
    /// subtest!("nested", tests = 1, {
    ///     assert_eq!(lives_ok!("1".parse::<u8>()), 1);
    /// });
    /// ```
    ///
    /// An assertion of this crate also counts in a function, a closure or a macro that the block runs, on its own
    /// thread or task.
    ///
    /// ```
    /// # use test_exception::{subtest, throws_ok};
    /// fn refuses(input: &str) {
    ///     throws_ok!(input.parse::<u8>(), err(..));
    /// }
    ///
    /// subtest!("rows", tests = 2, {
    ///     ["", "x"].into_iter().for_each(refuses);
    /// });
    /// ```
    ///
    /// A nested `subtest!` is one test, also in a called function. Its TAP is indented.
    ///
    /// ```
    /// # use test_exception::subtest;
    /// fn check_pair(a: u8, b: u8) {
    ///     subtest!("pair", {
    ///         assert!(a < b);
    ///         assert_ne!(a, 0);
    ///     });
    /// }
    ///
    /// subtest!("pairs", tests = 1, { check_pair(1, 2) });
    /// ```
    ///
    /// # What ends the block
    ///
    /// The block cannot go on without a value. So an assertion whose value is used ends the block if it fails.
    ///
    /// ```should_panic
    /// # use test_exception::{lives_ok, subtest};
    /// subtest!("bytes", {
    ///     let n = lives_ok!("x".parse::<u8>()); // Fails, and ends the block.
    ///     assert_eq!(n, 1);
    /// });
    /// ```
    ///
    /// Only this crate's assertions and `assert!`, `assert_eq!` and `assert_ne!` can go on after a failure, and only
    /// in the block itself. To go on after a function fails, put `lives_ok!` around the call.
    ///
    /// ```should_panic
    /// # use test_exception::{lives_ok, subtest, throws_ok};
    /// # fn refuses(input: &str) { throws_ok!(input.parse::<u8>(), err(..)); }
    /// // Fails, and reports both "7" and "8".
    /// subtest!("rows", {
    ///     for input in ["7", "8"] {
    ///         lives_ok!(refuses(input));
    ///     }
    /// });
    /// ```
    ///
    /// A panic outside any assertion, or an `Err` at a `?`, is a failure that ends the block too. `return` ends
    /// the block without a failure, and `.await` works in it.
    ///
    /// ```
    /// # use test_exception::subtest;
    /// subtest!("bytes", tests = 1, {
    ///     let n = "1".parse::<u8>()?;
    ///     assert_eq!(n, 1);
    ///     if n == 1 {
    ///         return;
    ///     }
    ///     assert_eq!(n, 2);
    /// });
    /// ```
    ///
    /// A `loop`, a `while` or a `for` over `n..` may count on a failure to end it. So the block ends once
    /// 100 turns of such a loop have had a failure. Any other `for` runs to its end.
    ///
    /// ```should_panic
    /// # use test_exception::subtest;
    /// // Fails after 100 failed turns, and does not hang.
    /// subtest!("waiting", {
    ///     for turn in 0.. {
    ///         assert!(turn < 3);
    ///     }
    /// });
    /// ```
    ///
    /// # Descriptions
    ///
    /// TAP shows every test's description. So in the block a description is evaluated even if its assertion passes,
    /// and it moves whatever it moves. A description that panics does not fail a test that has passed.
    ///
    /// ```
    /// # use test_exception::subtest;
    /// let result = "1".parse::<u8>();
    /// subtest!("bytes", {
    ///     assert!(result.is_ok(), "{}", result.as_ref().unwrap_err()); // `as_ref` keeps `result`.
    ///     assert_eq!(result, Ok(1));
    /// });
    /// ```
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
    /// ```
    ///
    /// # The status
    ///
    /// Give exactly one of `code(n)`, `signal(n)` and `abort`. A stack overflow and a double panic are aborts.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// use std::process;
    ///
    /// exits_ok!(process::exit(2), code(2));
    /// exits_ok!(process::abort(), abort);
    /// ```
    ///
    /// `|` gives alternatives, as in a pattern. `code` also takes a range. A range is refused if it is empty, or if it
    /// holds every code from 0 to 255.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// # use std::process;
    /// exits_ok!(process::exit(70), code(1 | 70));
    /// exits_ok!(process::exit(70), code(1..));
    /// exits_ok!(process::exit(70), code(64..=78));
    /// ```
    ///
    /// An abort or a signal is in no range.
    ///
    /// ```should_panic
    /// # use test_exception::exits_ok;
    /// # use std::process;
    /// exits_ok!(process::abort(), code(1..)); // Fails.
    /// ```
    ///
    /// An exit in [the set-up](crate#only-the-last-step-may-die) fails the test.
    ///
    /// ```should_panic
    /// # use test_exception::exits_ok;
    /// # let (init, run) = (|| if true { std::process::exit(2) }, || ());
    /// exits_ok!({ init(); run() }, code(2)); // Fails if it is `init` that exits.
    /// ```
    ///
    /// Code that returns or panics has not ended the process, so it has no status.
    ///
    /// ```should_panic
    /// # use test_exception::exits_ok;
    /// exits_ok!(println!("done"), code(0)); // Fails: the code has returned.
    /// ```
    ///
    /// # The output
    ///
    /// `stdout(..)` and `stderr(..)` check what the code has written. They take [text](crate#the-message) as
    /// `throws_ok!` does: a part of it, `eq(..)` or `regex(..)`, with `&&` and `!`. Here too, only `!` searches
    /// a [trace](crate#backtraces-in-a-message).
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// fn login(_token: &str) {
    ///     eprintln!("access denied");
    ///     std::process::exit(1);
    /// }
    ///
    /// let token = "hunter2";
    /// exits_ok!(login(token), code(1), stderr("denied" && !token), stdout(eq("")));
    /// exits_ok!(login(token), code(1), stderr(eq("access denied\n"))); // With its newline.
    /// ```
    ///
    /// # A time limit
    ///
    /// The child is killed after 60 seconds, with whatever it has started. `timeout(..)` sets another limit,
    /// which counts from the child's start.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// use std::time::Duration;
    ///
    /// exits_ok!(std::process::exit(0), code(0), timeout(Duration::from_secs(30)));
    /// ```
    ///
    /// # The test runs again
    ///
    /// The code runs only in a child process, which runs this one test again from its start. **So the test's
    /// earlier lines run a second time**, apart from earlier `exits_ok!` calls. In a `main` or a doctest,
    /// the whole program runs again with the same arguments.
    ///
    /// ```
    /// # use test_exception::exits_ok;
    /// let mut runs = 0;
    /// exits_ok!({ runs += 1; std::process::exit(runs) }, code(1));
    /// assert_eq!(runs, 0); // Only the child's variable has changed.
    /// ```
    ///
    /// The child must come to the same call, and expect the same there. So loop over a `Vec` and not over a
    /// `HashMap`, and give random inputs a fixed seed.
    ///
    /// ```should_panic
    /// # use test_exception::exits_ok;
    /// let id = std::process::id().to_string();
    /// // Fails: the child has another id, and so expects another text.
    /// exits_ok!({ eprintln!("{id}"); std::process::exit(1) }, code(1), stderr(&id));
    /// ```
    ///
    /// A temporary directory with a random name is another directory in the child. To look at the code's files
    /// afterwards, use a fixed path.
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
    /// Limits has [more about the child](crate::limits#the-child-of-exits_ok), and what differs between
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
