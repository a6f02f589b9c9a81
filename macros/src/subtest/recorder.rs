//! Finding the assertions in the block of a `subtest!`, and making each record its verdict.

use std::mem;

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{parse_quote, Attribute, Block, Error, Expr, ExprMacro, Macro, Result, Stmt, StmtMacro};

use super::counted::{has_a_test, tests_in_arguments, title, Counted, Position};
use super::standard;
use crate::code::survey::{has_own_flow, Survey};
use crate::code::tail::{self, Element};
use crate::editor::{emit_error, for_compiler};
use crate::syntax::arguments;
use crate::syntax::classify::without_parentheses;
use crate::syntax::context::Context;
use crate::syntax::known_macros::Fact;
use crate::syntax::parse;
use crate::syntax::tokens::{block, macro_name, take, unparsed};
use crate::syntax::walk::{self, Visit};

/// Returns whether any call that it has turned into plain tokens awaits, which no survey can see then.
pub fn rewrite(
    krate: &dyn ToTokens,
    rt: &TokenStream,
    block: &mut Expr,
    has_plan: bool,
) -> Result<bool> {
    let mut recorder = Recorder {
        krate,
        rt,
        has_plan,
        is_beside_a_planned_test: false,
        in_unknown_macro: false,
        awaits: false,
        error: None,
    };
    recorder.statement(block);
    recorder.error.map_or(Ok(()), emit_error).map(|()| recorder.awaits)
}

struct Recorder<'a> {
    krate: &'a dyn ToTokens,
    rt: &'a TokenStream,
    has_plan: bool,
    /// Whether there is a plan, and an earlier or a later statement has a test. An assertion of another
    /// crate must not stand in for that test, if it never runs.
    is_beside_a_planned_test: bool,
    /// Whether this part is in the arguments of a macro that may catch its panic.
    in_unknown_macro: bool,
    awaits: bool,
    error: Option<Error>,
}

/// Where the code goes that records a macro call.
enum Recording {
    /// The call stays, and its arguments have whatever is needed.
    InArguments,
    Instead(TokenStream),
    Beside {
        before: Vec<Stmt>,
        after: Vec<Stmt>,
    },
}

