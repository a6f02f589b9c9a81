//! Finding set-up whose assertion may fail on another thread.
//!
//! ```text
//! { let worker = spawn(|| assert!(is_open())); worker.join().unwrap(); withdraw(9) }
//! ```
//!
//! That failure arrives as an ordinary panic, from whatever joins the thread. So such set-up is one
//! precondition as a whole.

use std::mem;

use proc_macro2::TokenTree;
use quote::quote;
use syn::{Expr, Macro, Stmt};

use super::nested::run_at_once;
use crate::syntax::known_macros::{is_assertion, runs_its_arguments};
use crate::syntax::parse;
use crate::syntax::tokens::{any_token, is_word, macro_name};
use crate::syntax::walk::{self, Visit};

/// Whether `set_up` has the word `spawn`, and an assertion in a closure or an async block.
pub fn may_spawn_an_assertion(set_up: &mut [Stmt]) -> bool {
    if !any_token(quote!(#(#set_up)*), &|token: &TokenTree| is_word(token, "spawn")) {
        return false;
    }
    let mut search = Search { in_closure: false, found: false };
    set_up.iter_mut().for_each(|statement| walk::statement(&mut search, statement));
    search.found
}

struct Search {
    in_closure: bool,
    found: bool,
}

impl Visit for Search {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(inner) = run_at_once(expr) {
            return walk::children(self, inner);
        }
        let in_closure = self.in_closure || matches!(expr, Expr::Closure(_) | Expr::Async(_));
        let outer = mem::replace(&mut self.in_closure, in_closure);
        walk::children(self, expr);
        self.in_closure = outer;
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        self.found |= self.in_closure && is_assertion(&name);
        // What fails in these is meant to.
        let expects_a_death = ["dies_ok", "throws_ok", "exits_ok"].contains(&name.as_str());
        if !expects_a_death && (is_assertion(&name) || name == "eval" || runs_its_arguments(&name))
        {
            parse::arguments(mac, &mut |argument, _| self.expr(argument));
        }
    }
}
