//! From a parsed expectation to the runtime calls that judge the code by it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned, ToTokens};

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
        let source = &self.source;
        let direct = quote!(__wanted.beside(&__caught).direct());
        let everywhere = quote!(#rt::Finder(#direct, __wanted.alone().downcasts()));
        // This one skips the downcasts if the code's own error has the wanted type.
        let nearest = if code.escapes || self.manner == Some(Manner::Panic) {
            everywhere.clone()
        } else {
            quote!(#rt::Finder(#direct, __wanted.beside(&__caught).downcasts()))
        };
        let passing = |form: TokenStream, wanted: Option<TokenStream>, test: &dyn ToTokens| {
            let same = pointing_at(test);
            let (wanted, finder) = match wanted {
                Some(wanted) => (quote!(#rt::Wanted::<#wanted>::TYPE;), everywhere.clone()),
                None => (
                    {
                        let tie = quote_spanned!(same=> .same(()));
                        quote!(#rt::Wanted::TYPE; __wanted.beside(&__caught) #tie;)
                    },
                    quote!(#rt::Finder(#direct, #rt::Downcasts::NONE)),
                ),
            };
            quote! {
                let __wanted = #wanted
                let mut __test = __wanted.test(#test);
                let __expectation = #rt::Expectation::passing(#rt::Form::#form(#source), #finder, &mut __test);
                __caught.throws(__expectation #manner)
            }
        };
        let steps = match &self.form {
            Form::Anything => return quote!(#caught.throws(#rt::Expectation::anything() #manner)),
            Form::Text(text) => {
                let text = text.expand(rt);
                return quote!(#caught.throws(#rt::Expectation::text(#text) #manner));
            }
            Form::Equal(value) if string_literal(value).is_some() => {
                return quote!(#caught.throws(#rt::Expectation::text(#rt::Text::Equals(#value)) #manner));
            }
            Form::Equal(value) => {
                let equal = quote_spanned!(pointing_at(value)=> .equal);
                quote! {
                    match #rt::ladder(&(#value)).peel().operand() {
                        __operand => {
                            let __wanted = __operand.wanted();
                            let __compare = __wanted.beside(&__caught).compare();
                            let __expectation = __operand #equal(#source, __compare, #nearest);
                            __caught.throws(__expectation #manner)
                        }
                    }
                }
            }
            Form::Type(wanted) => quote! {
                let __wanted = #rt::Wanted::<#wanted>::TYPE;
                let __finder = #nearest;
                __caught.throws(#rt::Expectation::of_type(&__finder) #manner).typed(__finder)
            },
            Form::Pattern(pattern) => {
                let wanted = if pattern.is_none() { quote!(#rt::NoneError) } else { quote!(_) };
                passing(quote!(Pattern), (!pattern.untyped).then_some(wanted), &pattern.closure())
            }
            Form::Predicate(closure, annotation) => passing(
                quote!(Predicate),
                annotation.as_ref().map(ToTokens::to_token_stream),
                closure,
            ),
        };
        quote!((match #caught { __caught => { #steps } }))
    }
}

impl Text {
    /// An expression of the runtime's `Text` type.
    pub fn expand(&self, rt: &TokenStream) -> TokenStream {
        let of = |value: &syn::Expr| call_on(rt, quote!(Text::of), value);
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
