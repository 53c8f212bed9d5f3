//! One bound value: a field of a `Bindings` struct, an argument of an operation, or a response header.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use specus_common::casing::Casing;
use specus_common::declaration::{
    Body, Inputs, KeyFilters, Literal, Parameter, ParameterIn, Representation, Style,
};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitStr, Type};

use super::errors::Errors;
use super::syntax;
use crate::keywords::{self, Keywords};
use crate::source::source;
use crate::{docs, json};

/// Where in a message a value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Parameter(ParameterIn),
    Body,
}

impl Place {
    pub(super) const PATH: Self = Self::Parameter(ParameterIn::Path);
    pub(super) const HEADER: Self = Self::Parameter(ParameterIn::Header);

    pub(super) fn named(name: &syn::Path) -> Option<Self> {
        let name = name.get_ident()?.to_string();
        if name == "body" { Some(Self::Body) } else { ParameterIn::named(&name).map(Self::Parameter) }
    }
}

/// The options of a binding's attribute.
#[derive(Default)]
pub(super) struct Options {
    pub(super) rename: Option<LitStr>,
    nullable: bool,
    null_is_absent: bool,
    content: Vec<LitStr>,
    keywords: Keywords,
    /// The options that go into the declaration as they are written. A body has its `encoding` here too.
    parameter: Parameter,
    filters: KeyFilters,
}

impl Options {
    pub(super) fn read(&mut self, place: Place, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let (key, is_body) = (syntax::key(meta), place == Place::Body);
        let keys = || syntax::strings(meta).map(|keys| syntax::values(&keys));
        match key.as_str() {
            "rename" | "style" | "explode" | "delimiter" | "allow_empty" | "allow_reserved" if is_body => {
                return Err(
                    meta.error(format!("`{key}` is an option of parameters; remove it from the body"))
                );
            }
            "accept" | "ignore" | "reject" | "require" if !is_body => {
                return Err(meta.error(format!("`{key}` filters the keys of a body; remove it here")));
            }
            "accept" => self.filters.accept = Some(keys()?),
            "ignore" => self.filters.ignore = keys()?,
            "reject" => self.filters.reject = keys()?,
            "require" => self.filters.require = keys()?,
            "style" => {
                let style: LitStr = meta.value()?.parse()?;
                let unknown =
                    || syn::Error::new(style.span(), format!("use one of {}", Style::WORDS.join(", ")));
                self.parameter.style = Some(Style::named(&style.value()).ok_or_else(unknown)?);
            }
            "delimiter" => self.parameter.delimiter = Some(meta.value()?.parse::<LitStr>()?.value()),
            "explode" => self.parameter.explode = Some(syntax::boolean(meta)?),
            "allow_empty" => self.parameter.allow_empty = Some(syntax::boolean(meta)?),
            "allow_reserved" => self.parameter.allow_reserved = Some(syntax::boolean(meta)?),
            "encoding" => self.parameter.encoding = Some(json::parse(meta.value()?)?),
            _ => self.read_own(&key, is_body, meta)?,
        }
        Ok(())
    }

