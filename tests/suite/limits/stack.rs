//! Large values, captures and errors, on a stack of the size that a test thread has by default.

use std::hint::black_box;
use std::thread;

use test_exception::{dies_ok, eval, lives_and, lives_ok, subtest, throws_ok};
use test_exception_tests::executor::block_on;
use test_exception_tests::fails;
use test_exception_tests::fixtures::{fail, Status};

const KIB: usize = 1024;

#[derive(Debug, PartialEq)]
struct Bytes<const SIZE: usize>([u8; SIZE]);

/// The sizes that Limits promises, for the platform that it names. Any other must manage half.
const fn promised(kib: usize) -> usize {
    kib * KIB / if cfg!(all(target_os = "linux", target_arch = "x86_64")) { 1 } else { 2 }
}

type Machine = Bytes<{ promised(384) }>;
type SmallMachine = Bytes<{ promised(192) }>;
type LargeError = Bytes<{ promised(128) }>;

impl<const SIZE: usize> Bytes<SIZE> {
    fn new() -> Self {
        Bytes(black_box([7; SIZE]))
    }

    fn boot() -> Result<Self, Status> {
        Ok(Self::new())
    }

    fn halt(self) -> Result<u8, Status> {
        fail(Status(self.0[0].into()))
    }

    fn first(self) -> u8 {
        self.0[0]
    }
}

/// Each test has a stack of its own, whatever `RUST_MIN_STACK` and `--test-threads` say.
macro_rules! fits {
    ($($name:ident: $body:expr;)*) => {$(
        #[test]
        fn $name() {
            let thread = thread::Builder::new().stack_size(2048 * KIB).spawn(|| {
                $body;
            });
            thread.unwrap().join().unwrap();
        }
    )*};
}

fits! {
    a_value_of_lives_ok: assert_eq!(lives_ok!(Machine::new()).0[1], 7);
    a_value_in_an_ok: assert_eq!(lives_ok!(Machine::boot()).0[1], 7);
    a_value_in_a_some: assert!(lives_ok!(Some(Machine::new())).is_some());
    a_value_of_lives_and: lives_and!(SmallMachine::boot(), |machine| machine.0[1] == 7);
    a_value_of_eval: assert!(eval!(Machine::boot()).is_ok());
    a_value_in_a_subtest: subtest!("large", { lives_ok!(Machine::boot()); });
    a_value_that_is_awaited: block_on(async { lives_ok!(async { SmallMachine::new() }.await); });
    a_value_that_never_comes: throws_ok!(fail(Status(1)).map(|_| Machine::new()), Status(1));
    a_value_that_fails_throws_ok: fails!(throws_ok!(Machine::boot(), "x"), "with Bytes([7, 7");
    a_value_that_fails_dies_ok: fails!(dies_ok!(Machine::new()), "with Bytes([7, 7");
    a_value_that_fails_a_check:
        fails!(lives_and!(SmallMachine::new(), |machine| machine.0[1] == 8), "value: Bytes([7, 7");

    an_error_with_text: throws_ok!(fail(LargeError::new()), "7, 7");
    an_error_with_a_pattern: throws_ok!(fail(LargeError::new()), Bytes([7, ..]));
    an_error_that_fails_lives_ok: fails!(lives_ok!(fail(LargeError::new())), "Bytes([7, 7");
}

macro_rules! fits_with_a_capture {
    ($machine:ident, $kib:literal; $($name:ident: $body:expr;)*) => {
        fits! {$(
            $name: {
                let $machine = Bytes::<{ promised($kib) }>::new();
                $body
            };
        )*}
    };
}

fits_with_a_capture! { machine, 256;
    a_capture_of_throws_ok: throws_ok!(machine.halt(), Status(7));
    a_capture_of_dies_ok: dies_ok!(machine.halt());
    a_capture_of_lives_ok: assert_eq!(lives_ok!(machine.first()), 7);
    a_capture_of_lives_and: lives_and!(machine.first() == 7);
    a_capture_of_eval: assert!(eval!(machine.halt()).is_err());
}

fits_with_a_capture! { machine, 192;
    a_capture_in_a_subtest: subtest!("large", { dies_ok!(machine.halt()); });
}

/// A debug build gives every temporary of a function a slot of its own.
#[test]
fn an_assertion_adds_little_to_the_frame_of_its_test() {
    #[inline(never)]
    fn stack_pointer() -> usize {
        std::ptr::from_ref(black_box(&black_box(0_u8))).addr()
    }
    macro_rules! ten_times {
        ($($all:tt)*) => { $($all)* $($all)* $($all)* $($all)* $($all)* $($all)* $($all)* $($all)* $($all)* $($all)* };
    }
    #[inline(never)]
    fn thirty_assertions() -> usize {
        ten_times! {
            throws_ok!(fail(Status(1)), "status 1");
            throws_ok!(fail(Status(1)), Status(_));
            lives_ok!(1);
        }
        stack_pointer()
    }
    let frame = stack_pointer().abs_diff(thirty_assertions());
    assert!(frame < 30 * 80, "{frame} bytes");
}
