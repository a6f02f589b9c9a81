//! A joined panic or a `None` never stands in for the `Err` that the code promises.

use std::any::Any;
use std::thread;

use test_exception::throws_ok;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{boom, fail, parse, sloppy, Status};
use tokio::task::JoinError;

const SET_UP: &str = "the set-up died";

fn locked() -> Result<u8, String> {
    Err("row locked".to_owned())
}

fn unwraps() -> Result<u8, String> {
    Ok(locked().unwrap() + 1)
}

#[test]
fn a_threads_panic_is_not_the_implied_err() {
    fails!(throws_ok!(thread::spawn(unwraps).join()?, "row locked"), SET_UP);
    fails!(throws_ok!(thread::spawn(unwraps).join()?, err(..)), SET_UP);
    fails!(throws_ok!(thread::spawn(unwraps).join()?, regex("row")), SET_UP);
    fails!(throws_ok!(thread::spawn(unwraps).join()?, String), SET_UP);
    fails!(throws_ok!(thread::spawn(unwraps).join()??, "row locked"), SET_UP);
    fails!(throws_ok!(thread::scope(|s| s.spawn(unwraps).join())?, "row locked"), SET_UP);

    throws_ok!(thread::spawn(locked).join()?, "row locked");
    throws_ok!(thread::spawn(unwraps).join(), panic("row locked"));

    let hint = "a joined panic is not the `Err` that the code promises";
    fails!(throws_ok!(Ok::<_, String>(thread::spawn(unwraps).join()?), "row locked"), hint);
    throws_ok!(Ok::<_, String>(thread::spawn(unwraps).join()?), panic("row locked"));
}

#[test]
fn a_join_that_is_the_code_itself() {
    throws_ok!(thread::spawn(boom).join(), "boom");
    throws_ok!(thread::spawn(boom).join(), panic("boom"));
    throws_ok!(thread::spawn(boom).join(), err("boom"));
    throws_ok!(thread::spawn(boom).join()? + 1, "boom");
    throws_ok!(thread::spawn(boom).join(), type Box<dyn Any + Send>);
    fails!(throws_ok!(thread::spawn(boom).join(), panic("bang")), "boom");
    fails!(throws_ok!(thread::spawn(locked).join()?, panic(..)), "asks for a panic");
}

#[test]
fn a_tasks_panic_is_not_the_implied_err() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let task = || tokio::spawn(async { unwraps() });
    fails!(runtime.block_on(async { throws_ok!(task().await?, "row locked") }), SET_UP);
    fails!(runtime.block_on(async { throws_ok!(task().await?, err(..)) }), SET_UP);
    runtime.block_on(async {
        throws_ok!(tokio::spawn(async { locked() }).await?, "row locked");
        throws_ok!(task().await, panic("row locked"));
        throws_ok!(task().await, "row locked");
        assert!(JoinError::is_panic(&throws_ok!(task().await, JoinError)));
    });
}

#[test]
fn a_tasks_panic_is_matched_as_it_was_written() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let task = || runtime.block_on(runtime.spawn(async { panic!("no key \"id\" in C:\\x") }));
    throws_ok!(task(), r#"no key "id" in C:\x"#);
    throws_ok!(task(), panic(eq(r#"no key "id" in C:\x"#)));
    fails!(throws_ok!(task(), panic(r#"key "name""#)), "no key");
    fails!(throws_ok!(task(), panic(eq("no key"))), "whose whole text is");

    let quoting = || fail(format!("retry failed: {}", task().map(|_: ()| ()).unwrap_err()));
    throws_ok!(quoting(), r#"no key "id""#);
    fails!(throws_ok!(quoting(), eq(r#"no key "id" in C:\x"#)), "retry failed");
}

#[test]
fn a_cancelled_task_did_not_panic() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let cancelled = || {
        let task = runtime.spawn(std::future::pending::<Result<(), Status>>());
        task.abort();
        runtime.block_on(task)
    };
    throws_ok!(cancelled(), "cancelled");
    fails!(throws_ok!(cancelled(), panic(..)), "asks for a panic");
}

#[test]
fn a_none_is_not_the_implied_err() {
    let rows = |count: usize| (0..count).map(|_| fail(Status(7)));
    let hint = "a `None` is not the `Err` that the code promises";
    fails!(throws_ok!(rows(0).next()?, err(..)), SET_UP);
    fails!(throws_ok!(rows(0).next()??, err(..)), SET_UP);
    fails!(throws_ok!(Ok::<_, Status>(rows(0).next()?), err(..)), hint);

    throws_ok!(rows(1).next()?, err(..));
    throws_ok!(Ok::<_, Status>(rows(0).next()?), None);
    throws_ok!(u8::MAX.checked_add(1)?, None);
    throws_ok!(u8::MAX.checked_add(1)?, err(..));
}

#[rustfmt::skip]
#[test]
fn code_that_ends_in_a_question_mark_on_every_path() {
    macro_rules! promises {
        ($read:ident: $($code:expr;)*) => {$({
            let check = |$read: fn(&str) -> serde_json::Result<serde_json::Value>| throws_ok!($code, "EOF");
            check(parse);
            fails!(check(sloppy), "promises an `Err`");
        })*};
    }
    let short = "[".len() < 2;
    promises! { read:
        drop(read("[")?);
        { _ = read("[")?; };
        Some((1, read("[")?));
        { let value = read("[")?; value };
        if short { read("[")? } else { read("{")? };
        match short { true => read("[")?, false => { read("{")? } };
        for row in ["1", "["] { read(row)?; };
        { let _last = read("[")?; };
        return read("[")?;
        if short { read("[")?; } else { loop { _ = read("{")? } };
    }
    throws_ok!(if short { panic!("EOF") } else { parse("{")? }, "EOF");
    throws_ok!(if short { sloppy("[")?; }, "EOF");
    throws_ok!(sloppy("[")? == 1, "EOF");
}
