//! How a parameter is spelled: its style, and what of its type bears on that.

mod fields;
pub(super) mod nest;
mod places;
mod values;
mod write;

use specus_common::Json;
use specus_common::derive::Scalar;

pub(crate) use fields::Query;
pub(super) use fields::{Escaping, Field, Raw, root};

use super::{MediaType, Syntax, is_verbatim};
use crate::body::Format;
use crate::model::{Describe, Kinds, Type};

/// Where a parameter is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Path,
    Query,
    /// The whole query, as one value.
    QueryString,
    Header,
    Cookie,
}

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
    /// Follows the `style`, `explode`, `delimiter`, `content`, `encoding`, `allow_empty` and `required`
    /// among a binding's facts. An error says why they cannot be followed.
    pub(crate) fn new(name: &str, place: Place, facts: &Json, describe: Describe) -> Result<Self, String> {
        let style = facts.text("style");
        let own = match (place, style) {
            (Place::Path | Place::Header, None | Some("simple")) => Style::Simple,
            (Place::Path, Some("label")) => Style::Label,
            (Place::Path, Some("matrix")) => Style::Matrix,
            (Place::Query | Place::QueryString | Place::Cookie, None | Some("form")) => Style::Form,
            (Place::Query, Some("spaceDelimited" | "pipeDelimited")) => Style::Form,
            (Place::Query, Some("deepObject")) => Style::Deep,
            (Place::Cookie, Some("cookie")) => Style::Cookie,
            (_, Some(style)) => return Err(format!("the style `{style}` is not one of its location")),
        };
        let mut parameter = Self::styled(name, own, facts, facts.text("delimiter"), describe());
        let default = (place == Place::QueryString).then_some("application/x-www-form-urlencoded");
        parameter.content =
            facts.text("content").or(default).map(|it| content(it, facts, describe)).transpose()?;
        parameter.allow_empty = facts.flag("allow_empty");
        parameter.required = facts.flag("required");
        if place == Place::QueryString {
            parameter.name.clear();
        }
        Ok(parameter)
    }

    /// A property of a form, by its Encoding Object.
    pub(super) fn property(name: &str, encoding: &Json, ty: Type) -> Self {
        let is_styled =
            ["style", "explode", "allowReserved", "x-delimiter"].iter().any(|it| encoding.get(it).is_some());
        let style = match encoding.text("style") {
            Some("deepObject") => Style::Deep,
            _ if is_styled => Style::Form,
            _ => Style::Unstyled,
        };
        let mut parameter = Self::styled(name, style, encoding, encoding.text("x-delimiter"), ty);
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

    fn styled(name: &str, style: Style, facts: &Json, delimiter: Option<&str>, ty: Type) -> Self {
        let separator = match facts.text("style") {
            Some("spaceDelimited") => Some(' '),
            Some("pipeDelimited") => Some('|'),
            _ => None,
        };
        let separator = delimiter.and_then(|text| text.chars().next()).or(separator);
        let by_default =
            separator.is_none() && !matches!(style, Style::Simple | Style::Label | Style::Matrix);
        let explode =
            facts.get("explode").and_then(Json::as_bool).unwrap_or(by_default) || style == Style::Deep;
        let separator = if style == Style::Label && explode { '.' } else { separator.unwrap_or(',') };
        let (name, shape) = (name.to_owned(), Shape::new(ty, separator));
        Self { name, style, explode, separator, content: None, shape, allow_empty: false, required: false }
    }

    /// Whether a key of a query, form or cookie is this parameter's by its declaration.
    pub(crate) fn owns(&self, key: &str) -> bool {
        key == self.name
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
    pub(super) fn separator(&self) -> char {
        self.separator
    }

    /// Whether the key is its name with a path in brackets, and it takes such keys.
    fn nests(&self, key: &str) -> bool {
        matches!(self.style, Style::Deep | Style::Unstyled)
            && key.strip_prefix(self.name.as_str()).is_some_and(nest::is_path)
    }

    /// Whether its properties are keys of their own.
    fn spreads(&self) -> bool {
        self.shape.object
            && self.explode
            && self.content.is_none()
            && matches!(self.style, Style::Form | Style::Cookie)
    }
}

fn content(media_type: &str, facts: &Json, describe: Describe) -> Result<Content, String> {
    let format = || {
        Box::new(Format::new(
            facts.get("schema").cloned().unwrap_or_default(),
            facts.get("encoding").cloned(),
        ))
    };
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
