//! Patterns as expectations: refusing those that match more than they seem to, and building the
//! closure that tests one.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::{parse_quote, Error, Expr, ExprLit, Lit, Pat, PatIdent, Result};

use super::names::{ends_caseless, ends_upper};
use super::{bindings, guard, misplaced};
use crate::code::condition::report_parts;
use crate::editor::{emit_error, for_compiler, placeholder};
use crate::syntax::classify::{is_caseless, starts_upper, Variant};
use crate::syntax::known_macros::Fact;
use crate::syntax::parse::ungroup;
use crate::syntax::tokens::macro_name;
use crate::syntax::walk::{self, Visit};

pub const USE_DIES_OK: &str =
    "this matches every death; use `dies_ok!` for that, or `err(..)` for any `Err`";
pub const EXPECTS_A_DEATH: &str = "`throws_ok!` expects a death; check a value with `lives_and!`";
pub const USE_EQ: &str =
    "this is read as a pattern, which cannot compute a value; write `eq(..)` around the \
     whole expectation, or move the comparison into an `if` guard";

pub struct Pattern {
    pub alternatives: Vec<Pat>,
    pub guard: Option<Expr>,
    names: Names,
    pub has_arm: bool,
    /// Whether it was written inside `Err(..)`.
    pub in_err: bool,
    /// Whether it names no type, as in `e if e.is_eof()` or `[1, 2]`.
    pub untyped: bool,
}

impl Pattern {
    /// `arm` is only read.
    pub fn parse(
        mut pattern: Pat,
        mut guard: Option<Expr>,
        arm: Option<&mut Expr>,
    ) -> Result<Pattern> {
        guard.iter_mut().for_each(ungroup);
        let (has_arm, has_guard) = (arm.is_some(), guard.is_some());
        let mut readers = Vec::from_iter(guard.iter_mut().chain(arm));
        let mut is_read = |name: &Ident| readers.iter_mut().any(|one| bindings::is_used(name, one));
        walk::each_pattern(&mut pattern, &mut |part| settle_caseless_name(part, &mut is_read));

        let (alternatives, names) = Default::default();
        let mut this =
            Pattern { alternatives, guard: None, names, has_arm, in_err: false, untyped: false };
        this.add(pattern, false)?;
        this.alternatives.iter_mut().for_each(|alternative| this.names.pat(alternative));
        this.validate(has_guard, &mut is_read)?;
        guard.iter_mut().try_for_each(misplaced::refuse_literals)?;
        Ok(Pattern { guard, ..this })
    }

