//! `#[derive(Responses)]`.

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::casing::Casing;
use specus_common::declaration::{Literal, ParameterIn, Representation, Response};
use specus_common::{Json, status};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Field, LitInt, LitStr, Member, Token, Type, Variant};

use super::binding::{self, Binding, Options, Place};
use super::errors::Errors;
use super::success;
use super::syntax::{self, field, local};
use crate::keywords::{self, Keywords};
use crate::source::source;
use crate::{docs, json};

/// What `#[response(...)]` says, on a variant and on its body.
#[derive(Default)]
struct Attributes {
    status: Option<String>,
    content: Vec<LitStr>,
    keywords: Keywords,
    encoding: Option<Json>,
}

impl Attributes {
    fn read(&mut self, attributes: &[Attribute], errors: &mut Errors) {
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("response")) {
            errors.keep(attribute.parse_args_with(|input: ParseStream<'_>| self.parse(input)));
        }
    }

    fn parse(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let span = input.span();
        let status = if input.peek(LitInt) {
            Some(input.parse::<LitInt>()?.base10_digits().to_owned())
        } else {
            input.parse::<Option<LitStr>>()?.map(|text| text.value())
        };
        if let Some(status) = status {
            if !status::is_range(&status)
                && !status.parse().is_ok_and(|code: u16| (100..1000).contains(&code))
            {
                let message = "write a status from 100 to 999, a range such as \"4XX\", or \"default\"";
                return Err(syn::Error::new(span, message));
            }
            self.status = Some(status);
            syntax::comma(input)?;
        }
        syntax::options(input, |meta| {
            match syntax::key(&meta).as_str() {
                "content" => self.content.extend(syntax::strings(&meta)?),
                "encoding" => self.encoding = Some(json::parse(meta.value()?)?),
                _ if self.keywords.parse(&meta)? => {}
                _ => return Err(keywords::unknown(&meta, &["content", "encoding"])),
            }
            Ok(())
        })
    }
}

/// The declarations and match arms of the variants read so far.
#[derive(Default)]
struct Expansion<'a> {
    declared: Vec<Response>,
    header_types: Vec<&'a Type>,
    body_types: Vec<&'a Type>,
    write_arms: String,
    read_arms: String,
    variants: Vec<success::Variant<'a>>,
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Responses", &mut errors);
    let mut expansion = Expansion::default();
    match &input.data {
        Data::Enum(data) => data.variants.iter().for_each(|variant| expansion.add(variant, &mut errors)),
        _ => errors.add(&input.ident, "`Responses` needs an enum with a variant for each status"),
    }
    let (client, success) = (has_word(&input.attrs, "client"), has_word(&input.attrs, "success"));
    errors.or(|| {
        let Expansion { declared, header_types, body_types, write_arms, read_arms, variants } = expansion;
        let success = success.then(|| success::expand(input, &variants));
        let (name, text) = (&input.ident, declared.to_text());
        let opening = source("#[automatically_derived] impl @WriteResponse for");
        let declare = source("fn outputs() -> &'static @Outputs");
        let write = source(&format!(
            "fn write(self, __writer: @ResponseWriter) -> @OutgoingResponse {{ match self {{ {write_arms} }} }}"
        ));
        let read = client.then(|| {
            let opening = source("#[automatically_derived] impl @ReadResponse for");
            let read = source(&format!(
                "fn read(__reader: &mut @ResponseReader) -> ::core::option::Option<Self> {{
                    match __reader.variant() {{ {read_arms} _ => @None }}
                }}"
            ));
            quote!(#opening #name { #read })
        });
        quote! {
            #opening #name {
                #declare {
                    ::specus::__private::Outputs::of::<Self>(
                        #text,
                        &[#(::specus::__private::ValueType::model::<#header_types>),*],
                        &[#(<#body_types as ::specus::Content>::__content_type),*],
                    )
                }
                #write
            }
            #read
            #success
        }
    })
}

/// Whether the enum has this word in its `#[response(…)]`. With `client`, it can be read from a response.
fn has_word(attributes: &[Attribute], word: &str) -> bool {
    let own = attributes.iter().filter(|attribute| attribute.path().is_ident("response"));
    let lists = own.flat_map(|it| it.parse_args_with(Punctuated::<syn::Ident, Token![,]>::parse_terminated));
    lists.flatten().any(|found| found == word)
}

