//! Enums: sets of constants, and unions.

use std::collections::HashSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use specus_common::declaration::{self, ModelKind};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DataEnum, Fields, Ident, Type};

use super::attributes::Member;
use super::unknown::Unknown;
use super::{DECLARATION, Parts, Subject, all};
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
    let unknown = Unknown::find(data);
    let listed = data.variants.iter().filter(|variant| Some(&variant.ident) != unknown.0);
    let read = listed.enumerate().map(|(index, source)| variant(subject, index, source, &mut values));
    let (variants, members): (Vec<Variant<'_>>, Vec<declaration::Member>) = all(read)?.into_iter().unzip();
    let constant = variants.iter().all(|variant| variant.held.is_none());
    let numbered = data.variants.iter().find(|variant| variant.discriminant.is_some());
    if let Some(variant) = numbered.filter(|_| subject.options.large) {
        return Err(syn::Error::new(variant.ident.span(), "a `large` enum numbers its variants itself"));
    }
    let parts = if constant {
        enumeration(subject, &variants, unknown)
    } else {
        union(subject, &variants, &members, unknown)
    };
    Ok(Parts { members, ..parts })
}

fn variant<'a>(
    subject: &Subject<'_>,
    index: usize,
    source: &'a syn::Variant,
    values: &mut HashSet<String>,
) -> syn::Result<(Variant<'a>, declaration::Member)> {
    // Keywords constrain the variant's value, whether they stand on the variant or on its field.
    let on_field =
        source.fields.iter().flat_map(|field| &field.attrs).filter(|it| it.path().is_ident("model"));
    let attributes: Vec<syn::Attribute> = source.attrs.iter().chain(on_field).cloned().collect();
    let mut options = Member::parse(&attributes, Member::VARIANT)?;
    let name = &source.ident;
    let mut wire_name =
        || options.rename.take().unwrap_or_else(|| subject.options.casing.apply(&name.to_string()));
    let mut declared = declaration::Member { fallback: options.fallback, ..Default::default() };
    let held = match &source.fields {
        Fields::Unit => {
            let value = declared.value.insert(options.value.unwrap_or_else(|| wire_name().into()));
            if !values.insert(value.to_string()) {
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
    (declared.tags, declared.keywords) = (options.tags, options.keywords.into_json());
    Ok((Variant { name, index: Literal::usize_unsuffixed(index), held }, declared))
}

fn enumeration(subject: &Subject<'_>, variants: &[Variant<'_>], unknown: Unknown<'_>) -> Parts {
    let own = &subject.input.ident;
    let (open, shown) = (if unknown.0.is_some() { "open_" } else { "" }, unknown.display());
    let found = format!("__decoder.{open}enumeration({DECLARATION}, __rules)");
    let (decode, index, mut beside) = if subject.options.large {
        by_table(own, variants, &found)
    } else {
        by_match(variants, &found, unknown)
    };
    let conversions = || {
        source(&format!(
            "#[automatically_derived]
            impl ::core::fmt::Display for {own} {{
                fn fmt(&self, __to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{
                    {shown} @display(self, __to)
                }}
            }}
            #[automatically_derived]
            impl ::core::str::FromStr for {own} {{
                type Err = ::specus::ParseError;
                fn from_str(__text: &str) -> @Result<Self, ::specus::ParseError> {{ @parse(__text) }}
            }}"
        ))
    };
    beside.extend((!subject.options.without_conversions).then(conversions));
    Parts {
        kind: ModelKind::Enumeration,
        decode: source(&decode),
        encode: source(&format!("__encoder.constant({DECLARATION}, {index})")),
        beside,
        ..Parts::default()
    }
}

/// The code for the variant at the index that is `found`, that for the index of `self`, and further items.
type Lookup = (String, String, TokenStream);

fn by_match(variants: &[Variant<'_>], found: &str, unknown: Unknown<'_>) -> Lookup {
    let (mut to_index, mut from_index) = (unknown.encoding_arm("ref"), unknown.decoding_arm(variants.len()));
    for Variant { name, index, .. } in variants {
        to_index += &format!("Self::{name} => {index},");
        from_index += &format!("{index} => Self::{name},");
    }
    let decode = format!("@Ok(match {found} {{ {from_index} _ => return @Err(@Invalid) }})");
    (decode, format!("match *self {{ {to_index} }}"), TokenStream::new())
}

/// A `match` costs the compiler the square of its arms: in time, and for `derive(Debug)` in memory too.
fn by_table(own: &Ident, variants: &[Variant<'_>], found: &str) -> Lookup {
    let (mut all, mut names, mut starts) = (String::new(), String::new(), String::from("0,"));
    for Variant { name, .. } in variants {
        all += &format!("{own}::{name},");
        names += &name.unraw().to_string();
        starts += &format!("{},", names.len());
    }
    let count = variants.len();
    let decode =
        format!("static __ALL: [{own}; {count}] = [{all}]; __ALL.get({found}).copied().ok_or(@Invalid)");
    // The names are one string, since a reference to each would bring the square back.
    let debug = source(&format!(
        "#[automatically_derived]
        impl ::core::fmt::Debug for {own} {{
            fn fmt(&self, __to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{
                static __STARTS: [usize; {count} + 1] = [{starts}];
                __to.write_str(&\"{names}\"[__STARTS[*self as usize]..__STARTS[*self as usize + 1]])
            }}
        }}"
    ));
    (decode, "*self as usize".to_owned(), debug)
}

fn union(
    subject: &Subject<'_>,
    variants: &[Variant<'_>],
    members: &[declaration::Member],
    unknown: Unknown<'_>,
) -> Parts {
    let (mut types, mut decode, mut encode) = (TokenStream::new(), String::new(), unknown.encoding_arm(""));
    let kept = unknown.decoding_by_tag();
    for (Variant { name, index, held }, member) in variants.iter().zip(members) {
        if let Some(held) = held {
            types.extend(quote!(<#held as ::specus::Model>::describe,));
            decode += &format!("{index} => __decoder.variant(__rules, Self::{name}),");
            // Keywords may say how its numbers are spelled.
            encode += &match member.keywords.members().any(|(keyword, _)| keyword != "description") {
                _ if !member.tags.is_empty() => {
                    format!("Self::{name}(__value) => __encoder.tagged({DECLARATION}, {index}, __value),")
                }
                true => {
                    format!("Self::{name}(__value) => __encoder.member({DECLARATION}, {index}, __value),")
                }
                false => format!("Self::{name}(__value) => __encoder.variant(__value),"),
            };
        } else {
            types.extend(quote!(<::specus::Value as ::specus::Model>::describe,));
            decode += &format!("{index} => __decoder.variant(__rules, |_: ::specus::Value| Self::{name}),");
            encode += &format!("Self::{name} => __encoder.constant({DECLARATION}, {index}),");
        }
    }
    Parts {
        kind: if subject.options.any_of { ModelKind::AnyOf } else { ModelKind::OneOf },
        types,
        decode: source(&format!(
            "{kept} __decoder.union({DECLARATION}, __rules, |__decoder, __index, __rules| {{
                match __index {{ {decode} _ => @Err(@Invalid) }}
            }})"
        )),
        encode: source(&format!("match self {{ {encode} }}")),
        ..Parts::default()
    }
}
