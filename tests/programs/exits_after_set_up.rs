//! `exits_ok!` in a `main` whose earlier lines change the process.

use std::env;
use std::process::exit;

use test_exception::exits_ok;
use test_exception_tests::child::{clear_environment, limit_depth};

fn main() {
    limit_depth();
    if let Some(directory) = env::args().nth(1) {
        env::set_current_dir(directory).expect("the program starts where it first did");
    }
    clear_environment();
    println!("earlier");
    exits_ok!(exit(3), code(3), stdout(eq("")));
    println!("passed");
}
