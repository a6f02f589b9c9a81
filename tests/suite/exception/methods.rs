//! Reading an `Exception`: as the error, and by its own methods.

use std::error::Error;
use std::io;
use std::panic::{catch_unwind, panic_any, resume_unwind, AssertUnwindSafe};
use std::rc::Rc;

use test_exception::{dies_ok, eval, lives_ok, throws_ok, Exception};
use test_exception_tests::assert_fails::raw_report;
use test_exception_tests::child::in_child;
use test_exception_tests::fixtures::{boom, fail, load, parse, ConfigError, Status, BAD};
use test_exception_tests::{fails, reports};

#[test]
fn after_an_err() {
    let exception: Exception<ConfigError> = dies_ok!(load(BAD));
    assert_eq!(exception.message(), "could not load the settings");
    assert!(!exception.is_panic());
    assert!(exception.location().is_none() && exception.backtrace().is_none());
    assert_eq!(exception.error().unwrap().0.line(), 1);
    assert!(exception.downcast_ref::<ConfigError>().is_some());
    assert!(exception.downcast_ref::<serde_json::Error>().is_some());
    assert!(exception.downcast_ref::<io::Error>().is_none());
    assert!(exception.into_error().unwrap().0.is_syntax());
}

#[test]
fn after_a_panic() {
    let (exception, line): (Exception, u32) = (dies_ok!(panic_any(Status(7))), line!());
    let location = exception.location().unwrap();
    assert_eq!((location.file(), location.line(), location.column()), (file!(), line, 57));
    assert!(exception.is_panic());
    assert_eq!(exception.message(), "Box<dyn Any>");
    assert_eq!(exception.downcast_ref::<Status>(), Some(&Status(7)));
    assert_eq!(exception.causes().count(), 0);
    assert!(exception.error().is_none() && exception.into_error().is_none());
}

#[test]
fn causes_are_outermost_first() {
    let exception = dies_ok!(load(BAD).map_err(|e| anyhow::Error::new(e).context("starting")));
    let causes: Vec<String> = exception.causes().map(ToString::to_string).collect();
    assert_eq!(causes, ["could not load the settings", "expected value at line 1 column 1"]);
}

