//! `#[derive(Responses)]`.

use proc_macro2::TokenStream;
use quote::quote;
use specus_common::casing::Casing;
use specus_common::status;
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Field, LitInt, LitStr, Member, Type, Variant};

use super::binding::{self, Binding, Options, Place};
use super::errors::Errors;
use super::facts::Facts;
use super::syntax::{self, local};
use crate::json;
use crate::keywords::{self, Keywords};
use crate::source::source;

/// What `#[response(...)]` says, on a variant and on its body.
#[derive(Default)]
struct Written {
    status: Option<String>,
    content: Vec<LitStr>,
    keywords: Keywords,
    encoding: Option<String>,
}

impl Written {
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
    statuses: Vec<String>,
    facts: Vec<String>,
    header_types: Vec<&'a Type>,
    body_types: Vec<&'a Type>,
    arms: Vec<String>,
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    syntax::refuse_generics(input, "Responses", &mut errors);
    let mut expansion = Expansion::default();
    match &input.data {
        Data::Enum(data) => data.variants.iter().for_each(|variant| expansion.add(variant, &mut errors)),
        _ => errors.add(&input.ident, "`Responses` needs an enum with a variant for each status"),
    }
    errors.or(|| {
        let Expansion { facts, header_types, body_types, arms, .. } = expansion;
        let (name, facts) = (&input.ident, json::array(facts));
        let opening = source("#[automatically_derived] impl ::specus::Responses for");
        let declare = source("fn __outputs() -> &'static @Outputs");
        let reply = source(&format!(
            "fn __reply(self, __replier: @Replier) -> ::specus::Response {{
                match self {{ {} }}
            }}",
            arms.concat()
        ));
        quote! {
            #opening #name {
                #declare {
                    ::specus::__private::Outputs::of::<Self>(
                        #facts,
                        &[#(::specus::__private::ValueType::model::<#header_types>),*],
                        &[#(<#body_types as ::specus::Content>::__forms),*],
                    )
                }
                #reply
            }
        }
    })
}

impl<'a> Expansion<'a> {
    fn add(&mut self, variant: &'a Variant, errors: &mut Errors) {
        let name = &variant.ident;
        let mut written = Written::default();
        written.read(&variant.attrs, errors);
        let Some(key) =
            written.status.take().or_else(|| status::key_of(&name.to_string()).map(str::to_owned))
        else {
            let fix = "name the variant after one, such as `NotFound`, or add `#[response(404)]`";
            return errors.add(name, format!("`{name}` is not the name of a status; {fix}"));
        };
        if self.statuses.contains(&key) {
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
                written.read(&field.attrs, errors);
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
        if let (None, Some(content)) = (&body, written.content.first()) {
            errors.add(content, "this response has no body; add one, or remove `content`");
        }

        let body_member = body.as_ref().map(|(member, _)| member);
        let header_members: Vec<_> = headers.iter().map(|(member, _)| member).collect();
        self.arms.push(arm(name, self.arms.len(), status.as_ref(), body_member, &header_members));
        self.header_types.extend(headers.iter().map(|(_, header)| header.value));
        self.body_types.extend(body.as_ref().map(|(_, ty)| *ty));
        let facts = Facts::default()
            .text("status", Some(&key))
            .doc(&variant.attrs)
            .list("headers", headers.into_iter().map(|(_, header)| header.into_facts()))
            .flag("body", body.is_some())
            .literals("content", &written.content)
            .json("schema", Some(written.keywords.to_json()))
            .json("encoding", written.encoding);
        self.facts.push(facts.finish());
        self.statuses.push(key);
    }
}

fn is_status(member: &Member, field: &Field) -> bool {
    matches!(member, Member::Named(name) if name == "status")
        || syntax::outer(&field.ty).is_some_and(|(name, _)| name == "StatusCode")
}

fn header<'a>(field: &'a Field, errors: &mut Errors) -> Option<Binding<'a>> {
    let mut options = Options::default();
    for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("header")) {
        let names = errors.keep(syntax::arguments(attribute, |meta| options.read(Place::Header, &meta)))?;
        options.rename = names.into_iter().next().or(options.rename);
    }
    let unnamed = local("header");
    if field.ident.is_none() && options.rename.is_none() {
        errors.add(field, "name this header, as in `#[header(\"Location\")]`");
    }
    let declared = (field.ident.as_ref().unwrap_or(&unnamed), &field.ty, field.attrs.as_slice());
    Some(Binding::new(Place::Header, options, declared, Casing::default(), errors))
}

fn arm(
    variant: &syn::Ident,
    index: usize,
    status: Option<&Member>,
    body: Option<&Member>,
    headers: &[&Member],
) -> String {
    let mut fields = String::new();
    let mut bind = |member: &Member, value: &str| match member {
        Member::Named(name) => fields += &format!("{name}: {value},"),
        Member::Unnamed(position) => fields += &format!("{}: {value},", position.index),
    };
    let (mut replier, mut values) = ("__replier", String::new());
    if let Some(member) = status {
        bind(member, "__status");
        replier = "__replier.status(__status)";
    }
    for (position, member) in headers.iter().enumerate() {
        bind(member, &format!("__{position}"));
        values += &format!("&__{position},");
    }
    let send = match body {
        Some(member) => {
            bind(member, "__body");
            format!("send({index}, &[{values}], __body)")
        }
        None => format!("empty({index}, &[{values}])"),
    };
    format!("Self::{variant} {{ {fields} }} => {replier}.{send},")
}
