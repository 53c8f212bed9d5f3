//! `#[derive(Model)]`.
//!
//! The expansion is a static that declares the type, and three short functions that hand its
//! members to the runtime, where the logic lives once.

mod attributes;
mod enums;
mod structs;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, GenericParam, Generics, parse_quote};

use crate::json;
use attributes::Container;

/// What differs between the kinds of model. The code can use `__declaration`.
#[derive(Default)]
struct Parts {
    kind: &'static str,
    /// Each member's declaration, as JSON text.
    members: Vec<String>,
    /// Each member's `describe` function, with a comma after it.
    types: TokenStream,
    decode: TokenStream,
    encode: TokenStream,
    /// Further items.
    beside: TokenStream,
}

/// The type that is derived for.
struct Subject<'a> {
    input: &'a DeriveInput,
    options: Container,
    /// `<T: Model>`, `Page<T>` and the `where` clause, for an `impl`.
    parameters: TokenStream,
    name: TokenStream,
    bounds: TokenStream,
    /// An expression for its `&'static Declaration`.
    declaration: TokenStream,
}

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let subject = Subject::new(input)?;
    let parts = match &input.data {
        _ if subject.options.text => text(&subject),
        Data::Struct(data) => structs::parts(&subject, &data.fields)?,
        Data::Enum(data) => enums::parts(&subject, data)?,
        Data::Union(data) => {
            return Err(syn::Error::new(data.union_token.span, "a `union` cannot be a model; use an `enum`"));
        }
    };
    let Subject { parameters, name, bounds, declaration, options, .. } = &subject;
    let Parts { decode, encode, beside, .. } = &parts;
    let decode = if ["check", "allowed", "constant"].iter().any(|keyword| options.keywords.has(keyword)) {
        &quote!(__decoder.checked(#declaration, |__decoder| { #decode }))
    } else {
        decode
    };
    let declared = subject.declare(&parts);
    let serde = (!options.without_serde).then(|| subject.serde());
    Ok(quote! {
        const _: () = {
            use ::specus::__private::model as __m;
            #declared
            #[automatically_derived]
            impl #parameters __m::Model for #name #bounds {
                fn decode(__decoder: &mut __m::Decoder<'_>, __rules: &__m::Rules) -> __m::Decoded<Self> { #decode }
                fn encode(&self, __encoder: &mut __m::Encoder) { #encode }
                fn describe() -> __m::Type { __m::Type::Declared(#declaration) }
            }
            #serde
            #beside
        };
    })
}

/// A type that is a string on the wire, through its `FromStr` and `Display`.
fn text(subject: &Subject<'_>) -> Parts {
    let declaration = &subject.declaration;
    Parts {
        kind: "newtype",
        members: vec!["{}".to_owned()],
        types: quote!(<::std::string::String as __m::Model>::describe,),
        decode: quote!(__decoder.parsed(#declaration, __rules)),
        encode: quote!(__encoder.displayed(self)),
        beside: TokenStream::new(),
    }
}

impl<'a> Subject<'a> {
    fn new(input: &'a DeriveInput) -> syn::Result<Self> {
        let mut generics: Generics = input.generics.clone();
        for parameter in &mut generics.params {
            match parameter {
                GenericParam::Type(parameter) => parameter.bounds.push(parse_quote!(__m::Model)),
                GenericParam::Lifetime(lifetime) => {
                    let fix = "a model owns its data; use `String` or `Vec` in place of a reference";
                    return Err(syn::Error::new(lifetime.lifetime.span(), fix));
                }
                GenericParam::Const(_) => {}
            }
        }
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let (ident, turbofish) = (&input.ident, arguments.as_turbofish());
        Ok(Self {
            input,
            options: Container::parse(&input.attrs)?,
            parameters: quote!(#parameters),
            name: quote!(#ident #arguments),
            bounds: quote!(#bounds),
            declaration: if generics.params.is_empty() {
                quote!(&__DECLARATION)
            } else {
                quote!(__declaration #turbofish ())
            },
        })
    }

    fn declare(&self, parts: &Parts) -> TokenStream {
        let Self { options, parameters, name, bounds, input, .. } = self;
        let mut text = json::Object::default();
        text.string("kind", parts.kind).flag("nullable", options.nullable).flag("closed", options.closed);
        if !options.inline {
            let own = input.ident.to_string();
            text.string("name", options.name.as_deref().unwrap_or(own.trim_start_matches("r#")));
        }
        if let Some(property) = &options.discriminator {
            text.string("discriminator", property);
        }
        text.raw("keywords", &options.keywords.to_json())
            .raw("members", &format!("[{}]", parts.members.join(",")));
        let (text, types) = (text.finish(), &parts.types);
        if !input.generics.params.is_empty() {
            let arguments = input.generics.type_params().map(|parameter| &parameter.ident);
            return quote! {
                fn __declaration #parameters () -> &'static __m::Declaration #bounds {
                    __m::Declaration::generic::<#name>(#text, &[#types], &[#(<#arguments as __m::Model>::describe),*])
                }
            };
        }
        let notes = options.notes.as_ref().map_or_else(|| quote!(__m::Notes::NONE), |path| quote!(#path));
        quote!(static __DECLARATION: __m::Declaration = __m::Declaration::new(#text, &[#types], #notes);)
    }

    fn serde(&self) -> TokenStream {
        let Self { parameters, name, bounds, input, .. } = self;
        let with_lifetime = if input.generics.params.is_empty() {
            quote!(<'de>)
        } else {
            // The parameters less their opening `<`.
            let rest: TokenStream = parameters.clone().into_iter().skip(1).collect();
            quote!(<'de, #rest)
        };
        quote! {
            #[automatically_derived]
            impl #parameters __m::Serialize for #name #bounds {
                fn serialize<__S: __m::Serializer>(&self, serializer: __S) -> __m::Result<__S::Ok, __S::Error> {
                    __m::serialize(self, serializer)
                }
            }
            #[automatically_derived]
            impl #with_lifetime __m::Deserialize<'de> for #name #bounds {
                fn deserialize<__D: __m::Deserializer<'de>>(deserializer: __D) -> __m::Result<Self, __D::Error> {
                    __m::deserialize(deserializer)
                }
            }
        }
    }
}

/// Collects errors, so that one compilation reports them all.
fn all<T>(results: impl Iterator<Item = syn::Result<T>>) -> syn::Result<Vec<T>> {
    let (mut values, mut errors): (Vec<T>, Option<syn::Error>) = (Vec::new(), None);
    for result in results {
        match (result, &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(values), Err)
}
