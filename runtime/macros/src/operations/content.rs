//! `#[derive(Content)]`.

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::declaration::{Literal, Representation};
use syn::{Data, DeriveInput, Fields, Ident, Type, Variant};

use super::errors::Errors;
use super::syntax::{self, local};
use crate::json;
use crate::keywords::{self, Keywords};

struct Alternative<'a> {
    variant: &'a Ident,
    ty: &'a Type,
    declared: Representation,
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Content", &mut errors);
    let mut seen = Vec::new();
    let alternatives: Vec<_> = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() => {
            data.variants.iter().filter_map(|variant| errors.keep(alternative(variant, &mut seen))).collect()
        }
        _ => {
            errors.add(&input.ident, "`Content` needs an enum with a variant for each form of the body");
            Vec::new()
        }
    };
    errors.or(|| {
        let name = &input.ident;
        let text = alternatives.iter().map(|it| it.declared.clone()).collect::<Vec<_>>().to_text();
        let types = alternatives.iter().map(|it| it.ty);
        let variants: Vec<_> = alternatives.iter().map(|it| it.variant).collect();
        let indexes: Vec<_> = (0..alternatives.len()).map(syn::Index::from).collect();
        let (reader, writer, value) = (local("reader"), local("writer"), local("value"));
        quote! {
            #[automatically_derived]
            impl ::specus::Content for #name {
                fn __content_type() -> ::specus::__private::ContentType {
                    ::specus::__private::ContentType::new(#text, &[#(<#types as ::specus::Payload>::kind),*])
                }

                fn __read(#reader: &mut ::specus::__private::ContentReader<'_>) -> ::core::option::Option<Self> {
                    ::core::option::Option::Some(match #reader.variant() {
                        #(#indexes => Self::#variants(#reader.read()?),)*
                        _ => return ::core::option::Option::None,
                    })
                }

                fn __write(self, #writer: &mut ::specus::__private::ContentWriter) {
                    match self {
                        #(Self::#variants(#value) => #writer.write(#indexes, #value),)*
                    }
                }
            }
        }
    })
}

fn alternative<'a>(variant: &'a Variant, seen: &mut Vec<String>) -> syn::Result<Alternative<'a>> {
    let (mut media_types, mut keywords, mut encoding) = (Vec::new(), Keywords::default(), None);
    for attribute in variant.attrs.iter().filter(|attribute| attribute.path().is_ident("content")) {
        media_types.extend(syntax::arguments(attribute, |meta| {
            if meta.path.is_ident("encoding") {
                encoding = Some(json::parse(meta.value()?)?);
            } else if !keywords.parse(&meta)? {
                return Err(keywords::unknown(&meta, &["encoding"]));
            }
            Ok(())
        })?);
    }
    if media_types.is_empty() {
        let message = "name this variant's media types, for example with `#[content(\"application/json\")]`";
        return Err(syn::Error::new_spanned(&variant.ident, message));
    }
    for media_type in &media_types {
        if seen.contains(&media_type.value()) {
            return Err(syn::Error::new_spanned(
                media_type,
                "this media type has a variant already; keep one",
            ));
        }
        seen.push(media_type.value());
    }
    let ty = match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => fields.unnamed.first().map(|field| &field.ty),
        _ => None,
    };
    let ty = ty.ok_or_else(|| {
        let message = format!("a variant holds the body alone, as in `{}(Pet)`", variant.ident);
        syn::Error::new_spanned(&variant.ident, message)
    })?;
    let declared = Representation {
        media_types: syntax::values(&media_types),
        keywords: keywords.into_json(),
        encoding,
    };
    Ok(Alternative { variant: &variant.ident, ty, declared })
}
