//! What all the macros share: the path to the runtime, the arguments, and the final description.

use std::collections::VecDeque;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Expr, LitStr, Result};

use crate::code::Code;
use crate::syntax::{self, arguments, source};

/// One use of a macro.
pub struct Invocation {
    name: &'static str,
    /// `$crate::__private`.
    pub rt: TokenStream,
    /// The arguments that are not yet consumed.
    pub arguments: VecDeque<TokenStream>,
    /// The source text of the code, once that is consumed.
    code_source: String,
    recording: Option<Recording>,
    /// Whether this ends the code of an assertion that expects a death.
    marks_set_up: bool,
}

/// What an enclosing `subtest!` puts before the arguments: `@ subtest method`.
struct Recording {
    subtest: TokenTree,
    method: TokenTree,
    /// The source text of the whole assertion.
    source: String,
}

pub fn expand(
    name: &'static str,
    input: TokenStream,
    expander: fn(Invocation) -> Result<TokenStream>,
) -> TokenStream {
    Invocation::parse(name, input).and_then(expander).unwrap_or_else(Error::into_compile_error)
}

impl Invocation {
    fn parse(name: &'static str, input: TokenStream) -> Result<Invocation> {
        let mut tokens = input.into_iter();
        let krate = tokens.next();
        let mut tokens: Vec<TokenTree> = tokens.collect();
        let marks_set_up = matches!(&tokens[..], [at, word, ..] if syntax::is_punct(at, '@') && syntax::is_word(word, "set_up"));
        if marks_set_up {
            tokens.drain(..2);
        }
        let recording = match &tokens[..] {
            [at, subtest, method, rest @ ..] if syntax::is_punct(at, '@') => Some(Recording {
                subtest: subtest.clone(),
                method: method.clone(),
                source: format!(
                    "{name}!({})",
                    source::text(rest.iter().cloned().collect()).trim_end_matches(',')
                ),
            }),
            _ => None,
        };
        if recording.is_some() {
            tokens.drain(..3);
        }
        let mut arguments = VecDeque::from(arguments::split(&tokens));
        if arguments.back().is_some_and(TokenStream::is_empty) {
            arguments.pop_back();
        }
        if arguments.iter().any(TokenStream::is_empty) {
            return Err(Error::new(Span::call_site(), "an argument is missing before a comma"));
        }
        Ok(Invocation {
            name,
            rt: quote!(#krate::__private),
            arguments,
            code_source: String::new(),
            recording,
            marks_set_up,
        })
    }

    /// Consumes the first argument.
    pub fn code(&mut self) -> Result<Code> {
        let Some(tokens) = self.arguments.pop_front() else {
            let message = format!("`{}!` needs the code to run as its first argument", self.name);
            return Err(Error::new(Span::call_site(), message));
        };
        self.code_source = source::text(tokens.clone());
        let mut code = Code::parse(tokens)?;
        if self.marks_set_up {
            code.mark_preconditions(&self.rt);
        }
        Ok(code)
    }

    /// The code's source text and the description, as two literal arguments. `None` if the
    /// description needs formatting, or a subtest is to be told.
    pub fn constant_labels(&self) -> Option<TokenStream> {
        let source = &self.code_source;
        match (self.arguments.len(), &self.recording) {
            (0, None) => Some(quote!(#source, "")),
            (1, None) => {
                let description: LitStr = syn::parse2(self.arguments[0].clone()).ok()?;
                (!description.value().contains(['{', '}'])).then(|| quote!(#source, #description))
            }
            _ => None,
        }
    }

    /// Consumes the description, and makes `verdict` fail the test or give its value.
    pub fn conclude(self, verdict: TokenStream) -> Result<TokenStream> {
        if let Some(labels) = self.constant_labels() {
            return Ok(quote!(#verdict.or_raise(#labels)));
        }
        let Invocation { rt, code_source, recording, arguments, .. } = self;
        if let Some(Recording { subtest, method, source }) = recording {
            let site =
                site(&rt, &code_source, &source, arguments.into(), quote!(__verdict.0.is_err()))?;
            // The location of a failure comes from the method's span, which must be this macro's.
            let method = Ident::new(&method.to_string(), Span::call_site());
            return Ok(
                quote!(match #verdict { __verdict => { let __site = #site; #subtest.#method(__verdict, __site) } }),
            );
        }
        let description = description(&rt, arguments.into())?;
        Ok(quote! {
            #rt::identity(match #verdict.0 {
                #rt::Ok(__value) => __value,
                #rt::Err(__failure) => __failure.raise(#code_source, #description),
            })
        })
    }
}

/// The runtime's `Site`, for an assertion in a `subtest!`. `failed` tells whether it has.
pub fn site(
    rt: &TokenStream,
    code: &str,
    source: &str,
    message: Vec<TokenStream>,
    failed: TokenStream,
) -> Result<TokenStream> {
    let computes = |token: TokenTree| matches!(token, TokenTree::Group(_) | TokenTree::Punct(_));
    let is_safe =
        if message.iter().cloned().flatten().any(computes) { failed } else { quote!(true) };
    let description = match description(rt, message)? {
        Some(arguments) => quote!(#rt::describe(#is_safe, || #rt::format(#arguments))),
        None => quote!(#rt::None),
    };
    Ok(quote!(#rt::Site { code: #code, source: #source, description: #description }))
}

/// The `format_args!` call for a description, if there is one.
pub fn description(
    rt: &TokenStream,
    mut arguments: Vec<TokenStream>,
) -> Result<Option<TokenStream>> {
    if arguments.is_empty() {
        return Ok(None);
    }
    let first = syntax::unwrap_forwarded(arguments.remove(0));
    if syn::parse2::<LitStr>(first.clone()).is_ok() {
        return Ok(Some(quote!(#rt::format_args!(#first #(, #arguments)*))));
    }
    let text = syntax::expression(first)?;
    let is_expectation = match &text {
        Expr::Closure(_) => true,
        Expr::Call(call) => {
            ["regex", "eq", "err", "panic"].iter().any(|name| syntax::is_named(&call.func, name))
        }
        _ => false,
    };
    if is_expectation {
        let message =
            "expected a description here; an error is checked by `throws_ok!(code, expectation)`, \
             with one expectation, and a value by `lives_and!(code, |value| check)`";
        return Err(Error::new_spanned(text, message));
    }
    Ok(Some(if arguments.is_empty() {
        let text = syntax::call_on(rt, quote!(description), &text);
        quote!(#rt::format_args!("{}", #text))
    } else {
        quote!(#rt::format_args!(#text #(, #arguments)*))
    }))
}
