//! Enums: sets of constants, and unions.

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{DataEnum, Fields, Ident, Type};

use super::attributes::Member;
use super::{DECLARATION, Parts, Subject, all};
use crate::json;
use crate::source::source;

struct Variant<'a> {
    name: &'a Ident,
    index: Literal,
    /// `None` for a constant.
    held: Option<&'a Type>,
}

pub(super) fn parts(subject: &Subject<'_>, data: &DataEnum) -> syn::Result<Parts> {
    if data.variants.is_empty() {
        return Err(syn::Error::new(
            data.enum_token.span,
            "an enum needs a variant; for no value, use `Never`",
        ));
    }
    let mut values: HashSet<String> = HashSet::new();
    let read =
        data.variants.iter().enumerate().map(|(index, source)| variant(subject, index, source, &mut values));
    let (variants, members): (Vec<Variant<'_>>, Vec<String>) = all(read)?.into_iter().unzip();
    let constant = variants.iter().all(|variant| variant.held.is_none());
    let parts = if constant { enumeration(subject, &variants) } else { union(subject, &variants) };
    Ok(Parts { members, ..parts })
}

fn variant<'a>(
    subject: &Subject<'_>,
    index: usize,
    source: &'a syn::Variant,
    values: &mut HashSet<String>,
) -> syn::Result<(Variant<'a>, String)> {
    let mut options = Member::parse(&source.attrs, Member::VARIANT)?;
    let name = &source.ident;
    let mut wire_name =
        || json::string(&options.rename.take().unwrap_or_else(|| subject.options.casing.apply(name)));
    let mut text = json::Object::default();
    let held = match &source.fields {
        Fields::Unit => {
            let value = options.value.unwrap_or_else(wire_name);
            text.raw("value", &value);
            if !values.insert(value) {
                return Err(syn::Error::new(name.span(), "another variant has the same value; rename one"));
            }
            None
        }
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            if subject.options.discriminator.is_some()
                && subject.options.notes.is_none()
                && options.tags.is_empty()
            {
                options.tags.extend((!options.fallback).then(&mut wire_name));
            }
            fields.unnamed.first().map(|field| &field.ty)
        }
        fields => {
            let fix =
                format!("a variant holds one model: move these fields into a struct, as in `{name}({name})`");
            return Err(syn::Error::new(fields.span(), fix));
        }
    };
    if !options.tags.is_empty() {
        text.raw("tags", &json::array(options.tags));
    }
    text.flag("fallback", options.fallback);
    if !options.keywords.is_empty() {
        text.raw("keywords", &options.keywords.to_json());
    }
    Ok((Variant { name, index: Literal::usize_unsuffixed(index), held }, text.finish()))
}

fn enumeration(subject: &Subject<'_>, variants: &[Variant<'_>]) -> Parts {
    let own = &subject.input.ident;
    let (mut to_index, mut from_index) = (String::new(), String::new());
    for Variant { name, index, .. } in variants {
        to_index += &format!("{own}::{name} => {index},");
        from_index += &format!("{index} => {own}::{name},");
    }
    let mut beside = format!(
        "fn __index(value: &{own}) -> usize {{ match *value {{ {to_index} }} }}
        fn __variant(index: usize) -> __m::Option<{own}> {{
            __m::Some(match index {{ {from_index} _ => return __m::None }})
        }}"
    );
    if !subject.options.without_conversions {
        beside += &format!(
            "#[automatically_derived]
            impl __m::fmt::Display for {own} {{
                fn fmt(&self, formatter: &mut __m::fmt::Formatter<'_>) -> __m::fmt::Result {{
                    __m::display({DECLARATION}, __index(self), formatter)
                }}
            }}
            #[automatically_derived]
            impl ::core::str::FromStr for {own} {{
                type Err = __m::ParseError;
                fn from_str(text: &str) -> __m::Result<Self, __m::ParseError> {{
                    __m::parse({DECLARATION}, text, __variant)
                }}
            }}"
        );
    }
    Parts {
        kind: "enumeration",
        decode: source(&format!("__decoder.enumeration({DECLARATION}, __rules, __variant)")),
        encode: source(&format!("__encoder.constant({DECLARATION}, __index(self))")),
        beside: source(&beside),
        ..Parts::default()
    }
}

fn union(subject: &Subject<'_>, variants: &[Variant<'_>]) -> Parts {
    let Subject { parameters, name: own, bounds, input, .. } = subject;
    let declaration = source(DECLARATION);
    let (ident, mut types) = (&input.ident, TokenStream::new());
    let (mut decode, mut encode) = (TokenStream::new(), TokenStream::new());
    for Variant { name, index, held } in variants {
        if let Some(held) = held {
            types.extend(quote!(<#held as __m::Model>::describe,));
            decode.extend(quote!(#index => decoder.variant(rules, #ident::#name),));
            encode.extend(quote!(Self::#name(value) => __m::Model::encode(value, __encoder),));
        } else {
            types.extend(quote!(<::specus::Value as __m::Model>::describe,));
            decode.extend(quote!(#index => decoder.variant(rules, |_: ::specus::Value| #ident::#name),));
            encode.extend(quote!(Self::#name => __encoder.constant(#declaration, #index),));
        }
    }
    Parts {
        kind: if subject.options.any_of { "anyOf" } else { "oneOf" },
        types,
        decode: quote!(__decoder.union(#declaration, __rules, __member)),
        encode: quote!(match self { #encode }),
        beside: quote! {
            fn __member #parameters (decoder: &mut __m::Decoder<'_>, index: usize, rules: &__m::Rules)
                -> __m::Decoded<#own> #bounds
            {
                match index { #decode _ => __m::Err(__m::Invalid) }
            }
        },
        ..Parts::default()
    }
}