    /// Adds the alternatives of `pattern`, without any `Err(..)` around them. `is_in_err` says that one
    /// has been removed, so that an `Ok(..)` is the error.
    fn add(&mut self, pattern: Pat, is_in_err: bool) -> Result<()> {
        match pattern {
            Pat::Or(or) => {
                return or.cases.into_iter().try_for_each(|case| self.add(case, is_in_err))
            }
            Pat::Paren(paren) => return self.add(*paren.pat, is_in_err),
            Pat::TupleStruct(call)
                if Variant::named(&call.path) == Some(Variant::Err) && call.elems.len() < 2 =>
            {
                self.in_err = true;
                if call.elems.is_empty() {
                    emit_error(Error::new_spanned(&call, "write a pattern in the parentheses"))?;
                }
                let name = placeholder();
                return self.add(
                    call.elems.into_iter().next().unwrap_or_else(|| parse_quote!(#name)),
                    true,
                );
            }
            Pat::TupleStruct(call)
                if Variant::named(&call.path) == Some(Variant::Ok) && !is_in_err =>
            {
                return Err(Error::new_spanned(call, EXPECTS_A_DEATH));
            }
            _ => {}
        }
        self.untyped |= type_skeleton(&pattern).is_none();
        self.alternatives.push(pattern);
        Ok(())
    }

    /// Refuses a pattern that would match more than it seems to.
    fn validate(&self, has_guard: bool, is_read: &mut dyn FnMut(&Ident) -> bool) -> Result<()> {
        let all = &self.alternatives;
        for alternative in all.iter().filter(|_| !has_guard) {
            let message = match alternative {
                Pat::Wild(_) | Pat::Rest(_) => USE_DIES_OK.to_owned(),
                Pat::Ident(name @ PatIdent { ident, subpat: None, .. }) if is_binding(name) && !is_read(ident) => format!(
                    "`{ident}` is a new binding here, which matches any error; write `eq({ident})` to \
                     compare with a variable, or `err(..)` for any `Err`"
                ),
                _ => continue,
            };
            emit_error(Error::new_spanned(alternative, message))?;
        }
        if all.len() > 1 && !self.in_err && all.iter().any(|one| string(one).is_some()) {
            let message = "to accept one of several texts, write `regex(\"a|b\")`, in which \
                           characters such as `(` and `.` must be escaped";
            emit_error(Error::new_spanned(quote!(#(#all)*), message))?;
        }
        if let Some(computed) = &self.names.computed {
            emit_error(Error::new_spanned(computed, USE_EQ))?;
        }
        // `Status(code)` looks like a comparison with the variable `code`, but accepts every status.
        for name in &self.names.unconstrained {
            if !(name.to_string().starts_with('_') || is_read(name)) {
                let message = format!(
                    "`{name}` is a new binding here, which matches anything; write `_` or `..` for that, \
                     or compare in a guard, as in `Status(found) if found == {name}`"
                );
                emit_error(Error::new(name.span(), message))?;
            }
        }
        Ok(())
    }

    /// Lets the guard read its bindings as values, and report its false part.
    pub fn adapt_guard(&mut self, rt: &TokenStream) {
        let Some(guard) = &mut self.guard else { return };
        report_parts(rt, guard, |guard| {
            guard::adapt(rt, guard, &self.names.bindings);
            misplaced::refuse_negated_names(rt, guard);
        });
    }

    /// The text of `Err("text")`, which is compared with the message.
    pub fn whole_text(&self) -> Option<&ExprLit> {
        match (&self.alternatives[..], &self.guard) {
            ([only], None) => string(only),
            _ => None,
        }
    }

    /// Whether this is a bare `None`, as given by a `?` on an `Option`.
    pub fn is_none(&self) -> bool {
        !self.in_err && matches!(&self.alternatives[..], [Pat::Ident(name)] if name.ident == "None")
    }

    /// A closure that matches only the outside of the pattern, such as `nom::Err::Error { .. }`. It
    /// names the wanted type, whose parameters can then be inferred from the code's error before
    /// the whole pattern needs them. `None` if the pattern is that simple already.
    pub fn type_skeleton(&self) -> Option<TokenStream> {
        let has_detail = self.names.non_wildcards > self.alternatives.len();
        if self.is_none() || for_compiler(|| self.guard.is_none() && !has_detail) {
            return None;
        }
        let type_skeleton = type_skeleton(self.alternatives.first()?)?;
        Some(quote!(|__found| match *__found { #type_skeleton => true, _ => false }))
    }

    /// The closure that tells whether a reference matches the pattern.
    pub fn closure(&self) -> TokenStream {
        let Pattern { alternatives, names: Names { constants, .. }, .. } = self;
        // A capitalised name that is not in scope would silently become a binding. Importing it
        // makes that an error.
        let import =
            |name: &Ident| quote_spanned!(name.span()=> #[allow(unused_imports)] use #name as _;);
        let imports: TokenStream = for_compiler(|| constants.iter().map(import).collect());
        let found = self.scrutinee();
        let count = self.has_arm.then(|| quote!(__tries.count() &&));
        let guard = self.guard.as_ref().map(|guard| quote!(if #count #guard));
        let accept = match self.has_arm.then(|| self.reads()) {
            Some(reads) => quote!({ let _ = #reads; true }),
            None => quote!(true),
        };
        // A type or a function of that name can be imported too. The name is then an unused binding.
        let deny =
            for_compiler(|| (!constants.is_empty()).then(|| quote!(#[deny(unused_variables)])));
        let test = quote! {
            match #found {
                #deny #(#alternatives)|* #guard => #accept,
                _ => false
            }
        };
        if imports.is_empty() {
            quote!(|__found| #test)
        } else {
            quote!(|__found| { #imports #test })
        }
    }

    /// Whether an arm may use its bindings. Text has none.
    pub fn is_matched_again(&self) -> bool {
        self.has_arm && self.whole_text().is_none()
    }

    /// What the pattern is matched against, given the reference `__found`.
    ///
    /// A constant cannot be matched through a reference, and a binding has to be. `&__found` is as long as
    /// `*__found`, so typing a binding into a pattern moves no token in the editor.
    pub fn scrutinee(&self) -> TokenStream {
        match &self.alternatives[0] {
            _ if self.names.bindings.is_empty() => quote!(*__found),
            Pat::Struct(_) | Pat::TupleStruct(_) | Pat::Tuple(_) => quote!(&__found),
            _ => quote!(__found),
        }
    }

    /// A tuple that reads each binding, so that none is unused.
    pub fn reads(&self) -> TokenStream {
        let bindings = &self.names.all_bindings;
        quote!((#(&#bindings,)*))
    }
}

/// `pattern` with a wildcard for everything inside its outermost brackets. `None` if it names no
/// type.
fn type_skeleton(pattern: &Pat) -> Option<TokenStream> {
    Some(match pattern {
        Pat::Struct(syn::PatStruct { path, qself: None, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { path, qself: None, .. }) => quote!(#path { .. }),
        Pat::Tuple(tuple) => {
            let open = |part: &Pat| (!matches!(part, Pat::Rest(_))).then(|| quote!(_,));
            let parts: TokenStream = tuple.elems.iter().map(open).collect::<Option<_>>()?;
            quote!((#parts))
        }
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. })
        | Pat::Paren(syn::PatParen { pat: inner, .. }) => type_skeleton(inner)?,
        Pat::Or(or) => type_skeleton(or.cases.first()?)?,
        Pat::Ident(name) if is_binding(name) => return None,
        Pat::Wild(_) | Pat::Rest(_) | Pat::Slice(_) => return None,
        Pat::Lit(ExprLit { lit: Lit::ByteStr(_), .. }) => return None,
        Pat::Reference(reference) => {
            let inner = type_skeleton(&reference.pat)?;
            quote!(&(#inner))
        }
        whole => whole.to_token_stream(),
    })
}

fn string(pattern: &Pat) -> Option<&ExprLit> {
    match pattern {
        Pat::Lit(literal) if matches!(literal.lit, Lit::Str(_)) => Some(literal),
        _ => None,
    }
}

pub fn is_binding(name: &PatIdent) -> bool {
    !starts_upper(&name.ident)
}

/// In a script without letter case, a name is a binding if the guard or the arm reads it. This makes any other
/// a path, which must then be in scope.
fn settle_caseless_name(pattern: &mut Pat, is_read: &mut dyn FnMut(&Ident) -> bool) {
    if let Pat::Ident(PatIdent { ident, by_ref: None, subpat: None, .. }) = pattern {
        if is_caseless(ident) && !is_read(ident) {
            *pattern = Pat::Path(parse_quote!(#ident));
        }
    }
}

/// The names in a pattern.
#[derive(Default)]
struct Names {
    all_bindings: Vec<Ident>,
    /// Bindings that hold a reference because the pattern is matched against one.
    bindings: Vec<Ident>,
    /// Bindings of any kind that have no `@` pattern.
    unconstrained: Vec<Ident>,
    /// Unit variants, unit structs and constants.
    constants: Vec<Ident>,
    /// Something that parses as a pattern but is a call, such as `String::from("x")`.
    computed: Option<TokenStream>,
    /// How many patterns, at any depth, are more than `_` or `..`.
    non_wildcards: usize,
}

impl Visit for Names {
    fn expr(&mut self, _: &mut Expr) {}

    fn pat(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Ident(name) if is_binding(name) => {
                self.all_bindings.push(name.ident.clone());
                self.bindings.extend(name.by_ref.is_none().then(|| name.ident.clone()));
                self.unconstrained.extend(name.subpat.is_none().then(|| name.ident.clone()));
            }
            Pat::Ident(name) if name.ident != "None" => self.constants.push(name.ident.clone()),
            Pat::Path(name) => self.constants.extend(name.path.get_ident().cloned()),
            Pat::TupleStruct(call) if !ends_upper(&call.path) && !ends_caseless(&call.path) => {
                self.computed = Some(call.to_token_stream())
            }
            Pat::Macro(call) if Fact::Computes.of(&macro_name(&call.mac)) => {
                self.computed = Some(call.to_token_stream());
            }
            _ => {}
        }
        self.non_wildcards += usize::from(!matches!(pattern, Pat::Wild(_) | Pat::Rest(_)));
        let bindings = self.bindings.len();
        walk::subpatterns(self, pattern);
        if let Pat::Reference(_) = pattern {
            self.bindings.truncate(bindings);
        }
    }
}
