//! One part of an expectation, such as `"digit"` in `ParseIntError && "digit"`, and the runtime calls that
//! check it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{Error, Expr, Result};

use super::form::Form;
use super::keyword::Keyword;
use super::split;
use crate::code::Runnable;
use crate::editor::{emit_error, user_span};
use crate::syntax::source;
use crate::syntax::spans::pointing_at;
use crate::syntax::tokens::string_literal;

pub struct Part {
    /// The `err` or `panic` around it.
    keyword: Option<Keyword>,
    /// Whether the form is written with an `Err(..)`, as in `eq(Err(1))`.
    in_err: bool,
    pub form: Form,
    /// The form as it is written.
    tokens: TokenStream,
}

/// Parses an expectation into its parts. The last one is given the `arm`.
pub fn parse(
    rt: &TokenStream,
    tokens: TokenStream,
    mut arm: Option<&mut Expr>,
) -> Result<Vec<Part>> {
    let mut written = Vec::new();
    for outer in split::into_parts(tokens)? {
        let Some((keyword @ (Keyword::Err | Keyword::Panic), inner)) = Keyword::split(&outer)
        else {
            written.push((None, outer.clone(), outer));
            continue;
        };
        if inner.is_empty() {
            let message = "write an expectation in the parentheses, or `..` for any";
            emit_error(Error::new_spanned(&outer, message))?;
        }
        let inner = split::into_parts(inner)?.into_iter();
        written.extend(inner.map(|part| (Some(keyword), part, outer.clone())));
    }
    let count = written.len();
    let parse = |(number, (keyword, part, outer))| {
        Part::parse(rt, keyword, part, &outer, arm.take_if(|_| number == count))
    };
    (1..).zip(written).map(parse).collect()
}

impl Part {
    /// `outer` is `tokens` with any `err(..)` or `panic(..)` around them.
    fn parse(
        rt: &TokenStream,
        keyword: Option<Keyword>,
        tokens: TokenStream,
        outer: &TokenStream,
        arm: Option<&mut Expr>,
    ) -> Result<Part> {
        let is_anything = keyword.is_some() && source::text(tokens.clone()) == "..";
        let has_arm = arm.is_some();
        let form = if is_anything { Form::Anything } else { Form::parse(rt, tokens.clone(), arm)? };
        if has_arm && !matches!(form, Form::Pattern(_) | Form::Type(_)) {
            let message =
                "only a pattern takes an arm, so put the pattern last; to go on with the \
                           exception, write `let e = throws_ok!(..);`";
            emit_error(Error::new_spanned(outer, message))?;
        }
        let (in_err, names_no_type) = match &form {
            Form::Pattern(pattern) => (pattern.in_err, pattern.untyped),
            Form::Predicate(_, annotation) => (false, annotation.is_none()),
            Form::Equal { in_err, .. } => (*in_err, false),
            Form::Anything | Form::Value(_) | Form::Text(_) | Form::Absent(_) | Form::Type(_) => {
                (false, false)
            }
        };
        if keyword == Some(Keyword::Panic) && (in_err || names_no_type) {
            let message = "this can only describe an `Err`; for a panic, \
                           name the payload's type, as in `|text: &str| ..`";
            emit_error(Error::new_spanned(outer, message))?;
        }
        Ok(Part { keyword, in_err, form, tokens })
    }

    pub fn is_type(&self) -> bool {
        matches!(self.form, Form::Type(_))
    }

    pub fn wants_a_panic(&self) -> bool {
        self.keyword == Some(Keyword::Panic)
    }