    fn read_own(&mut self, key: &str, is_body: bool, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        match key {
            "rename" => self.rename = Some(meta.value()?.parse()?),
            "nullable" => self.nullable = true,
            "null_is_absent" if is_body => self.null_is_absent = true,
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
    description: Option<String>,
    options: Options,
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
            (None, Place::HEADER) => ident.unraw().to_string().replace('_', "-"),
            (None, _) => casing.apply(&ident.to_string()),
        };
        let inner = syntax::option_inner(ty);
        if options.nullable && inner.is_none() {
            errors.add(ty, "a `nullable` value needs room for null; wrap its type in `Option`");
        }
        let inner = inner.filter(|_| !options.nullable);
        if place == Place::PATH && inner.is_some() {
            errors.add(
                ty,
                "a path binding is never optional; remove `Option`, and serve the path without this \
                 variable by another operation",
            );
        }
        Self {
            place,
            name,
            span: options.rename.as_ref().map_or(ident.span(), LitStr::span),
            value: inner.unwrap_or(ty),
            optional: inner.is_some(),
            required: inner.is_none(),
            description: docs::text(attributes),
            options,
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

    /// Its declaration, as a parameter or a header.
    pub(super) fn into_parameter(self, location: ParameterIn) -> Parameter {
        Parameter {
            name: self.name,
            location,
            required: self.required,
            description: self.description,
            content: self.options.content.first().map(LitStr::value),
            keywords: self.options.keywords.into_json(),
            ..self.options.parameter
        }
    }

    fn into_body(self) -> Body {
        let Options { content, keywords, parameter, filters, null_is_absent, .. } = self.options;
        let representation = Representation {
            media_types: syntax::values(&content),
            keywords: keywords.into_json(),
            encoding: parameter.encoding,
        };
        Body {
            required: self.required,
            null_is_absent: null_is_absent && self.optional,
            description: self.description,
            representation,
            filters,
        }
    }

    /// The JSON text of the value that it has when it is absent.
    pub(super) fn default(&self) -> Option<String> {
        let is_parameter = self.place != Place::Body && self.place != Place::PATH;
        let keywords =
            (is_parameter && self.options.keywords.has("default")).then(|| self.options.keywords.clone());
        Some(keywords?.into_json().get("default")?.to_string())
    }

    /// The pattern that takes this value out of its slot.
    pub(super) fn pattern(&self, slot: &Ident) -> TokenStream {
        if self.optional { quote!(#slot) } else { quote!(::core::option::Option::Some(#slot)) }
    }

    fn collides_with(&self, other: &Self) -> bool {
        self.place == other.place
            && match self.place {
                Place::Body | Place::Parameter(ParameterIn::QueryString) => true,
                Place::HEADER => self.name.eq_ignore_ascii_case(&other.name),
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
                Place::Parameter(location) => format!(
                    "the {} value `{}` is bound twice; remove or rename one",
                    location.as_str(),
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
pub(super) fn inputs<'a>(
    function: &str,
    empty_is_absent: bool,
    bindings: impl Iterator<Item = Binding<'a>>,
) -> TokenStream {
    let (mut declared, mut types) = (Inputs { empty_is_absent, ..Inputs::default() }, Vec::new());
    let mut body_type = quote!(::core::option::Option::None);
    for binding in bindings {
        let value = binding.value;
        if let Place::Parameter(location) = binding.place {
            types.push(quote_spanned!(value.span()=> ::specus::__private::Probe::<#value>::parameter));
            declared.parameters.push(binding.into_parameter(location));
        } else {
            body_type = quote!(::core::option::Option::Some(::specus::__private::BodyType::of::<#value>));
            declared.body = Some(binding.into_body());
        }
    }
    let text = declared.to_text();
    let probes = if types.is_empty() { "" } else { "use ::specus::__private::ProbeParsed as _;" };
    let function = source(&format!("{probes} ::specus::__private::Inputs::{function}"));
    quote!({ #function(#text, &[#(#types),*], #body_type) })
}

/// What `#[bind(…)]` says on a struct.
#[derive(Default)]
pub(super) struct Container {
    pub(super) casing: Casing,
    /// Whether the struct can also be written as a request.
    pub(super) client: bool,
    /// Whether it gets a constructor.
    pub(super) new: bool,
    pub(super) empty_is_absent: bool,
}

impl Container {
    pub(super) fn parse(attributes: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("bind")) {
            errors.keep(attribute.parse_nested_meta(|meta| {
                match syntax::key(&meta).as_str() {
                    "rename_all" => this.casing = keywords::casing(&meta)?,
                    "client" => this.client = true,
                    "new" => this.new = true,
                    "empty_is_absent" => this.empty_is_absent = true,
                    _ => {
                        return Err(
                            meta.error("a struct takes only `rename_all` and `empty_is_absent`; put other options on its fields")
                        );
                    }
                }
                Ok(())
            }));
        }
        this
    }
}
