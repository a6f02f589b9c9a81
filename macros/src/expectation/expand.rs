//! From a parsed expectation to the runtime calls that judge the code by it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned, ToTokens};
use syn::{Expr, Type};

use super::{string_literal, Expectation, Form, Manner, Text};
use crate::code::Runnable;
use crate::syntax::{call_on, pointing_at};

impl Expectation {
    /// Runs `code`, evaluates the expectation, and gives the `Verdict`.
    pub fn expand(&self, rt: &TokenStream, code: Runnable) -> TokenStream {
        let caught = code.caught(rt);
        let manner = match self.manner {
            Some(Manner::Err) => quote!(.by(#rt::Manner::Err)),
            Some(Manner::Panic) => quote!(.by(#rt::Manner::Panic)),
            None if code.promises_error => quote!(.by(#rt::Manner::Promised)),
            None => quote!(),
        };
        let untyped = |form: TokenStream| quote!(#caught.throws(#rt::Expectation::#form #manner));
        let typed = Typed {
            rt,
            source: &self.source,
            manner: &manner,
            only_returned: !code.escapes && self.manner != Some(Manner::Panic),
        };
        let steps = match &self.form {
            Form::Anything => return untyped(quote!(anything())),
            Form::Text(text) => {
                let text = text.expand(rt);
                return untyped(quote!(text(#text)));
            }
            Form::Equal(value) if string_literal(value).is_some() => {
                return untyped(quote!(text(#rt::Text::Equals(#value))));
            }
            Form::Equal(value) => typed.equal(value),
            Form::Type(wanted) => typed.of_type(wanted),
            Form::Pattern(pattern) => {
                let wanted = if pattern.is_none() { quote!(#rt::NoneError) } else { quote!(_) };
                typed.passing(
                    quote!(Pattern),
                    (!pattern.untyped).then_some(wanted),
                    &pattern.closure(),
                )
            }
            Form::Predicate(closure, annotation) => {
                let wanted = annotation.as_ref().map(ToTokens::to_token_stream);
                typed.passing(quote!(Predicate), wanted, closure)
            }
        };
        quote!((match #caught { __caught => { #steps } }))
    }
}

/// The expectations that search for a type. Each names it in `__wanted`, and judges `__caught`.
struct Typed<'a> {
    rt: &'a TokenStream,
    source: &'a str,
    manner: &'a TokenStream,
    /// Whether a value of the code's own error type can only be the returned `Err`.
    only_returned: bool,
}

impl Typed<'_> {
    /// Where a cause would add nothing, the code's own error type needs no downcast.
    fn finder(&self, needs_causes: bool) -> TokenStream {
        let rt = self.rt;
        let pair = if self.only_returned && !needs_causes {
            quote!(beside(&__caught))
        } else {
            quote!(alone())
        };
        quote!(#rt::Finder(__wanted.beside(&__caught).direct(), __wanted.#pair.downcasts()))
    }

    fn of_type(&self, wanted: &Type) -> TokenStream {
        let Typed { rt, manner, .. } = self;
        let finder = self.finder(false);
        quote! {
            let __wanted = #rt::Wanted::<#wanted>::TYPE;
            let __finder = #finder;
            __caught.throws(#rt::Expectation::of_type(&__finder) #manner).typed(__finder)
        }
    }

    fn equal(&self, value: &Expr) -> TokenStream {
        let Typed { rt, source, manner, .. } = self;
        let finder = self.finder(false);
        let equal = quote_spanned!(pointing_at(value)=> .equal);
        quote! {
            match #rt::ladder(&(#value)).peel().operand() {
                __operand => {
                    let __wanted = __operand.wanted();
                    let __compare = __wanted.beside(&__caught).compare();
                    let __expectation = __operand #equal(#source, __compare, #finder);
                    __caught.throws(__expectation #manner)
                }
            }
        }
    }

    /// With no `wanted` type, the test is of the code's own error alone.
    fn passing(
        &self,
        form: TokenStream,
        wanted: Option<TokenStream>,
        test: &dyn ToTokens,
    ) -> TokenStream {
        let Typed { rt, source, manner, .. } = self;
        let (declaration, finder) = match wanted {
            Some(wanted) => {
                (quote!(let __wanted = #rt::Wanted::<#wanted>::TYPE;), self.finder(true))
            }
            None => {
                let same = quote_spanned!(pointing_at(test)=> .same(()));
                let declaration =
                    quote!(let __wanted = #rt::Wanted::TYPE; __wanted.beside(&__caught) #same;);
                (
                    declaration,
                    quote!(#rt::Finder(__wanted.beside(&__caught).direct(), #rt::Downcasts::NONE)),
                )
            }
        };
        quote! {
            #declaration
            let mut __test = __wanted.test(#test);
            let __expectation = #rt::Expectation::passing(#rt::Form::#form(#source), #finder, &mut __test);
            __caught.throws(__expectation #manner)
        }
    }
}

impl Text {
    /// An expression of the runtime's `Text` type.
    pub fn expand(&self, rt: &TokenStream) -> TokenStream {
        let of = |value: &Expr| call_on(rt, quote!(Text::of), value);
        match self {
            Text::Value(value) => of(value),
            Text::Whole(value) => {
                let text = of(value);
                quote!(#text.whole())
            }
            Text::Regex(value) => {
                let text = of(value);
                quote!(#text.regex())
            }
            Text::RegexLiteral(pattern) => quote!({
                static __REGEX: #rt::RegexLiteral = #rt::RegexLiteral::new(#pattern);
                __REGEX.text()
            }),
        }
    }
}