    /// The expression that checks `caught`, which is the outcome of `code`, and gives the `Verdict`. Its
    /// temporaries are not `Send`.
    pub fn expand(&self, rt: &TokenStream, code: &Runnable, caught: &TokenStream) -> TokenStream {
        let Part { keyword, in_err, form, tokens } = self;
        let shows_source = matches!(form, Form::Predicate(..) | Form::Pattern(_));
        let source = shows_source.then(|| source::text(tokens.clone()));
        let mode = match keyword {
            Some(Keyword::Panic) => quote!(#rt::PanicOnly),
            Some(_) => quote!(#rt::ErrOnly),
            None if *in_err => quote!(#rt::ErrInside),
            None if code.implies_err => quote!(#rt::ErrImplied),
            None => quote!(#rt::Either),
        };
        let expect_text = |text: TokenStream| quote!(#caught.expect_text(#mode, #text));
        let search_chain = || quote!(.search_chain(#rt::downcasts));
        // A type or a value is settled by the returned error alone if that has the wanted type.
        let search_returned = || {
            if code.survey.may_exit_early() || self.wants_a_panic() {
                return search_chain();
            }
            quote!(.search_returned(#rt::downcasts))
        };
        let test_own_error = |test: TokenStream, form: TokenStream| {
            // These spans put the error on the test if the code has no error type.
            let span = pointing_at(&test);
            let (unit, method) = (quote_spanned!(span=> ()), quote_spanned!(span=> with_predicate));
            quote!(#caught.expect_own_error(#mode).#method(#unit, &mut #test, #form))
        };
        match form {
            Form::Anything => quote!(#caught.expect_any_death(#mode)),
            Form::Text(text) => expect_text(quote!(&#text)),
            Form::Absent(text) => quote!(#caught.expect_absent(#mode, #text)),
            // A literal is a reference already. Another would be slower to compile.
            Form::Value(value) if string_literal(value).is_some() => {
                expect_text(value.to_token_stream())
            }
            Form::Value(value) => {
                let method = quote_spanned!(pointing_at(value)=> expect_text);
                let value = quote_spanned!(user_span(value.span())=> &(#value));
                quote!(#caught.#method(#mode, #value))
            }
            // A literal needs no choice by type, which is slow to compile.
            Form::Equal { value, .. } if string_literal(value).is_some() => {
                expect_text(quote!(&#rt::Text::Equals(#value, "eq")))
            }
            Form::Equal { value, .. } => {
                let (value, search) = (value.to_token_stream(), search_returned());
                let choose_comparison = quote_spanned!(pointing_at(&value)=> choose_comparison);
                let source = source::text(value.clone());
                quote! {
                    #caught.expect_equal(#mode, &(#value), #source)
                        .classify_operand()
                        .#choose_comparison(#rt::PhantomData)
                        .relate_to_error()
                        #search
                }
            }
            Form::Type(wanted) => {
                let search = search_returned();
                quote!(#caught.expect_type::<#wanted>(#mode).relate_to_error() #search)
            }
            Form::Predicate(test, None) => {
                test_own_error(test.to_token_stream(), quote!(#rt::Predicate(#source)))
            }
            Form::Predicate(test, Some(wanted)) => {
                let search = search_chain();
                quote! {
                    #caught.expect_predicate::<#wanted>(#mode, &mut #test, #rt::Predicate(#source))
                        .relate_to_error() #search
                }
            }
            Form::Pattern(pattern) => {
                if let Some(text) = pattern.whole_text() {
                    return expect_text(quote!(&#rt::Text::Equals(#text, "Err(..)")));
                }
                let (test, search) = (pattern.closure(), search_chain());
                let keep = pattern.has_arm.then(|| quote!(.keep_for_arm()));
                let wanted = pattern.is_none().then(|| quote!(::<#rt::NoneError>));
                match pattern.type_skeleton().filter(|_| !self.wants_a_panic()) {
                    _ if pattern.untyped => test_own_error(test, quote!(#rt::Pattern(#source))),
                    Some(skeleton) => quote! {
                        #caught.infer_pattern_type(#mode, #skeleton).relate_to_error()
                            .with_test(&mut #test, #rt::Pattern(#source)) #keep #search
                    },
                    // See `Test::Pattern` in the runtime.
                    None if pattern.guard.is_none() => quote! {
                        #caught.expect_pattern #wanted (#mode, #[inline(always)] #test, #source)
                            .relate_to_error() #keep #search
                    },
                    None => quote! {
                        #caught.expect_predicate #wanted (#mode, &mut #test, #rt::Pattern(#source))
                            .relate_to_error() #keep #search
                    },
                }
            }
        }
    }
}
