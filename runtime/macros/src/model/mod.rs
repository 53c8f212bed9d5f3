//! `#[derive(Model)]`.
//!
//! The expansion is three short functions, which declare the type and hand its members to the
//! runtime, where the logic lives once.

mod attributes;
mod enums;
mod newtypes;
mod structs;
mod unknown;

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::declaration::{self, Literal, ModelKind};
use syn::{Data, DeriveInput, GenericParam, Generics, parse_quote};

use crate::notes;
use crate::source::source;
use attributes::Container;

/// An expression for the type's `&'static Declaration`.
const DECLARATION: &str = "@declared::<Self>()";

/// What differs between the kinds of model.
#[derive(Default)]
struct Parts {
    kind: ModelKind,
    members: Vec<declaration::Member>,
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
}

pub(crate) fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let subject = Subject::new(input)?;
    let mut parts = match &input.data {
        _ if subject.options.text => text(),
        Data::Struct(data) => structs::parts(&subject, &data.fields)?,
        Data::Enum(data) => enums::parts(&subject, data)?,
        Data::Union(data) => {
            return Err(syn::Error::new(data.union_token.span, "a `union` cannot be a model; use an `enum`"));
        }
    };
    if subject.options.large && parts.kind != ModelKind::Enumeration {
        return Err(syn::Error::new(input.ident.span(), "`large` is for an enum of constants; remove it"));
    }
    if subject.options.closest && parts.kind != ModelKind::AnyOf {
        return Err(syn::Error::new(input.ident.span(), "`closest` is for an enum that is marked `any_of`"));
    }
    if (subject.options.from_str || subject.options.try_from)
        && (parts.kind != ModelKind::Newtype || subject.options.text)
    {
        return Err(syn::Error::new(
            input.ident.span(),
            "`from_str` and `try_from` are for a newtype; remove them",
        ));
    }
    let Subject { parameters, name, bounds, options, .. } = &subject;
    let mut describe = subject.declare(&mut parts);
    if let Some(definitions) = &options.definitions {
        describe.extend(quote!(.referring_to(&#definitions)));
    }
    let Parts { mut decode, encode, beside, .. } = parts;
    if ["check", "allowed", "constant"].iter().any(|keyword| options.keywords.has(keyword)) {
        let declaration = source(DECLARATION);
        decode = quote!(__decoder.checked(#declaration, |__decoder| { #decode }));
    }
    let serde = (!options.without_serde).then(|| subject.serde());
    let opening = source("#[automatically_derived] impl");
    let decoding = source("fn decode(__decoder: &mut @Decoder<'_>, __rules: &@Rules) -> @Decoded<Self>");
    let encoding = source("fn encode(&self, __encoder: &mut @Encoder)");
    let describing = source("fn describe() -> @Type");
    Ok(quote! {
        #opening #parameters ::specus::Model for #name #bounds {
            #decoding { #decode }
            #encoding { #encode }
            #describing { #describe }
        }
        #serde
        #beside
    })
}

/// A type that is a string on the wire, through its `FromStr` and `Display`.
fn text() -> Parts {
    let declaration = source(DECLARATION);
    Parts {
        kind: ModelKind::Newtype,
        members: vec![declaration::Member::default()],
        types: quote!(<::std::string::String as ::specus::Model>::describe,),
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
                GenericParam::Type(parameter) => parameter.bounds.push(parse_quote!(::specus::Model)),
                GenericParam::Lifetime(lifetime) => {
                    let fix = "a model owns its data; use `String` or `Vec` in place of a reference";
                    return Err(syn::Error::new(lifetime.lifetime.span(), fix));
                }
                GenericParam::Const(_) => {}
            }
        }
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let ident = &input.ident;
        Ok(Self {
            input,
            options: Container::parse(&input.attrs, ident)?,
            parameters: quote!(#parameters),
            name: quote!(#ident #arguments),
            bounds: quote!(#bounds),
        })
    }

    /// The body of `describe`.
    fn declare(&self, parts: &mut Parts) -> TokenStream {
        let Self { options, input, .. } = self;
        let own_name = || input.ident.to_string().trim_start_matches("r#").to_owned();
        let declared = declaration::Model {
            kind: parts.kind,
            name: (!options.inline).then(|| options.name.clone().unwrap_or_else(own_name)),
            nullable: options.nullable,
            closed: options.closed,
            closest: options.closest,
            discriminator: options.discriminator.clone(),
            keywords: options.keywords.clone().into_json(),
            members: std::mem::take(&mut parts.members),
        };
        let (text, types) = (declared.to_text(), &parts.types);
        let declare = |function: &str| source(&format!("@Declaration::{function}::<Self>"));
        if !input.generics.params.is_empty() {
            let arguments = input.generics.type_params().map(|parameter| &parameter.ident);
            let generic = declare("generic");
            return quote!(#generic(#text, &[#types], &[#(<#arguments as ::specus::Model>::describe),*]));
        }
        let Some(notes) = &options.notes else {
            let plain = declare("of");
            return quote!(#plain(#text, &[#types]));
        };
        let (noted, api) = (source("@noted::<Self>"), notes::api(notes));
        quote!(#noted(#text, &[#types], #notes, &#api))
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
        let opening = source("#[automatically_derived] impl");
        let (serializing, deserializing) = (source("@Serialize for"), source("@Deserialize<'de> for"));
        let serialize = source(
            "{ fn serialize<__S: @Serializer>(&self, __to: __S) -> @Serialized<__S> { @serialize(self, __to) } }",
        );
        let deserialize = source(
            "{ fn deserialize<__D: @Deserializer<'de>>(__from: __D) -> @Result<Self, __D::Error> {
                @deserialize(__from)
            } }",
        );
        quote! {
            #opening #parameters #serializing #name #bounds #serialize
            #opening #with_lifetime #deserializing #name #bounds #deserialize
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
