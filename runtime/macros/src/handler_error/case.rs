//! What the attributes say of one variant of an error, or of a struct.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::ParseStream;
use syn::{Attribute, Fields, Ident, LitInt, LitStr, Member, Token, Type};

const SHAPE: &str = "write `#[error(404, \"what is wrong\")]`, leave the status out for a failure of the server's, \
                     or put `transparent` in the place of the message";

pub(super) struct Case<'a> {
    pub(super) path: TokenStream,
    /// It binds each field by reference: by its name, or as `_0`.
    pub(super) pattern: TokenStream,
    pub(super) status: Option<u16>,
    pub(super) message: Message,
    pub(super) source: Option<Ident>,
    pub(super) from: Option<(Member, &'a Type)>,
    pub(super) body: Option<Ident>,
    pub(super) headers: Vec<(LitStr, Ident)>,
}

pub(super) enum Message {
    /// The arguments of `format!`.
    Format(TokenStream),
    /// That of this field.
    Of(Ident),
}

impl<'a> Case<'a> {
    pub(super) fn new(
        path: TokenStream,
        name: &Ident,
        attributes: &[Attribute],
        fields: &'a Fields,
    ) -> syn::Result<Self> {
        let mut stated = attributes.iter().filter(|attribute| attribute.path().is_ident("error"));
        let (Some(attribute), None) = (stated.next(), stated.next()) else {
            return Err(syn::Error::new_spanned(name, format!("say once how `{name}` is answered: {SHAPE}")));
        };
        let (status, format) = attribute.parse_args_with(status_and_format)?;
        let binding = |member: &Member| match member {
            Member::Named(name) => name.clone(),
            Member::Unnamed(index) => format_ident!("_{}", index.index, span = name.span()),
        };
        let (members, bindings): (Vec<_>, Vec<_>) =
            fields.members().map(|it| (it.clone(), binding(&it))).unzip();
        let (message, source) = match (format, bindings.as_slice()) {
            (Some(format), _) => {
                (Message::Format(format), bindings.iter().find(|it| *it == "source").cloned())
            }
            (None, [only]) => (Message::Of(only.clone()), Some(only.clone())),
            (None, _) => {
                return Err(syn::Error::new_spanned(attribute, "`transparent` needs exactly one field"));
            }
        };
        let pattern = quote!(#path { #(#members: ref #bindings),* });
        let mut case =
            Self { path, pattern, status, message, source, from: None, body: None, headers: Vec::new() };
        for ((field, member), binding) in fields.iter().zip(members).zip(bindings) {
            for attribute in &field.attrs {
                let refuse = |message| Err(syn::Error::new_spanned(attribute, message));
                match attribute.path().get_ident().map(Ident::to_string).as_deref() {
                    Some("from") if fields.len() > 1 => {
                        return refuse("`#[from]` needs to be on the only field");
                    }
                    Some("from") => {
                        (case.source, case.from) = (Some(binding.clone()), Some((member.clone(), &field.ty)))
                    }
                    Some("source") => case.source = Some(binding.clone()),
                    Some("body" | "header") if status.is_none() => {
                        return refuse("only an error with a status has a response of its own");
                    }
                    Some("body") if case.body.is_some() => return refuse("a response has only one body"),
                    Some("body") => case.body = Some(binding.clone()),
                    Some("header") => case.headers.push((header_name(attribute)?, binding.clone())),
                    _ => {}
                }
            }
        }
        Ok(case)
    }
}

/// The format is `None` for `transparent`.
fn status_and_format(input: ParseStream<'_>) -> syn::Result<(Option<u16>, Option<TokenStream>)> {
    let mut status = None;
    if let Some(number) = input.parse::<Option<LitInt>>()? {
        status = number.base10_parse().ok().filter(|status| (400..600).contains(status));
        if status.is_none() {
            return Err(syn::Error::new_spanned(number, "the status of an error is from 400 to 599"));
        }
        input.parse::<Token![,]>().map_err(|error| syn::Error::new(error.span(), SHAPE))?;
    }
    if let Some(format) = input.parse::<Option<LitStr>>()? {
        let (format, arguments) =
            (LitStr::new(&with_named_fields(&format.value()), format.span()), input.parse::<TokenStream>()?);
        return Ok((status, Some(quote!(#format #arguments))));
    }
    let span = input.span();
    match input.parse::<Ident>() {
        Ok(word) if word == "transparent" => Ok((status, None)),
        _ => Err(syn::Error::new(span, SHAPE)),
    }
}

/// `{0}` becomes `{_0}`, as the field is bound.
fn with_named_fields(format: &str) -> String {
    let (mut named, mut is_open) = (String::new(), false);
    for character in format.chars() {
        named.extend((is_open && character.is_ascii_digit()).then_some('_'));
        named.push(character);
        is_open = character == '{' && !is_open;
    }
    named
}

fn header_name(attribute: &Attribute) -> syn::Result<LitStr> {
    let name = attribute.parse_args::<LitStr>().ok().filter(|name| specus_common::is_token(&name.value()));
    name.ok_or_else(|| {
        syn::Error::new_spanned(attribute, "name the header, as in `#[header(\"Retry-After\")]`")
    })
}
