//! Marking the code's preconditions: the assertions after which something else would run.
//!
//! ```text
//! dies_ok!({ assert!(is_open()); withdraw(9) })   // set-up, so its failure fails the test
//! dies_ok!({ open(); assert!(is_empty()) })       // the code under test
//! ```
//!
//! The first assertion becomes this, so that the runtime knows when it is running:
//!
//! ```text
//! let __precondition = Precondition::begin(..);
//! assert!(is_open());
//! __precondition.passed(());
//! ```

use std::mem;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{parse_quote, parse_quote_spanned, Block, Expr, ExprCall, ExprMacro, Macro, Pat, Stmt};

use super::place::is_plain_place;
use super::survey::{run_at_once, Survey};
use super::tail::{self, Element};
use crate::syntax::classify::{called_name, starts_upper, Variant};
use crate::syntax::context::Context;
use crate::syntax::known_macros::Fact;
use crate::syntax::parse::{self, Role};
use crate::syntax::spans::{first_span, is_let_chain};
use crate::syntax::tokens::{any_token, calls_macro, is_word, macro_name, unparsed};
use crate::syntax::walk::{self, Visit};

/// `may_exit` says whether the code is that of an `exits_ok!`.
pub fn mark(rt: &TokenStream, code: &mut Expr, may_exit: bool) {
    let mut marker = Marker {
        rt,
        may_exit,
        has_marked: false,
        marks_in_closures: 0,
        in_closure: false,
        in_let_chain: false,
        is_last_before_ok: false,
    };
    marker.final_expr(code);
}

/// Whether this macro is marked where it is set-up. Our `eval!` fails if a precondition in its own code
/// does. Many programs have an `eval!` of their own, so its mark counts only once ours has failed.
fn is_marked(name: &str) -> bool {
    Fact::Assertion.of(name) || Fact::Eval.of(name)
}

/// Whether leaving this assertion early, without a panic, means that it has failed. `prop_assert!`
/// fails by returning an `Err`. Another may too, unless the user wrote a way out in its arguments. An
/// assertion in those arguments is part of this one.
fn may_fail_by_returning(mac: &Macro, survey: &Survey) -> bool {
    let may_return = |name: &str| {
        Fact::ReturnsAnErr.of(name) || (!Fact::StaysInTheCode.of(name) && !survey.has_a_way_out())
    };
    may_return(&macro_name(mac))
        || calls_macro(mac.tokens.clone(), &|name| Fact::Assertion.of(name) && may_return(name))
}