#[test]
fn an_exception_is_debug_display_and_error() {
    let boxed: Box<dyn Error> = eval!(load(BAD)).unwrap_err().into();
    assert_eq!(boxed.to_string(), "could not load the settings");
    assert!(boxed.source().unwrap().is::<serde_json::Error>());
    assert_eq!(
        format!("{boxed:?}"),
        r#"Exception { error: "could not load the settings", causes: ["expected value at line 1 column 1"], debug: ConfigError(Error("expected value", line: 1, column: 1)) }"#
    );
    assert!(format!("{:?}", dies_ok!(boom())).starts_with(r#"Exception { panic: "boom", at: "#));
}

#[test]
fn the_debug_form_has_the_errors_own() {
    #[derive(Debug, thiserror::Error)]
    #[error("access denied")]
    struct Denied(&'static str);

    macro_rules! includes {
        ($($error:expr),+) => {$(
            let errors = [(); 2].map(|()| $error);
            // anyhow and eyre end theirs with a backtrace, if one is asked for.
            let own = errors.each_ref().map(|e| format!("{e:?}").split("\n\n").next().unwrap().to_owned());
            let [returned, early] = errors;
            assert!(format!("{:?}", dies_ok!(fail(returned))).contains(&format!("debug: {}", own[0])));
            assert!(format!("{:?}", dies_ok!(fail(early)? + lex()?)).contains(&format!("debug: {}", own[1])));
        )+};
    }
    includes!(Denied("hunter2"), Box::<dyn Error>::from(Denied("hunter2")), ("hunter2",));
    includes!(Rc::new(Denied("hunter2")), Rc::new(io::Error::other(Denied("hunter2"))));
    includes!(anyhow::Error::new(Denied("hunter2")), miette::miette!("access denied"));

    // anyhow's own form does not have that of the error inside it.
    let hidden = dies_ok!(fail(anyhow::Error::new(Denied("hunter2"))));
    assert!(!format!("{hidden:?}").contains("hunter2"));
}

#[test]
fn a_pointer_to_an_error_needs_no_debug() {
    struct Handle(io::Error);
    impl std::ops::Deref for Handle {
        type Target = io::Error;
        fn deref(&self) -> &io::Error {
            &self.0
        }
    }
    impl std::fmt::Display for Handle {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a handle")
        }
    }
    let exception = throws_ok!(fail(Handle(io::Error::other(Status(7)))), Status(7));
    assert!(format!("{exception:?}").starts_with(r#"Exception { error: "a handle", causes"#));
}

#[test]
fn a_typed_exception_keeps_its_methods() {
    let error = throws_ok!(load(BAD), serde_json::Error);
    assert_eq!((error.message(), error.column()), ("could not load the settings", 1));
}

#[test]
fn resume_panics_again() {
    let exception = dies_ok!(panic_any(Status(7)));
    let payload = catch_unwind(AssertUnwindSafe(|| exception.resume())).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&Status(7)));
    assert_eq!(raw_report(|| dies_ok!(fail(Status(7))).resume()), "status 7");

    let first = dies_ok!(boom());
    let location = first.location().cloned();
    assert_eq!(dies_ok!(first.resume()).location(), location.as_ref());
}

#[test]
fn resume_unwind_has_no_stale_location() {
    dies_ok!(boom());
    assert!(dies_ok!(resume_unwind(Box::new("boom"))).location().is_none());
    let exception = dies_ok!({
        let _ = catch_unwind(|| parse(BAD).unwrap());
        resume_unwind(Box::new(String::from("another")))
    });
    assert!(exception.location().is_none());
}

#[test]
fn an_exception_derefs_to_the_expected_type() {
    use test_exception::subtest;
    use test_exception_tests::fixtures::{fail, Status};

    let code = |status: &Status| status.0;
    assert_eq!(code(&throws_ok!(fail(Status(7)), Status)), 7);
    assert_eq!(code(&throws_ok!(fail(Status(7)), Status, "row {}", 1)), 7);
    subtest!("in a block", tests = 2, {
        let seven = code(&throws_ok!(fail(Status(7)), Status));
        assert_eq!(seven, 7);
    });
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("bad token in line {line}")]
struct Bad {
    line: u32,
    /// The exception has a private field of this name.
    expected: char,
}

impl Bad {
    fn location(&self) -> u32 {
        self.line
    }
}

fn lex() -> Result<u8, Bad> {
    Err(Bad { line: 2, expected: ';' })
}

#[test]
fn an_exception_reads_as_the_error_after_every_form() {
    let all: [Exception<Bad>; 9] = [
        throws_ok!(lex(), Bad { expected: ';', .. }),
        throws_ok!(lex(), "bad token"),
        throws_ok!(lex(), regex("^bad")),
        throws_ok!(lex(), |e| e.line > 1),
        throws_ok!(lex(), eq(lex())),
        throws_ok!(lex(), err(..)),
        throws_ok!(lex()? + 1, "bad token"),
        dies_ok!(lex()),
        eval!(lex()).unwrap_err(),
    ];
    for e in all {
        assert_eq!((e.line, e.expected), (2, ';'));
    }
    assert_eq!(throws_ok!(parse(BAD), "expected value").line(), 1);
    // The expectation matches a cause, and the exception is still the code's own error.
    let e = throws_ok!(load(BAD), |e: &serde_json::Error| e.is_syntax());
    assert_eq!(e.0.line(), 1);
}

#[test]
fn the_exceptions_own_methods_come_first() {
    let e = dies_ok!(lex());
    assert!(e.location().is_none());
    assert_eq!((*e).location(), 2);
}

#[test]
fn reading_an_error_that_is_not_there_shows_the_death() {
    reports!(
        dies_ok!(Ok::<_, Bad>(boom())).line,
        "
reading the exception's error failed
expecting: an `Err` of type Bad
    found: panic: boom
       at: fixtures.rs"
    );
    fails!(dies_ok!(fail(Status(7))? + lex()?).line, "found: Err(Status): status 7");
}

#[test]
fn reading_an_error_that_is_not_there_is_no_death() {
    let crashed = || dies_ok!(Ok::<_, Bad>(boom()));
    let (e, retry) = (crashed(), |line: u32| fail(line));
    let problem = "problem: an earlier exception has no such error";
    fails!(dies_ok!(retry(e.line)), problem, "found: panic: boom");
    fails!(throws_ok!(retry(e.line), panic("boom")), problem);
    fails!(eval!(e.line), problem);
    fails!(dies_ok!(std::thread::spawn(move || crashed().line).join()), problem);

    // The code may catch that panic itself, and an assertion that comes last is the code under test.
    throws_ok!(catch_unwind(AssertUnwindSafe(|| e.line)).unwrap_or(0) / 0, "divide by zero");
    throws_ok!(lives_ok!(e.line), "lives_ok! failed");
    let e = dies_ok!(lex());
    throws_ok!(retry(e.line), eq(2));
}

#[test]
fn reading_an_error_that_is_not_there_fails_at_the_callers_line() {
    let output = in_child(|| {
        let e = dies_ok!(Ok::<_, Bad>(boom()));
        assert_eq!(e.line, 2);
    });
    output.prints_once(&[&format!("panicked at {}:{}:", file!(), line!() - 2)]);
}

#[test]
fn an_exception_that_is_the_error_is_not_looked_through() {
    let inner = || eval!(Ok::<_, Bad>(boom()));
    let absent = "no error, cause or payload has the type `Bad`";
    fails!(throws_ok!(inner(), Bad), absent);
    fails!(throws_ok!(eval!(lex()), Bad), absent);
    fails!(throws_ok!(inner(), Bad { line: 2, .. }), absent);
    fails!(throws_ok!(inner().map_err(Box::new), Bad), absent);
    let mut held = inner();
    fails!(throws_ok!(&held, |e: &Bad| e.line == 2), absent);
    throws_ok!(&mut held, "boom");
    throws_ok!(inner(), |e| e.is_panic());
    throws_ok!(eval!(boom()).map_err(Rc::new), "boom");
    let mut held = eval!(Ok::<_, io::Error>(boom()));
    throws_ok!(held.as_mut(), "boom");
    fails!(lives_ok!(held.map_err(Rc::new)), "died: Err(Rc<Exception<io::Error>>): boom");
}

#[test]
fn the_alternate_form_shows_the_causes() {
    let e = dies_ok!(fail(anyhow::anyhow!("secret").context("reading").context("starting")));
    assert_eq!(format!("{e} / {e:#}"), "starting / starting: reading: secret");
    let e = dies_ok!(fail(error_stack::Report::new(Status(1)).change_context(Status(2))));
    assert_eq!(format!("{e:#}"), "status 2: status 1");
    assert_eq!(format!("{:#}", dies_ok!(fail(io::Error::other(Status(1))))), "status 1");
    assert_eq!(format!("{:>#6}", dies_ok!(boom())), "  boom");
}
