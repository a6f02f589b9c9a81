//! What all the macros share: the path to the runtime, the arguments, and the final description.

use std::collections::VecDeque;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::{Error, Expr, LitStr, Result};

use crate::code::Code;
use crate::editor::{self, emit_error, for_compiler};
use crate::expectation::keyword::Keyword;
use crate::syntax::context::Context;
use crate::syntax::spans::call_on;
use crate::syntax::tokens::unwrap_forwarded;
use crate::syntax::{arguments, fragments, parse, repair, source};

/// One use of a macro.
pub struct Invocation {
    name: &'static str,
    /// The `$crate` that the wrapper has passed.
    pub krate: Option<TokenTree>,
    /// The path of the runtime, `$crate::__private`.
    pub rt: TokenStream,
    /// The arguments that are not yet consumed.
    pub arguments: VecDeque<TokenStream>,
    /// All the arguments, for the title of a test in a `subtest!`.
    pub written: Vec<TokenStream>,
    /// The source text of the code, once that is consumed.
    pub code_source: String,
    context: Option<(Context, Span)>,
}

pub fn expand(
    name: &'static str,
    input: TokenStream,
    expander: fn(Invocation) -> Result<TokenStream>,
) -> TokenStream {
    let expansion = Invocation::parse(name, input.clone()).and_then(expander);
    editor::finish(expansion, || repair::left_to_the_editor(input.into_iter().skip(1).collect()))
}