/// Whether an assertion in `set_up` may fail on another thread. That arrives as an ordinary panic, from
/// whatever joins the thread, so such set-up is one precondition as a whole.
fn may_spawn_an_assertion(set_up: &mut [Stmt]) -> bool {
    any_token(quote!(#(#set_up)*), &|token| is_word(token, "spawn"))
        && Survey::of_statements(set_up).assertions.iter().any(|assertion| assertion.is_deferred)
}

/// Whether `expr` only stores, wraps or discards its operands, as in `_ = x`, `Ok(x)` and `drop(x)`.
fn only_passes_values_on(expr: &Expr) -> bool {
    match expr {
        // An index on the left is evaluated after the right side, and may panic.
        Expr::Assign(assignment) => is_plain_place(&assignment.left),
        Expr::Call(_) => called_name(expr).is_some_and(|name| {
            starts_upper(name) || ["drop", "forget", "black_box"].iter().any(|known| name == known)
        }),
        _ => matches!(expr, Expr::Tuple(_) | Expr::Array(_)),
    }
}

/// Whether `expr` is like `Ok(())`, `Ok(1)` or `Ok(n)`, which cannot die.
fn is_plain_ok(expr: &Expr) -> bool {
    let is_plain = |value: &Expr| match value {
        Expr::Tuple(unit) => unit.elems.is_empty(),
        _ => matches!(value, Expr::Lit(_) | Expr::Path(_)),
    };
    let Expr::Call(call) = expr else { return false };
    Variant::made_by(expr) == Some(Variant::Ok) && call.args.iter().all(is_plain)
}

fn is_named_let(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Local(local) if !matches!(local.pat, Pat::Wild(_)))
}

/// The call that starts a precondition. Each argument is a variant of the runtime's enum for it.
fn begin(
    rt: &TokenStream,
    kind: TokenStream,
    written: TokenStream,
    if_left: Option<TokenStream>,
) -> TokenStream {
    let watched = if_left.map(|if_left| quote!(.watched(#rt::IfLeft::#if_left)));
    quote!(#rt::Precondition::begin(#rt::PreconditionKind::#kind, #rt::Written::#written) #watched)
}

/// As a `Visit`, this marks every assertion that it meets.
struct Marker<'a> {
    rt: &'a TokenStream,
    may_exit: bool,
    /// Whether any assertion has been marked.
    has_marked: bool,
    marks_in_closures: usize,
    /// Whether this part is in a closure or an async block, and so may run at some later time.
    in_closure: bool,
    in_let_chain: bool,
    /// Whether this is the statement before a final `Ok(())`. In `{ prop_assert!(..); Ok(()) }` that
    /// line only gives the block its type, so an `Err` from the assertion is the code's death.
    is_last_before_ok: bool,
}

impl Marker<'_> {
    /// The call that starts the precondition `mac`.
    fn begin(&mut self, mac: &mut Macro) -> TokenStream {
        let (name, survey) = (macro_name(mac), Survey::of_macro(mac));
        self.has_marked = true;
        self.marks_in_closures += usize::from(self.in_closure);
        let can_fail_by_err = !self.in_closure && !self.is_last_before_ok;
        let kind = if Fact::Eval.of(&name) {
            quote!(Eval)
        } else if can_fail_by_err && survey.tries() && Fact::WellKnown.of(&name) {
            quote!(Trying)
        } else {
            // What a `?` in any other assertion means is not known, so there it is a death.
            quote!(Plain)
        };
        // The code goes on without an assertion that has jumped, or whose future it has dropped.
        let may_be_skipped = survey.returns || survey.jumps || (survey.awaits && self.in_closure);
        let if_left = if can_fail_by_err && may_fail_by_returning(mac, &survey) {
            Some(quote!(HasFailed))
        } else {
            (may_be_skipped || self.may_exit).then(|| quote!(IsSkipped))
        };
        let written = if self.in_closure { quote!(InAClosure) } else { quote!(InTheCode) };
        begin(self.rt, kind, written, if_left)
    }

    /// Rewrites an expression after which nothing runs, except for the next round of a loop.
    fn final_expr(&mut self, expr: &mut Expr) {
        match tail::elements(expr) {
            Ok(elements) => elements.into_iter().for_each(|element| match element {
                Element::Head(head) => self.expr(head),
                Element::Pattern(pattern) => self.pat(pattern),
                Element::LastBlock(block) => self.final_block(block),
                Element::Last(last) => self.final_expr(last),
                Element::NoElse => {}
            }),
            Err(end) => self.end(end),
        }
    }

    /// Goes on from the end of a path, into loops and whatever else runs nothing after its operand.
    fn end(&mut self, expr: &mut Expr) {
        if let Some(inner) = run_at_once(expr) {
            return self.final_expr(inner);
        }
        let only_passes_on = only_passes_values_on(expr);
        match expr {
            Expr::Macro(call) => self.final_macro(&mut call.mac),
            Expr::Return(syn::ExprReturn { expr: Some(inner), .. })
            | Expr::Break(syn::ExprBreak { expr: Some(inner), .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. })
            | Expr::Cast(syn::ExprCast { expr: inner, .. })
            | Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Closure(syn::ExprClosure { body: inner, .. }) => self.final_expr(inner),
            Expr::Assign(assignment) if only_passes_on => self.final_expr(&mut assignment.right),
            Expr::Call(ExprCall { args: parts, .. })
            | Expr::Tuple(syn::ExprTuple { elems: parts, .. })
            | Expr::Array(syn::ExprArray { elems: parts, .. })
                if only_passes_on =>
            {
                self.final_operands(parts.iter_mut().collect())
            }
            Expr::Struct(syn::ExprStruct { fields, rest: None, .. }) => {
                self.final_operands(fields.iter_mut().map(|field| &mut field.expr).collect())
            }
            Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Loop(syn::ExprLoop { body: block, .. }) => self.final_block(block),
            Expr::ForLoop(syn::ExprForLoop { expr: head, body, .. })
            | Expr::While(syn::ExprWhile { cond: head, body, .. }) => {
                self.expr(head);
                self.final_block(body);
            }
            _ => self.expr(expr),
        }
    }

    /// Rewrites operands that are evaluated in order, and after which nothing runs.
    fn final_operands(&mut self, mut operands: Vec<&mut Expr>) {
        let Some(last) = operands.pop() else { return };
        operands.into_iter().for_each(|operand| self.expr(operand));
        self.final_expr(last);
    }

    /// Rewrites a block after which nothing runs. All of it but the last statement is set-up.
    fn final_block(&mut self, block: &mut Block) {
        let Some(last) = tail::last_statement(block) else { return };
        let (rt, mut rest) = (self.rt, block.stmts.split_off(last));
        let may_spawn = may_spawn_an_assertion(&mut block.stmts);
        let ends_in_ok = matches!(&rest[0], Stmt::Expr(last, None) if is_plain_ok(last));
        for (index, statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            self.is_last_before_ok = ends_in_ok && index + 1 == last;
            let (keeps_value, earlier) = (is_named_let(&statement), self.marks_in_closures);
            self.push_marked(statement, block);
            // The statement is over, so it has caught any failure in a closure. It may have kept that
            // in a variable, to raise it again.
            if self.marks_in_closures > earlier && !keeps_value && !may_spawn && index + 1 < last {
                block.stmts.push(unparsed(quote!(#rt::begin_set_up())));
            }
        }
        self.is_last_before_ok = false;

        if (self.has_marked || may_spawn) && last > 0 {
            if may_spawn {
                let if_left = self.may_exit.then(|| quote!(IsSkipped));
                let begin = begin(rt, quote!(Plain), quote!(InAClosure), if_left);
                block.stmts.insert(0, unparsed(quote!(let __spawning = #begin)));
                block.stmts.push(unparsed(quote!(__spawning.passed(()))));
            }
            block.stmts.insert(0, unparsed(quote!(#rt::begin_set_up())));
            block.stmts.push(unparsed(quote!(#rt::begin_last_statement())));
        }
        match &mut rest[0] {
            Stmt::Expr(last, _) => self.final_expr(last),
            Stmt::Macro(call) => self.final_macro(&mut call.mac),
            Stmt::Local(syn::Local { init: Some(init), .. }) if init.diverge.is_none() => {
                self.final_expr(&mut init.expr)
            }
            other => walk::statement(self, other),
        }
        block.stmts.extend(rest);
    }

    /// Rewrites a macro after which nothing runs. `json!` only stores its values, as an array does.
    fn final_macro(&mut self, mac: &mut Macro) {
        if !Fact::OnlyStores.of(&macro_name(mac)) || !calls_macro(mac.tokens.clone(), &is_marked) {
            return self.arguments(mac, Marker::final_expr);
        }
        let runs = |value: &Expr| !matches!(value, Expr::Lit(_) | Expr::Path(_));
        let mut later = 0;
        parse::arguments(mac, &mut |value, _| later += usize::from(runs(value)));
        parse::arguments(mac, &mut |value, _| {
            later -= usize::from(runs(value));
            if later == 0 {
                self.final_expr(value)
            } else {
                self.expr(value)
            }
        });
    }

    /// Marks what is in the macro's arguments, if they are known to be run. `mark_arm` gets each arm
    /// of a `select!`, after which nothing runs unless something runs after the macro.
    fn arguments(&mut self, mac: &mut Macro, mark_arm: fn(&mut Self, &mut Expr)) {
        let (name, tokens) = (macro_name(mac), &mac.tokens);
        let context = if self.may_exit { Context::ExitSetUp } else { Context::SetUp };
        if !calls_macro(tokens.clone(), &is_marked) {
            return;
        }
        if Fact::ExpectsLife.of(&name) {
            // These mark their own code, so that their reports quote it as it was written.
            mac.tokens = quote!(#context #tokens);
        } else if Fact::RunsItsArguments.of(&name) {
            parse::arguments(mac, &mut |argument, role| match role {
                Role::Arm => mark_arm(self, argument),
                Role::Argument | Role::Embedded => self.expr(argument),
            });
        }
    }

    /// A statement stays a statement, since some crates' assertions declare variables.
    fn push_marked(&mut self, mut statement: Stmt, block: &mut Block) {
        match &mut statement {
            Stmt::Macro(call) if is_marked(&macro_name(&call.mac)) => {
                let begin = self.begin(&mut call.mac);
                block.stmts.push(unparsed(quote!(let __precondition = #begin)));
                block.stmts.push(statement);
                block.stmts.push(unparsed(quote!(__precondition.passed(()))));
            }
            _ => {
                walk::statement(self, &mut statement);
                block.stmts.push(statement);
            }
        }
    }
}

impl Visit for Marker<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(inner) = run_at_once(expr) {
            return walk::children(self, inner);
        }
        match expr {
            Expr::Macro(ExprMacro { attrs, mac }) if is_marked(&macro_name(mac)) => {
                let begin = self.begin(mac);
                // The tuple keeps the expected type from being forced on the assertion's value.
                let passed = quote!(#begin.passed(#mac));
                let span =
                    if self.in_let_chain { first_span(&mac.path) } else { Span::call_site() };
                *expr = parse_quote_spanned!(span=> #(#attrs)* (#passed,).0);
            }
            Expr::Closure(_) | Expr::Async(_) => {
                let outer = mem::replace(&mut self.in_closure, true);
                walk::children(self, expr);
                self.in_closure = outer;
            }
            Expr::Const(_) => {}
            _ => {
                let in_let_chain = self.in_let_chain || is_let_chain(expr);
                let outer = mem::replace(&mut self.in_let_chain, in_let_chain);
                walk::children(self, expr);
                self.in_let_chain = outer;
            }
        }
    }

    fn block(&mut self, block: &mut Block) {
        let last = block.stmts.pop();
        for statement in mem::take(&mut block.stmts) {
            self.push_marked(statement, block);
        }
        match last {
            // A final `name! { .. }` is a statement, and may give the block's value too.
            Some(Stmt::Macro(mut call))
                if call.semi_token.is_none() && is_marked(&macro_name(&call.mac)) =>
            {
                let begin = self.begin(&mut call.mac);
                block.stmts.push(unparsed(quote!(let __precondition = #begin)));
                block.stmts.push(Stmt::Expr(parse_quote!(__precondition.passed({ #call })), None));
            }
            Some(last) => self.push_marked(last, block),
            None => {}
        }
    }

    fn mac(&mut self, mac: &mut Macro) {
        self.arguments(mac, Marker::expr);
    }
}
