//! `exits_ok!` in a program that has no test harness: on its main thread, or on another.

use std::process::exit;
use std::{env, thread};

use test_exception::exits_ok;

fn assertions() {
    exits_ok!(exit(3), code(3));
    exits_ok!(exit(env::args().count() as i32), code(2));
    println!("passed");
}

fn main() {
    if env::args().nth(1).as_deref() == Some("main") {
        assertions();
    } else {
        let worker = thread::Builder::new().name("worker".to_owned()).spawn(assertions);
        exit(i32::from(worker.expect("a thread starts").join().is_err()));
    }
}
