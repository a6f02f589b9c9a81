//! The table of error crates in the reference, against the real ones.

use std::error::Error;
use std::io::{self, ErrorKind};
use std::sync::Arc;

use test_exception::{lives_ok, throws_ok};
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Status};

fn full() -> io::Error {
    io::Error::new(ErrorKind::StorageFull, "disk full")
}

#[derive(Debug, thiserror::Error, miette::Diagnostic)]
enum Save {
    #[error("not saved")]
    Disk(#[source] io::Error),
}

/// Checks code whose error holds `Save::Disk(full())`.
macro_rules! reaches_every_cause {
    ($code:expr) => {
        throws_ok!($code, "not saved");
        throws_ok!($code, "disk full");
        throws_ok!($code, Save);
        throws_ok!($code, Save::Disk(_));
        throws_ok!($code, ErrorKind::StorageFull);
        throws_ok!($code, |e: &io::Error| e.kind() == ErrorKind::StorageFull);
        assert_eq!(throws_ok!($code, io::Error).kind(), ErrorKind::StorageFull);
        fails!(throws_ok!($code, "disk empty"), "caused by: disk full");
        fails!(throws_ok!($code, Status), "has the type `Status`");
        fails!(throws_ok!($code, ErrorKind::NotFound), "caused by: disk full");
        fails!(lives_ok!($code), "caused by: disk full");
    };
}

#[test]
fn anyhow() {
    let save = || fail(anyhow::Error::new(Save::Disk(full())).context("saving"));
    reaches_every_cause!(save());
    throws_ok!(save(), "saving: not saved: disk full");
    throws_ok!(save(), eq("saving: not saved: disk full"));
    throws_ok!(save(), eq("saving"));
    fails!(
        throws_ok!(save(), "saving: disk full"),
        "found: Err(anyhow::Error): saving",
        "caused by: not saved"
    );
}

#[test]
fn eyre() {
    let save = || fail(eyre::Report::new(Save::Disk(full())).wrap_err("saving"));
    reaches_every_cause!(save());
    throws_ok!(save(), "saving: not saved");
}

#[test]
fn miette() {
    reaches_every_cause!(fail(miette::Report::new(Save::Disk(full()))));
    let save = || fail(miette::Report::new(Save::Disk(full())).wrap_err("saving"));
    reaches_every_cause!(save());
    reaches_every_cause!(save()? + 1);
    throws_ok!(save(), "saving: not saved");
}

#[test]
fn miette_hides_the_type_that_it_wraps() {
    use miette::IntoDiagnostic;
    throws_ok!(fail(Status(7)).into_diagnostic(), "status 7");
    fails!(throws_ok!(fail(Status(7)).into_diagnostic(), Status), "has the type `Status`");
}

#[test]
fn snafu() {
    #[derive(Debug, snafu::Snafu)]
    #[snafu(display("saving"))]
    struct Saving {
        source: Save,
    }
    reaches_every_cause!(fail(Saving { source: Save::Disk(full()) }));

    use snafu::ResultExt;
    let save =
        || -> Result<u8, snafu::Whatever> { fail(Save::Disk(full())).whatever_context("saving") };
    reaches_every_cause!(save());
}

#[test]
fn error_stack() {
    let save = || fail(error_stack::Report::new(full()).change_context(Status(507)));
    throws_ok!(save(), "status 507");
    throws_ok!(save(), "disk full");
    throws_ok!(save(), |e| e.contains::<io::Error>());
    throws_ok!(save(), |e| *e.current_context() == Status(507));
    fails!(throws_ok!(save(), "disk empty"), "in full: status 507: disk full");
    fails!(throws_ok!(save(), io::Error), "call the report's `downcast_ref`");
}

#[test]
fn a_shared_cause() {
    #[derive(Debug, thiserror::Error)]
    #[error("cached")]
    struct Cached(#[source] Arc<dyn Error + Send + Sync>);

    let shared = || -> Arc<dyn Error + Send + Sync> { Arc::new(Save::Disk(full())) };
    reaches_every_cause!(fail(Cached(shared())));
    reaches_every_cause!(fail(shared()));
    throws_ok!(fail(Cached(Arc::new(full()))), ErrorKind::StorageFull);
}

#[test]
fn a_cause_in_a_pointer_that_names_its_type() {
    #[derive(Debug, thiserror::Error)]
    #[error("cached")]
    struct Cached<P: Error>(#[source] P);

    throws_ok!(fail(Cached(Arc::new(full()))), ErrorKind::StorageFull);
    throws_ok!(fail(Cached(Box::new(full()))), ErrorKind::StorageFull);
    fails!(throws_ok!(fail(Cached(Arc::new(full()))), ErrorKind::NotFound), "cached");
}

#[test]
fn an_error_with_only_as_ref() {
    struct Lender(Box<dyn Error>);

    impl std::fmt::Display for Lender {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.fmt(f)
        }
    }

    impl AsRef<dyn Error> for Lender {
        fn as_ref(&self) -> &(dyn Error + 'static) {
            &*self.0
        }
    }

    reaches_every_cause!(fail(Lender(Box::new(Save::Disk(full())))));
}
