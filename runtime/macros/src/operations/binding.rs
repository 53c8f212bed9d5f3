//! One bound value: a field of a `Bindings` struct, an argument of an operation, or a response header.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use specus_common::casing::Casing;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitStr, Type};

use super::errors::Errors;
use super::facts::Facts;
use super::syntax;
use crate::json;
use crate::keywords::{self, Keywords};
use crate::source::source;

/// Where in a message a value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Path,
    Query,
    QueryString,
    Header,
    Cookie,
    Body,
}

impl Place {
    const ALL: [Self; 6] =
        [Self::Path, Self::Query, Self::QueryString, Self::Header, Self::Cookie, Self::Body];

    pub(super) fn named(name: &syn::Path) -> Option<Self> {
        let name = name.get_ident()?.to_string();
        Self::ALL.into_iter().find(|place| place.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::QueryString => "querystring",
            Self::Header => "header",
            Self::Cookie => "cookie",
            Self::Body => "body",
        }
    }
}

const STYLES: [&str; 8] =
    ["simple", "label", "matrix", "form", "spaceDelimited", "pipeDelimited", "deepObject", "cookie"];

/// The options of a binding's attribute.
#[derive(Default)]
pub(super) struct Options {
    pub(super) rename: Option<LitStr>,
    nullable: bool,
    content: Vec<LitStr>,
    keywords: Keywords,
    /// What goes to the runtime as it was written.
    facts: Facts,
}

impl Options {
    pub(super) fn read(&mut self, place: Place, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let key = syntax::key(meta);
        let facts = std::mem::take(&mut self.facts);
        let is_body = place == Place::Body;
        self.facts = match key.as_str() {
            "rename" | "style" | "explode" | "delimiter" | "allow_empty" | "allow_reserved" if is_body => {
                return Err(
                    meta.error(format!("`{key}` is an option of parameters; remove it from the body"))
                );
            }
            "accept" | "ignore" | "reject" | "require" if !is_body => {
                return Err(meta.error(format!("`{key}` filters the keys of a body; remove it here")));
            }
            "accept" | "ignore" | "reject" | "require" => {
                let keys = syntax::strings(meta)?;
                facts.json(&key, Some(json::array(keys.iter().map(|key| json::string(&key.value())))))
            }
            "style" => {
                let style: LitStr = meta.value()?.parse()?;
                if !STYLES.contains(&style.value().as_str()) {
                    return Err(syn::Error::new(style.span(), format!("use one of {}", STYLES.join(", "))));
                }
                facts.text("style", Some(style.value()))
            }
            "delimiter" => facts.text("delimiter", Some(meta.value()?.parse::<LitStr>()?.value())),
            "explode" | "allow_empty" | "allow_reserved" => {
                facts.json(&key, Some(syntax::boolean(meta)?.to_string()))
            }
            "encoding" => facts.json("encoding", Some(json::parse(meta.value()?)?)),
            _ => {
                self.read_own(&key, is_body, meta)?;
                facts
            }
        };
        Ok(())
    }

    fn read_own(&mut self, key: &str, is_body: bool, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        match key {
            "rename" => self.rename = Some(meta.value()?.parse()?),
            "nullable" => self.nullable = true,
            "content" => {
                self.content.extend(syntax::strings(meta)?);
                if !is_body && self.content.len() > 1 {
                    return Err(meta.error("a parameter has one content type; keep one"));
                }
            }
            _ if self.keywords.parse(meta)? => {}
            _ if is_body => {
                return Err(keywords::unknown(meta, &["content", "accept", "ignore", "reject", "require"]));
            }
            _ => return Err(keywords::unknown(meta, &["rename", "style", "explode", "content"])),
        }
        Ok(())
    }
}

pub(super) struct Binding<'a> {
    pub(super) place: Place,
    /// The name on the wire.
    pub(super) name: String,
    pub(super) span: Span,
    /// The type that a value on the wire becomes: the declared one, less the `Option` for absence.
    pub(super) value: &'a Type,
    /// Whether the declared type is an `Option` that stands for absence.
    pub(super) optional: bool,
    pub(super) required: bool,
    facts: Facts,
}