impl Invocation {
    fn parse(name: &'static str, input: TokenStream) -> Result<Invocation> {
        let mut tokens = input.into_iter();
        let krate = tokens.next();
        let (context, tokens) = Context::split(tokens.collect());
        let mut arguments = VecDeque::from(arguments::split_ours(fragments::keep_meaning(tokens)));
        if arguments.back().is_some_and(TokenStream::is_empty) {
            arguments.pop_back();
        }
        if arguments.iter().any(TokenStream::is_empty) {
            emit_error(Error::new(Span::call_site(), "an argument is missing before a comma"))?;
        }
        let (rt, written) = (quote!(#krate::__private), arguments.clone().into());
        Ok(Invocation { name, krate, rt, arguments, written, code_source: String::new(), context })
    }

    /// Consumes an argument that must be there.
    pub fn required(&mut self, missing: &dyn Fn() -> String) -> Result<TokenStream> {
        if self.arguments.is_empty() {
            emit_error(Error::new(Span::call_site(), missing()))?;
        }
        Ok(self.arguments.pop_front().unwrap_or_else(|| editor::placeholder().into_token_stream()))
    }

    /// Consumes the first argument.
    pub fn code(&mut self) -> Result<Code> {
        let name = self.name;
        let tokens =
            self.required(&|| format!("`{name}!` needs the code to run as its first argument"))?;
        self.code_source = source::text(tokens.clone());
        Code::parse(tokens)
    }

    pub fn is_in(&self, wanted: Context) -> bool {
        self.context.is_some_and(|(context, _)| context == wanted)
    }

    /// The variable of the `subtest!` that records this call. It takes the span of the context, so
    /// that hygiene lets it be found.
    pub fn subtest(&self) -> Option<Ident> {
        self.context.map(|(_, span)| Ident::new("__subtest", span))
    }

    /// Like `expand_failure`, but a statement in a `subtest!` gives `()`.
    pub fn expand_end(&mut self, verdict: TokenStream) -> Result<TokenStream> {
        let value = self.expand_failure(verdict)?;
        Ok(if self.is_in(Context::Statement) { quote!(({ #value; })) } else { value })
    }

    /// Consumes the description, and returns the expression that fails the test or gives the value
    /// of `verdict`. A statement in a `subtest!` gives its value as an `Option`.
    pub fn expand_failure(&mut self, verdict: TokenStream) -> Result<TokenStream> {
        let message: Vec<TokenStream> = self.arguments.drain(..).collect();
        let (rt, code, macro_name) = (&self.rt, &self.code_source, format!("{}!", self.name));
        if let Some(subtest) = self.subtest() {
            let source = format!("{macro_name}({})", source::list(self.written.clone()));
            // The location of a failure comes from the method's span, which must be this macro's.
            let method = if self.is_in(Context::Value) { quote!(value) } else { quote!(statement) };
            let is_described = !message.is_empty();
            let joined_texts = join_texts(&macro_name, code, &source);
            let description = eager_description(rt, message, quote!(__verdict.0.is_err()))?;
            // A description may ask for the verdict. Only then is a `match` compiled.
            let recorded = if for_compiler(|| !is_described) {
                quote!(#subtest.begin_test().#method(#verdict, #joined_texts, #description))
            } else {
                quote!((match (#subtest.begin_test(), #verdict) { (__subtest, __verdict) => {
                    let __description = #description;
                    __subtest.#method(__verdict, #joined_texts, __description)
                }}))
            };
            return Ok(if self.is_in(Context::Value) {
                without_expected_type(recorded)
            } else {
                recorded
            });
        }
        // A description without placeholders needs no `format_args!`, which is slow to compile.
        let literal = match &message[..] {
            [] => Some(String::new()),
            [only] => syn::parse2::<LitStr>(only.clone()).ok().map(|literal| literal.value()),
            _ => None,
        };
        if let Some(text) = for_compiler(|| literal.filter(|text| !text.contains(['{', '}']))) {
            let joined_texts = join_texts(&macro_name, code, &text);
            return Ok(quote!(#verdict.unwrap_or_fail(#joined_texts)));
        }
        let joined_texts = join_texts(&macro_name, code, "");
        let description =
            description(rt, message)?.unwrap_or_else(|| quote!(#rt::format_args!("")));
        Ok(without_expected_type(quote! {
            match #verdict.counted(#joined_texts) {
                #rt::Ok(__value) => __value,
                #rt::Err(__report) => #rt::fail_with(#description, &__report, #joined_texts),
            }
        }))
    }
}

/// Joins the texts that a report needs into one string, which the runtime splits again.
pub fn join_texts(macro_name: &str, code: &str, title: &str) -> String {
    format!("{macro_name}\0{}\0{title}", code.replace('\0', r"\0"))
}

/// Keeps the type that the context expects from being forced on `value`. In
/// `takes(&throws_ok!(..))`, the value must stay an `Exception`, which is then coerced by `Deref`.
fn without_expected_type(value: TokenStream) -> TokenStream {
    quote!((#value,).0)
}

/// The description of an assertion in a `subtest!`, which is formatted whether or not it passes.
///
/// Where panics abort, one that computes something, as `"{}", result.unwrap_err()` does, is formatted
/// only if the expression `has_failed` is true.
pub fn eager_description(
    rt: &TokenStream,
    message: Vec<TokenStream>,
    has_failed: TokenStream,
) -> Result<TokenStream> {
    let computes = |token: TokenTree| matches!(token, TokenTree::Group(_) | TokenTree::Punct(_));
    let may_format = if for_compiler(|| message.iter().cloned().flatten().any(computes)) {
        has_failed
    } else {
        quote!(true)
    };
    Ok(match description(rt, message)? {
        Some(text) => {
            quote!(&#rt::format_description(#may_format, #rt::Box::new(|| #rt::format(#text))))
        }
        None => quote!(""),
    })
}

/// The `format_args!` call for a description, if there is one.
pub fn description(
    rt: &TokenStream,
    mut arguments: Vec<TokenStream>,
) -> Result<Option<TokenStream>> {
    if arguments.is_empty() {
        return Ok(None);
    }
    let first = unwrap_forwarded(arguments.remove(0));
    if syn::parse2::<LitStr>(first.clone()).is_ok() {
        return Ok(Some(quote!(#rt::format_args!(#first #(, #arguments)*))));
    }
    let text = parse::expression(first.clone())?;
    if matches!(text, Expr::Closure(_)) || Keyword::split(&first).is_some() {
        let message =
            "expected a description here; an error is checked by `throws_ok!(code, expectation)`, \
             with `&&` between several, and a value by `lives_and!(code, |value| check)`";
        emit_error(Error::new_spanned(&text, message))?;
    }
    Ok(Some(if arguments.is_empty() {
        let text = call_on(rt, quote!(description_text), &text);
        quote!(#rt::format_args!("{}", #text))
    } else {
        quote!(#rt::format_args!(#text #(, #arguments)*))
    }))
}
