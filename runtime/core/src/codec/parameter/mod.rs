//! Reads and writes parameter values in each OpenAPI `style`.
//!
//! A [`Parameter`] is worked out once from a declaration and a type. `read` finds its text in each part of a
//! message, `values` turns that text into a tree, and `write` goes the other way.

mod fields;
pub(super) mod nest;
mod read;
pub(super) mod spelling;
mod values;
mod write;

use specus_common::Json;
use specus_common::declaration::{self, ParameterIn};
use specus_common::describe::Scalar;

pub(crate) use fields::Query;
pub(super) use fields::{Escaping, Field, Raw, root};

use super::{MediaType, Syntax, is_verbatim};
use crate::codec::Format;
use crate::model::{Describe, Kinds, Type};

/// The declared styles, as far as they are spelled differently.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Simple,
    Label,
    Matrix,
    /// Also the delimited styles, which differ only in their separator.
    Form,
    Deep,
    /// As `Form`, but without percent-encoding.
    Cookie,
    /// A form's property without a style: repeated keys, brackets and JSON are all taken.
    Unstyled,
}

/// The media type of a value that has one in the place of a style.
enum Content {
    Json,
    Text,
    Form(Box<Format>, Describe),
    #[cfg(feature = "xml")]
    Xml(Box<super::xml::Layout>),
}

/// Reads and writes one parameter, header or property of a form.
pub(crate) struct Parameter {
    name: String,
    style: Style,
    explode: bool,
    separator: char,
    content: Option<Content>,
    shape: Shape,
    /// Whether an empty value is allowed, and so stands for none.
    allow_empty: bool,
    /// Whether reserved characters are written bare where they cannot be taken for syntax.
    allow_reserved: bool,
    required: bool,
}

/// What a type can be, worked out once.
struct Shape {
    ty: Type,
    list: bool,
    object: bool,
    scalar: bool,
    /// Whether a key without a value means true.
    flag: bool,
    /// Whether it keeps undeclared properties.
    open: bool,
    properties: Vec<&'static str>,
    item_kinds: Kinds,
    /// Whether an item or a property can hold the separator.
    holds_separator: bool,
}

impl Shape {
    fn new(ty: Type, separator: char) -> Self {
        let (kinds, properties) = (ty.typed_kinds(), ty.property_names());
        // Text stays text where nothing says that it has a structure.
        let is_any = kinds == Kinds::ALL && ty.item().is_none() && properties.is_empty();
        let (list, object) = (kinds.has(Kinds::ARRAY) && !is_any, kinds.has(Kinds::OBJECT) && !is_any);
        let item = ty.item().unwrap_or(Type::Scalar(Scalar::Any));
        let holds = |name: &&str| {
            name.contains(separator) || ty.property(name).is_none_or(|it| it.may_contain(separator))
        };
        Self {
            list,
            object,
            scalar: kinds.has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN) || !(list || object),
            flag: is_flag(ty),
            open: ty.is_open(),
            item_kinds: item.typed_kinds(),
            holds_separator: list && item.may_contain(separator)
                || object && (ty.is_open() || properties.iter().any(holds)),
            properties,
            ty,
        }
    }
}

fn is_flag(ty: Type) -> bool {
    let kinds = ty.typed_kinds();
    kinds.has(Kinds::BOOLEAN) && !kinds.has(Kinds::STRING)
}

impl Parameter {
    /// How a declared parameter is spelled. An error says why it cannot be.
    pub(crate) fn new(declared: &declaration::Parameter, describe: Describe) -> Result<Self, String> {
        use declaration::Style as Declared;
        let place = declared.location;
        let style = match (place, declared.style) {
            (ParameterIn::Path | ParameterIn::Header, None | Some(Declared::Simple)) => Style::Simple,
            (ParameterIn::Path, Some(Declared::Label)) => Style::Label,
            (ParameterIn::Path, Some(Declared::Matrix)) => Style::Matrix,
            (
                ParameterIn::Query | ParameterIn::QueryString | ParameterIn::Cookie,
                None | Some(Declared::Form),
            )
            | (ParameterIn::Query, Some(Declared::SpaceDelimited | Declared::PipeDelimited)) => Style::Form,
            (ParameterIn::Query, Some(Declared::DeepObject)) => Style::Deep,
            (ParameterIn::Cookie, Some(Declared::Cookie)) => Style::Cookie,
            (_, Some(style)) => {
                return Err(format!("the style `{}` is not one of its location", style.as_str()));
            }
        };
        let is_whole_query = place == ParameterIn::QueryString;
        let name = if is_whole_query { "" } else { &declared.name };
        let separator = separator(declared.delimiter.as_deref(), declared.style);
        let media_type = declared.content.as_deref().or(is_whole_query.then_some(MediaType::FORM));
        Ok(Self {
            content: media_type.map(|media_type| content(media_type, declared, describe)).transpose()?,
            allow_empty: declared.allow_empty == Some(true),
            allow_reserved: declared.allow_reserved == Some(true),
            required: declared.is_required(),
            ..Self::styled(name, style, separator, declared.explode, describe())
        })
    }

