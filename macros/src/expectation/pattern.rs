//! Patterns: checking that each name in one does what it appears to.

use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::{BinOp, Error, Expr, ExprLit, Lit, Pat, PatIdent, Result};

use super::names::{ends_upper, is_result_variant, starts_upper};
use super::USE_DIES_OK;
use crate::code::is_comparison;
use crate::syntax::walk::{self, Rewrite};
use crate::syntax::{self, any_token, is_word};

pub const USE_EQ: &str =
    "this is read as a pattern, which cannot compute a value; write `eq(..)` around the \
     whole expectation, or move the comparison into an `if` guard";

pub struct Pattern {
    alternatives: Vec<Pat>,
    guard: Option<Expr>,
    names: Names,
    /// Whether it was written inside `Err(..)`.
    pub in_err: bool,
    /// Whether it names no type, as in `e if e.is_eof()`.
    pub untyped: bool,
}

impl Pattern {
    pub fn new(pattern: Pat, guard: Option<Expr>) -> Result<Pattern> {
        let mut this = Pattern {
            alternatives: Vec::new(),
            guard,
            names: Names::default(),
            in_err: false,
            untyped: false,
        };
        this.add(pattern)?;
        if this.alternatives.len() > 1 && this.alternatives.iter().any(|one| string(one).is_some())
        {
            let all = &this.alternatives;
            return Err(Error::new_spanned(
                quote!(#(#all)*),
                "to accept one of several texts, write `regex(\"a|b\")`",
            ));
        }
        this.alternatives.iter_mut().for_each(|alternative| this.names.pat(alternative));
        if let Some(computed) = &this.names.computed {
            return Err(Error::new_spanned(computed, USE_EQ));
        }
        this.refuse_idle_bindings()?;
        if let Some(guard) = &mut this.guard {
            syntax::ungroup(guard);
            compare_by_value(guard, &this.names.bindings);
        }
        Ok(this)
    }

    /// Adds the alternatives of `pattern`, without any `Err(..)` around them.
    fn add(&mut self, pattern: Pat) -> Result<()> {
        match pattern {
            Pat::Or(or) => return or.cases.into_iter().try_for_each(|case| self.add(case)),
            Pat::Paren(paren) => return self.add(*paren.pat),
            Pat::TupleStruct(call)
                if is_result_variant(&call.path, "Err") && call.elems.len() == 1 =>
            {
                self.in_err = true;
                return call.elems.into_iter().try_for_each(|inner| self.add(inner));
            }
            Pat::TupleStruct(call) if is_result_variant(&call.path, "Ok") => {
                return Err(Error::new_spanned(
                    call,
                    "`throws_ok!` expects a death; check a value with `lives_and!`",
                ));
            }
            Pat::Wild(_) | Pat::Rest(_) => self.untyped = true,
            Pat::Ident(ref name) if is_binding(name) && name.subpat.is_none() => {
                self.untyped = true
            }
            _ => {}
        }
        if self.untyped && self.guard.is_none() {
            return Err(Error::new_spanned(pattern, USE_DIES_OK));
        }
        self.alternatives.push(pattern);
        Ok(())
    }

    /// `Status(code)` looks like a comparison with the variable `code`, but accepts every status.
    fn refuse_idle_bindings(&self) -> Result<()> {
        let guard = self.guard.to_token_stream();
        for binding in &self.names.catch_alls {
            let name = binding.to_string();
            let in_format_string = guard.to_string().contains(&format!("{{{name}"));
            if !(name.starts_with('_')
                || in_format_string
                || any_token(guard.clone(), &|token| is_word(token, &name)))
            {
                let message = format!(
                    "`{name}` is a new binding here, which matches anything; write `_` or `..` for that, \
                     or compare in a guard, as in `Status(n) if *n == {name}`"
                );
                return Err(Error::new(binding.span(), message));
            }
        }
        Ok(())
    }

    /// The text of `Err("text")`, which is compared with the message.
    pub fn whole_text(&self) -> Option<Expr> {
        match (&self.alternatives[..], &self.guard) {
            ([only], None) => string(only).map(|text| Expr::Verbatim(text.to_token_stream())),
            _ => None,
        }
    }

    /// Whether this is a bare `None`, as given by a `?` on an `Option`.
    pub fn is_none(&self) -> bool {
        !self.in_err && matches!(&self.alternatives[..], [Pat::Ident(name)] if name.ident == "None")
    }

    /// A closure from a reference to whether it fits.
    pub fn closure(&self) -> TokenStream {
        let Pattern { alternatives, names: Names { bindings, constants, .. }, .. } = self;
        let guard = self.guard.iter();
        // A capitalised name that is not in scope would silently become a binding.
        let imports = constants
            .iter()
            .map(|name| quote_spanned!(name.span()=> #[allow(unused_imports)] use #name as _;));
        // A constant does not match through a reference, and a binding must.
        let deref = bindings.is_empty().then(|| quote!(*));
        quote! {
            |__found| {
                #(#imports)*
                match #deref __found {
                    #(#alternatives)|* #(if #guard)* => true,
                    #[allow(unreachable_patterns)]
                    _ => false,
                }
            }
        }
    }
}

fn string(pattern: &Pat) -> Option<&ExprLit> {
    match pattern {
        Pat::Lit(literal) if matches!(literal.lit, Lit::Str(_)) => Some(literal),
        _ => None,
    }
}

fn is_binding(name: &PatIdent) -> bool {
    !starts_upper(&name.ident)
}

/// The names in a pattern.
#[derive(Default)]
struct Names {
    /// Bindings that hold a reference because the pattern is matched against one.
    bindings: Vec<Ident>,
    /// Bindings of any kind that have no `@` pattern.
    catch_alls: Vec<Ident>,
    /// Unit variants, unit structs and constants.
    constants: Vec<Ident>,
    /// Something that parses as a pattern but is a call, such as `String::from("x")`.
    computed: Option<TokenStream>,
}

impl Rewrite for Names {
    fn expr(&mut self, _: &mut Expr) {}

    fn pat(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(name) if is_binding(name) => {
                self.bindings.extend(name.by_ref.is_none().then(|| name.ident.clone()));
                self.catch_alls.extend(name.subpat.is_none().then(|| name.ident.clone()));
            }
            Pat::Ident(name) if name.ident != "None" => self.constants.push(name.ident.clone()),
            Pat::TupleStruct(call) if !ends_upper(&call.path) => {
                self.computed = Some(call.to_token_stream())
            }
            Pat::Macro(call)
                if ["format", "vec"].contains(&syntax::macro_name(&call.mac).as_str()) =>
            {
                self.computed = Some(call.to_token_stream());
            }
            _ => {}
        }
        walk::subpatterns(self, pattern);
    }
}

/// Lets a guard say `n >= 500`, although `n` is a reference.
fn compare_by_value(guard: &mut Expr, bindings: &[Ident]) {
    match guard {
        Expr::Paren(paren) => compare_by_value(&mut paren.expr, bindings),
        Expr::Unary(unary) => compare_by_value(&mut unary.expr, bindings),
        Expr::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
            compare_by_value(&mut binary.left, bindings);
            compare_by_value(&mut binary.right, bindings);
        }
        Expr::Binary(binary) if is_comparison(binary) => {
            let (mut side, mut other) = (&mut *binary.left, &mut *binary.right);
            if is_literal(side) {
                mem::swap(&mut side, &mut other);
            }
            if is_literal(other)
                && bindings.iter().any(|binding| syntax::is_named(side, &binding.to_string()))
            {
                *side = Expr::Verbatim(quote!(*#side));
            }
        }
        _ => {}
    }
}

fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Unary(unary) => matches!(unary.op, syn::UnOp::Neg(_)) && is_literal(&unary.expr),
        _ => matches!(expr, Expr::Lit(_)),
    }
}