impl Recorder<'_> {
    /// Rewrites an expression whose value is not used.
    fn statement(&mut self, expr: &mut Expr) {
        match tail::elements(expr) {
            Ok(elements) => elements.into_iter().for_each(|element| match element {
                Element::Head(head) => self.expr(head),
                Element::Pattern(pattern) => self.pat(pattern),
                Element::LastBlock(block) => self.statements(block, true),
                Element::Last(last) => self.statement(last),
                Element::NoElse => {}
            }),
            Err(call @ Expr::Macro(_)) => self.call_in_expression(call, Position::Discarded),
            Err(other) => self.expr(other),
        }
    }

    fn statements(&mut self, block: &mut Block, value_is_unused: bool) {
        let (count, outer) = (block.stmts.len(), self.is_beside_a_planned_test);
        let has_tests =
            Vec::from_iter(block.stmts.iter_mut().map(|one| self.has_plan && has_a_test(one)));
        let with_tests = has_tests.iter().filter(|&&has_a_test| has_a_test).count();
        for (index, statement) in mem::take(&mut block.stmts).into_iter().enumerate() {
            self.is_beside_a_planned_test = outer || with_tests > usize::from(has_tests[index]);
            let may_give_value = index + 1 == count && !value_is_unused;
            match statement {
                Stmt::Macro(call) if may_give_value && call.semi_token.is_none() => {
                    block.stmts.extend(self.call_as_statement(call, Position::LastStatement))
                }
                Stmt::Macro(call) => {
                    block.stmts.extend(self.call_as_statement(call, Position::Statement))
                }
                Stmt::Expr(mut expr, end) if end.is_some() || !may_give_value => {
                    self.statement(&mut expr);
                    block.stmts.push(Stmt::Expr(expr, end));
                }
                mut other => {
                    walk::statement(self, &mut other);
                    block.stmts.push(other);
                }
            }
        }
        self.is_beside_a_planned_test = outer;
    }

    /// The call stays a statement of the same block, since it may declare variables.
    fn call_as_statement(&mut self, mut call: StmtMacro, position: Position) -> Vec<Stmt> {
        match self.count(&call.attrs, &mut call.mac, position) {
            Recording::InArguments => vec![Stmt::Macro(call)],
            Recording::Instead(tokens) => {
                let (attrs, end) =
                    (&call.attrs, (position == Position::Statement).then(Default::default));
                vec![Stmt::Expr(Expr::Verbatim(quote!(#(#attrs)* #tokens)), end)]
            }
            // A statement after it would take the place of the block's value.
            Recording::Beside { before, after } if position == Position::LastStatement => {
                before.into_iter().chain(after).chain([Stmt::Macro(call)]).collect()
            }
            Recording::Beside { before, after } => {
                call.semi_token.get_or_insert_default();
                before.into_iter().chain([Stmt::Macro(call)]).chain(after).collect()
            }
        }
    }

    fn call_in_expression(&mut self, expr: &mut Expr, position: Position) {
        let Expr::Macro(ExprMacro { attrs, mac }) = expr else { return };
        match self.count(attrs, mac, position) {
            Recording::InArguments => {}
            Recording::Instead(tokens) => *expr = Expr::Verbatim(quote!(#(#attrs)* #tokens)),
            Recording::Beside { before, after } if after.is_empty() => {
                *expr = parse_quote!(#(#attrs)* { #(#before)* #mac })
            }
            Recording::Beside { after, .. } => {
                *expr = parse_quote!(#(#attrs)* (#mac, { #(#after)* }).0)
            }
        }
    }

    /// Makes the macro record its verdict, or those of the assertions in its arguments.
    fn count(&mut self, attrs: &[Attribute], mac: &mut Macro, position: Position) -> Recording {
        let is_discarded = matches!(position, Position::Statement | Position::Discarded);
        let instead = match Counted::of(mac, position, self.in_unknown_macro) {
            Counted::Never => {
                self.mac(mac);
                return Recording::InArguments;
            }
            Counted::Ours => {
                let context = if is_discarded { Context::Statement } else { Context::Value };
                let tokens = &mac.tokens;
                mac.tokens = quote!(#context #tokens);
                return Recording::InArguments;
            }
            Counted::InPlace => {
                let recorded = standard::record_in_place(self.rt, attrs, mac);
                let Some([before, after]) = self.or_keep_error(recorded) else {
                    return Recording::InArguments;
                };
                return Recording::Beside { before: vec![before], after: vec![after] };
            }
            Counted::AsALastResort => return self.other_assertion(attrs, mac),
            Counted::IfItPasses if position == Position::Statement => {
                return Recording::Beside {
                    before: Vec::new(),
                    after: vec![pass(attrs, &title(mac))],
                };
            }
            Counted::IfItPasses => Ok(counted_if_it_passes(mac, is_discarded)),
            Counted::Standard(operands) => standard::record(self.rt, mac, operands, is_discarded),
            Counted::Skip => self.skip(mac),
        };
        self.awaits |= Survey::of_macro(mac).awaits;
        self.or_keep_error(instead).map_or(Recording::InArguments, Recording::Instead)
    }

    /// Records an assertion of another crate.
    ///
    /// That may quote its arguments, so the tests in them are counted afterwards. A plan needs their
    /// exact number, so then this is done only if the macro is known to run each argument once.
    fn other_assertion(&mut self, attrs: &[Attribute], mac: &mut Macro) -> Recording {
        let own_title = title(mac);
        let may_count_later = !self.has_plan || Fact::RunsEachArgumentOnce.of(&macro_name(mac));
        let later = may_count_later.then(|| tests_in_arguments(mac)).flatten();
        if later.is_none() {
            self.mac(mac);
        }
        let before = unparsed(quote!(#(#attrs)* __subtest.begin_other(#own_title)));
        Recording::Beside {
            before: Vec::from_iter((!self.is_beside_a_planned_test).then_some(before)),
            after: later.into_iter().flatten().map(|title| pass(attrs, &title)).collect(),
        }
    }

    /// Rewrites a loop. One with no end of its own may count on a failed assertion to end it, so the
    /// runtime is told of each turn.
    fn repetition(&mut self, expr: &mut Expr) {
        let (head, body, may_be_endless) = match expr {
            Expr::ForLoop(each) => {
                let is_open = is_open_range(&each.expr);
                (Some(&mut each.expr), &mut each.body, is_open)
            }
            Expr::While(repeat) => (Some(&mut repeat.cond), &mut repeat.body, true),
            Expr::Loop(forever) => (None, &mut forever.body, true),
            _ => return,
        };
        if let Some(head) = head {
            self.expr(head);
        }
        self.statements(body, true);
        // Nothing is recorded in an unknown macro, which may even move the loop to another thread.
        if for_compiler(|| may_be_endless && !self.in_unknown_macro) {
            let rt = self.rt;
            body.stmts.insert(0, unparsed(quote!(__subtest.next_turn(&mut __turns))));
            let begin = unparsed(quote!(let mut __turns = #rt::NO_TURNS));
            *expr = block(vec![begin, Stmt::Expr(take(expr), None)]);
        }
    }

    fn or_keep_error<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.error = self.error.take().or(Some(error))).ok()
    }

    /// Calls the crate's own `skip!`, so that it needs no import.
    fn skip(&self, mac: &Macro) -> Result<TokenStream> {
        let arguments = arguments::split(mac.tokens.clone());
        if !(1..=2).contains(&arguments.iter().filter(|argument| !argument.is_empty()).count()) {
            let usage = "write `skip!(\"reason\")` or `skip!(\"reason\", count)`";
            emit_error(Error::new_spanned(mac, usage))?;
        }
        let (krate, Macro { path, tokens, .. }) = (self.krate, mac);
        let path = path.get_ident().map_or_else(|| quote!(#path), |name| quote!(#krate::#name));
        let context = Context::Statement;
        Ok(quote!(#path!(#context #tokens)))
    }
}

impl Visit for Recorder<'_> {
    /// Rewrites an expression whose value is used.
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(_) => self.call_in_expression(expr, Position::Value),
            Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => self.repetition(expr),
            _ if has_own_flow(expr) => {}
            _ => walk::children(self, expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.statements(block, false);
    }

    fn mac(&mut self, mac: &mut Macro) {
        let name = macro_name(mac);
        if !Fact::KeepsItsTests.of(&name) {
            let is_unknown = self.in_unknown_macro || !Fact::RunsItsArguments.of(&name);
            let outer = mem::replace(&mut self.in_unknown_macro, is_unknown);
            parse::arguments(mac, &mut |argument| self.expr(argument));
            self.in_unknown_macro = outer;
        }
    }
}

/// Whether `expr` is like `0..`.
fn is_open_range(expr: &Expr) -> bool {
    matches!(without_parentheses(expr), Expr::Range(range) if range.end.is_none())
}

fn pass(attrs: &[Attribute], title: &str) -> Stmt {
    unparsed(quote!(#(#attrs)* __subtest.pass(#title)))
}

/// Leaves the assertion as it is, so that its failure is a panic like any other.
fn counted_if_it_passes(mac: &Macro, is_statement: bool) -> TokenStream {
    let title = title(mac);
    if is_statement {
        return quote!(({ #mac; __subtest.pass(#title); }));
    }
    quote!((#mac, __subtest.pass(#title)).0)
}