impl<'a> Expansion<'a> {
    fn add(&mut self, variant: &'a Variant, errors: &mut Errors) {
        let name = &variant.ident;
        let mut attributes = Attributes::default();
        attributes.read(&variant.attrs, errors);
        let Some(key) =
            attributes.status.take().or_else(|| status::key_of(&name.to_string()).map(str::to_owned))
        else {
            let fix = "name the variant after one, such as `NotFound`, or add `#[response(404)]`";
            return errors.add(name, format!("`{name}` is not the name of a status; {fix}"));
        };
        if self.declared.iter().any(|known| known.status == key) {
            errors
                .add(name, format!("{key} has a variant already; for several bodies, use a `Content` enum"));
        }

        let (mut status, mut body, mut headers) = (None, None, Vec::new());
        for (member, field) in variant.fields.members().zip(&variant.fields) {
            if field.attrs.iter().any(|attribute| attribute.path().is_ident("header")) {
                headers.extend(header(field, errors).map(|header| (member, header)));
            } else if status::is_range(&key) && status.is_none() && is_status(&member, field) {
                status = Some(member);
            } else if body.is_none() {
                attributes.read(&field.attrs, errors);
                body = Some((member, &field.ty));
            } else {
                errors.add(field, "a response has one body; mark a header with `#[header(\"X-Name\")]`");
            }
        }
        binding::refuse_repeats(headers.iter().map(|(_, header)| header), errors);
        if status::is_range(&key) && status.is_none() {
            let fix = "give it a `StatusCode` as its first field, or as a field named `status`";
            errors.add(name, format!("`{name}` stands for several statuses; {fix}"));
        }
        if let (None, Some(content)) = (&body, attributes.content.first()) {
            errors.add(content, "this response has no body; add one, or remove `content`");
        }

        let fields = Fields {
            status: status.as_ref(),
            headers: headers.iter().map(|(member, header)| (member, header.optional)).collect(),
            body: body.as_ref().map(|(member, _)| member),
        };
        self.write_arms += &fields.write_arm(name, self.declared.len());
        self.read_arms += &fields.read_arm(name, self.declared.len());
        self.header_types.extend(headers.iter().map(|(_, header)| header.value));
        self.body_types.extend(body.as_ref().map(|(_, ty)| *ty));
        self.variants.push(success::Variant { name, key: key.clone(), status, body: body.clone() });
        let Attributes { content, keywords, encoding, .. } = attributes;
        let media_types = syntax::values(&content);
        self.declared.push(Response {
            status: key,
            description: docs::text(&variant.attrs),
            headers: headers
                .into_iter()
                .map(|(_, header)| header.into_parameter(ParameterIn::Header))
                .collect(),
            body: body.map(|_| Representation { media_types, keywords: keywords.into_json(), encoding }),
        });
    }
}

fn is_status(member: &Member, field: &Field) -> bool {
    matches!(member, Member::Named(name) if name == "status")
        || syntax::outer(&field.ty).is_some_and(|(name, _)| name == "StatusCode")
}

fn header<'a>(field: &'a Field, errors: &mut Errors) -> Option<Binding<'a>> {
    let mut options = Options::default();
    for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("header")) {
        let names = errors.keep(syntax::arguments(attribute, |meta| options.read(Place::HEADER, &meta)))?;
        options.rename = names.into_iter().next().or(options.rename);
    }
    let unnamed = local("header");
    if field.ident.is_none() && options.rename.is_none() {
        errors.add(field, "name this header, as in `#[header(\"Location\")]`");
    }
    let declared = (field.ident.as_ref().unwrap_or(&unnamed), &field.ty, field.attrs.as_slice());
    Some(Binding::new(Place::HEADER, options, declared, Casing::default(), errors))
}

/// The fields of a variant, by what each holds.
struct Fields<'a> {
    status: Option<&'a Member>,
    /// Each with whether it may be absent.
    headers: Vec<(&'a Member, bool)>,
    body: Option<&'a Member>,
}

impl Fields<'_> {
    /// The arm that hands the variant's fields to the writer.
    fn write_arm(&self, variant: &syn::Ident, index: usize) -> String {
        let (mut fields, mut writer, mut values) = (String::new(), "__writer", String::new());
        if let Some(member) = self.status {
            fields += &field(member, "__status");
            writer = "__writer.status(__status)";
        }
        for (position, (member, _)) in self.headers.iter().enumerate() {
            fields += &field(member, &format!("__{position}"));
            values += &format!("&__{position},");
        }
        let send = match self.body {
            Some(member) => {
                fields += &field(member, "__body");
                format!("send({index}, &[{values}], __body)")
            }
            None => format!("empty({index}, &[{values}])"),
        };
        format!("Self::{variant} {{ {fields} }} => {writer}.{send},")
    }

    /// The arm that builds the variant of what the reader gives.
    fn read_arm(&self, variant: &syn::Ident, index: usize) -> String {
        let headers = self.headers.iter().enumerate().map(|(position, (member, optional))| {
            field(member, &format!("__reader.header({position})?{}", if *optional { "" } else { "?" }))
        });
        let status = self.status.map(|member| field(member, "__reader.status()"));
        let body = self.body.map(|member| field(member, "__reader.body()?"));
        let fields: String = status.into_iter().chain(headers).chain(body).collect();
        format!("{index} => @Some(Self::{variant} {{ {fields} }}),")
    }
}