    /// A property of a form, by its Encoding Object.
    pub(super) fn property(name: &str, encoding: &Json, ty: Type) -> Self {
        let is_styled =
            ["style", "explode", "allowReserved", "x-delimiter"].iter().any(|it| encoding.get(it).is_some());
        let declared = encoding.text("style").and_then(declaration::Style::named);
        let style = match declared {
            Some(declaration::Style::DeepObject) => Style::Deep,
            _ if is_styled => Style::Form,
            _ => Style::Unstyled,
        };
        let separator = separator(encoding.text("x-delimiter"), declared);
        let mut parameter =
            Self::styled(name, style, separator, encoding.get("explode").and_then(Json::as_bool), ty);
        let media = encoding
            .text("contentType")
            .filter(|_| !is_styled && !ty.is_file())
            .and_then(|list| MediaType::parse(list.split(',').next()?));
        parameter.content = match media.map(Syntax::of) {
            Some(Syntax::Json) => Some(Content::Json),
            #[cfg(feature = "xml")]
            Some(Syntax::Xml) if parameter.shape.object || parameter.shape.item_kinds == Kinds::OBJECT => {
                Some(Content::Xml(Box::new(super::xml::Layout::new(ty.item().unwrap_or(ty), &Json::Null))))
            }
            _ => None,
        };
        parameter
    }

    fn styled(name: &str, style: Style, separator: Option<char>, explode: Option<bool>, ty: Type) -> Self {
        let by_default =
            separator.is_none() && !matches!(style, Style::Simple | Style::Label | Style::Matrix);
        let explode = explode.unwrap_or(by_default) || style == Style::Deep;
        let separator = if style == Style::Label && explode { '.' } else { separator.unwrap_or(',') };
        let (name, shape) = (name.to_owned(), Shape::new(ty, separator));
        Self {
            name,
            style,
            explode,
            separator,
            content: None,
            shape,
            allow_empty: false,
            allow_reserved: false,
            required: false,
        }
    }

    /// Whether a key of a query, form or cookie is this parameter's by its declaration.
    pub(crate) fn owns(&self, key: &str) -> bool {
        key == self.name
            || self.is_bracketed(key)
            || self.nests(key)
            || self.spreads() && self.shape.properties.iter().any(|name| *name == key || *name == root(key))
    }

    /// Whether it takes every key that nothing else owns.
    pub(super) fn takes_any_key(&self) -> bool {
        self.spreads() && self.shape.open
    }

    /// Whether it has a style, and so no content type of its own in a multipart body.
    #[cfg(feature = "multipart")]
    pub(super) fn is_styled(&self) -> bool {
        self.style != Style::Unstyled
    }

    /// What stands between the items of a list that is not exploded.
    #[cfg(feature = "multipart")]
    pub(super) fn separator(&self) -> char {
        self.separator
    }

    /// Whether the key is `name[]`, as axios, jQuery and PHP spell the key of a list.
    fn is_bracketed(&self, key: &str) -> bool {
        self.shape.list
            && self.style == Style::Form
            && self.content.is_none()
            && key.strip_suffix("[]") == Some(&self.name)
    }

    /// Whether the key is its name with a path in brackets, and it takes such keys.
    fn nests(&self, key: &str) -> bool {
        matches!(self.style, Style::Deep | Style::Unstyled)
            && key.strip_prefix(self.name.as_str()).is_some_and(nest::is_path)
    }

    /// Whether a query that has none of its keys still has it, as an object without properties.
    fn is_there_when_empty(&self) -> bool {
        let Shape { object, list, scalar, .. } = self.shape;
        self.required
            && (self.spreads() || self.style == Style::Deep && self.content.is_none())
            && object
            && !(list || scalar)
            && self.shape.ty.needs_no_property()
    }

    /// Whether its properties are keys of their own.
    fn spreads(&self) -> bool {
        self.shape.object
            && self.explode
            && self.content.is_none()
            && matches!(self.style, Style::Form | Style::Cookie)
    }
}

/// What stands between items, where it is not the default of the style.
fn separator(delimiter: Option<&str>, style: Option<declaration::Style>) -> Option<char> {
    delimiter.and_then(|text| text.chars().next()).or(match style {
        Some(declaration::Style::SpaceDelimited) => Some(' '),
        Some(declaration::Style::PipeDelimited) => Some('|'),
        _ => None,
    })
}

fn content(
    media_type: &str,
    declared: &declaration::Parameter,
    describe: Describe,
) -> Result<Content, String> {
    let format = || Box::new(Format::new(declared.keywords.clone(), declared.encoding.clone()));
    Ok(match MediaType::parse(media_type).map_or(Syntax::Opaque, Syntax::of) {
        Syntax::Json => Content::Json,
        _ if is_verbatim(describe()) => Content::Text,
        Syntax::Form => Content::Form(format(), describe),
        #[cfg(feature = "xml")]
        Syntax::Xml => Content::Xml(Box::new(super::xml::Layout::new(describe(), &format().keywords))),
        #[cfg(not(feature = "xml"))]
        Syntax::Xml => return Err("XML needs the feature `xml` of specus".to_owned()),
        _ if describe().typed_kinds().has(Kinds::STRING) => Content::Text,
        _ => Content::Json,
    })
}
