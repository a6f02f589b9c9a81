//! What the generated comparisons are made of, and the program that runs them. Nothing here uses the
//! crate.

use std::panic::{catch_unwind, set_hook};
use std::{env, thread};

pub use std::cell::RefCell;
pub use std::collections::BinaryHeap;
pub use std::ops::Bound;
pub use std::ptr;

/// Runs the cases from the one that the first argument names, and prints how each has ended.
pub fn run_cases(cases: &[(usize, fn())]) {
    let first: usize = env::args().nth(1).expect("a number").parse().expect("a number");
    set_hook(Box::new(|_| {}));
    for &(number, case) in cases.iter().filter(|(number, _)| *number >= first) {
        println!("{number} begins");
        // A spawned thread has as much stack as a test has.
        let ending = match thread::spawn(move || catch_unwind(case)).join().unwrap() {
            Ok(()) => "true",
            Err(payload) => {
                let literal = payload.downcast_ref::<&str>().copied().unwrap_or_default();
                ending(payload.downcast_ref::<String>().map_or(literal, String::as_str))
            }
        };
        println!("{number} {ending}");
    }
}

fn ending(message: &str) -> &'static str {
    if message.contains("panicked: ") || message.contains("died: ") {
        "panics"
    } else if message.contains("left: ") && message.contains("right: ") {
        "false, with its sides"
    } else if message.contains(" failed") {
        "false"
    } else {
        "panics"
    }
}

pub const LIMIT: u32 = 2;

pub fn yes() -> bool {
    true
}

pub fn one() -> u32 {
    1
}

pub fn two() -> u32 {
    2
}

pub fn choose() -> fn() -> u32 {
    one
}

pub fn bump(n: &mut u32) -> u32 {
    *n += 1;
    *n
}

pub struct Counter {
    pub n: u32,
}

impl Counter {
    pub fn bump(&mut self) -> u32 {
        bump(&mut self.n)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Kind {
    Short,
    Long(u32),
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Header {
    pub flag: u8,
    pub len: u32,
    pub words: [u16; 2],
    pub kind: Kind,
    pub handler: fn() -> u32,
}

pub fn header() -> Header {
    Header { flag: 0, len: 2, words: [1, 2], kind: Kind::Short, handler: one }
}

/// More numbers than a thread's stack can hold.
pub const PIXELS: usize = 1024 * 1024;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Frame {
    pub pixels: [u32; PIXELS],
}

pub struct Screen {
    pub frame: Frame,
}

pub static SCREEN: Screen = Screen { frame: Frame { pixels: [0; PIXELS] } };

/// It has no `Debug`, and is not `Copy`.
#[derive(PartialEq, PartialOrd)]
pub struct Owned(pub String);

pub trait Shape {}

impl Shape for u8 {}

impl PartialEq for dyn Shape {
    fn eq(&self, _: &dyn Shape) -> bool {
        true
    }
}

pub fn shape() -> Box<dyn Shape> {
    Box::new(1_u8)
}