impl<'a> Binding<'a> {
    pub(super) fn new(
        place: Place,
        options: Options,
        (ident, ty, attributes): (&Ident, &'a Type, &[Attribute]),
        casing: Casing,
        errors: &mut Errors,
    ) -> Self {
        let name = match (&options.rename, place) {
            (Some(name), _) => name.value(),
            (None, Place::Header) => ident.unraw().to_string().replace('_', "-"),
            (None, _) => casing.apply(&ident.to_string()),
        };
        let inner = syntax::option_inner(ty);
        if options.nullable && inner.is_none() {
            errors.add(ty, "a `nullable` value needs room for null; wrap its type in `Option`");
        }
        let inner = inner.filter(|_| !options.nullable);
        if place == Place::Path && inner.is_some() {
            errors.add(
                ty,
                "a path binding is never optional; remove `Option`, and serve the path without this \
                 variable by another operation",
            );
        }
        let facts = options.facts.text("in", Some(place.name()));
        let facts = match place {
            Place::Body => facts.literals("content", &options.content),
            _ => facts.text("name", Some(&name)).text("content", options.content.first().map(LitStr::value)),
        };
        Self {
            place,
            name,
            span: options.rename.as_ref().map_or(ident.span(), LitStr::span),
            value: inner.unwrap_or(ty),
            optional: inner.is_some(),
            required: inner.is_none(),
            facts: facts.doc(attributes).json("schema", Some(options.keywords.to_json())),
        }
    }

    /// Reads a field with `#[bind(place, options)]`. `other` sees each option first.
    pub(super) fn of_field(
        field: &'a syn::Field,
        casing: Casing,
        mut other: impl FnMut(&ParseNestedMeta<'_>) -> bool,
        errors: &mut Errors,
    ) -> Option<Self> {
        let (mut place, mut options) = (None, Options::default());
        for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("bind")) {
            errors.keep(attribute.parse_nested_meta(|meta| match (place, Place::named(&meta.path)) {
                (None, None) => Err(meta.error(
                    "say first where the value is: `path`, `query`, `querystring`, `header`, `cookie` or `body`",
                )),
                (None, found) => {
                    place = found;
                    Ok(())
                }
                (Some(_), Some(_)) => Err(meta.error("a value is bound in one place; keep one")),
                (Some(_), None) if other(&meta) => Ok(()),
                (Some(place), None) => options.read(place, &meta),
            }))?;
        }
        let Some(place) = place else {
            errors.add(&field.ident, "say where this value is, for example with `#[bind(query)]`");
            return None;
        };
        Some(Self::new(place, options, (field.ident.as_ref()?, &field.ty, &field.attrs), casing, errors))
    }

    pub(super) fn into_facts(self) -> String {
        self.facts.flag("required", self.required).finish()
    }

    /// The pattern that takes this value out of its slot.
    pub(super) fn pattern(&self, slot: &Ident) -> TokenStream {
        if self.optional { quote!(#slot) } else { quote!(::core::option::Option::Some(#slot)) }
    }

    fn collides_with(&self, other: &Self) -> bool {
        self.place == other.place
            && match self.place {
                Place::Body | Place::QueryString => true,
                Place::Header => self.name.eq_ignore_ascii_case(&other.name),
                _ => self.name == other.name,
            }
    }
}

/// Reports each value that is bound a second time.
pub(super) fn refuse_repeats<'a: 'b, 'b>(
    bindings: impl Iterator<Item = &'b Binding<'a>>,
    errors: &mut Errors,
) {
    let mut seen: Vec<&Binding<'_>> = Vec::new();
    for binding in bindings {
        if seen.iter().any(|earlier| earlier.collides_with(binding)) {
            let message = match binding.place {
                Place::Body => {
                    "a request has one body; remove this binding, or bind a struct of both".to_owned()
                }
                place => format!(
                    "the {} value `{}` is bound twice; remove or rename one",
                    place.name(),
                    binding.name
                ),
            };
            errors.keep::<()>(Err(syn::Error::new(binding.span, message)));
        }
        seen.push(binding);
    }
}

/// Puts the body last, where the runtime expects its slot.
pub(super) fn in_slot_order<T>(bindings: &mut [(T, Binding<'_>)]) {
    bindings.sort_by_key(|(_, binding)| binding.place == Place::Body);
}

/// The expression that declares these bindings to the runtime, by that function of `Inputs`.
pub(super) fn inputs<'a>(function: &str, bindings: impl Iterator<Item = Binding<'a>>) -> TokenStream {
    let (mut parameters, mut types) = (Vec::new(), Vec::new());
    let (mut body, mut body_type) = (None, quote!(::core::option::Option::None));
    for binding in bindings {
        let value = binding.value;
        if binding.place == Place::Body {
            body_type = quote!(::core::option::Option::Some(::specus::__private::BodyType::of::<#value>));
            body = Some(binding.into_facts());
        } else {
            types.push(quote_spanned!(value.span()=> ::specus::__private::Probe::<#value>::parameter));
            parameters.push(binding.into_facts());
        }
    }
    let facts = Facts::default().list("parameters", parameters).json("body", body).finish();
    let probes = if types.is_empty() { "" } else { "use ::specus::__private::ProbeParsed as _;" };
    let function = source(&format!("{probes} ::specus::__private::Inputs::{function}"));
    quote!({ #function(#facts, &[#(#types),*], #body_type) })
}

/// Reads `#[bind(rename_all = "...")]` on a struct.
pub(super) fn casing(attributes: &[Attribute], errors: &mut Errors) -> Casing {
    let mut casing = Casing::default();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("bind")) {
        errors.keep(attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("rename_all") {
                return Err(meta.error("a struct takes only `rename_all`; put other options on its fields"));
            }
            casing = keywords::casing(&meta)?;
            Ok(())
        }));
    }
    casing
}
