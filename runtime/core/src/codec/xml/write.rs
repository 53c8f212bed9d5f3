//! Writes a value as a document, by a layout.

use specus_common::Json;

use super::document::{SCHEMA_INSTANCE, is_allowed};
use super::layout::{Layout, NodeType, Place, Shape};
use super::names;
use crate::codec::write::{items, plain_text};
use crate::fault::BodyError;
use crate::model::Kinds;

struct Writer<'a> {
    layout: &'a Layout,
    out: String,
    /// The namespaces in scope, by prefix. The last of a prefix counts.
    scope: Vec<(Option<String>, &'a str)>,
    /// Whether characters beyond ASCII are written as references, which any charset can hold.
    ascii: bool,
    /// The names of the attributes of the tag that is being written.
    attributes: Vec<String>,
}

/// A value at its place, with the name that it has unless the place gives one.
type Member<'a> = (&'a Json, &'a Place, &'a str);

impl Layout {
    /// Writes a document, which is to be sent in this charset.
    pub(in crate::codec) fn write(&self, value: &Json, charset: Option<&str>) -> Result<String, BodyError> {
        let charset = charset.unwrap_or("UTF-8");
        let ascii = !charset.to_ascii_lowercase().starts_with("utf");
        let mut writer =
            Writer { layout: self, out: String::new(), scope: Vec::new(), ascii, attributes: Vec::new() };
        writer.out.push_str("<?xml version=\"1.0\" encoding=\"");
        writer.text(charset, true)?;
        writer.out.push_str("\"?>");
        // A document has one root, whatever the schema says.
        let named = self.variant(value, &self.root).component.as_ref().or(self.root.component.as_ref());
        writer.element((value, &self.root, named.map_or("document", String::as_str)), true)?;
        Ok(writer.out)
    }

    /// The member of a union that the value is most likely of, or else the place itself.
    fn variant<'a>(&'a self, value: &Json, place: &'a Place) -> &'a Place {
        let fit = |shape: &Shape| {
            let allows = |shape: &Shape, value| shape.constants.is_empty() || shape.constants.contains(value);
            let declared = || shape.properties.iter().map(|it| (it, value.get(&it.key)));
            let is_sound = declared()
                .all(|(it, value)| value.map_or(!it.required, |value| allows(self.shape(&it.place), value)));
            (shape.kinds.has(Kinds::of(value)) && allows(shape, value)).then(|| {
                (declared().filter(|(_, value)| value.is_some()).count() == value.members().count(), is_sound)
            })
        };
        let fitting = place.variants.iter().filter_map(|variant| Some((fit(self.shape(variant))?, variant)));
        let best = fitting.rev().max_by_key(|(fit, _)| *fit).filter(|((has_all, _), _)| *has_all);
        best.map_or(place, |(_, variant)| variant)
    }

    /// An object's members, with those of an object that has no node of its own in its place.
    fn members<'a>(&'a self, object: &'a Json, shape: &'a Shape, all: &mut Vec<Member<'a>>) {
        for (key, value) in object.members() {
            let declared = shape.properties.iter().find(|property| property.key == key).map(|it| &it.place);
            let place = declared.or(shape.rest.as_ref()).unwrap_or(&self.anywhere);
            match (place.node, value) {
                (NodeType::None, Json::Object(_)) => self.members(value, self.shape(place), all),
                _ => all.push((value, place, key)),
            }
        }
    }
}

impl<'a> Writer<'a> {
    fn node(&mut self, (value, place, name): Member<'a>) -> Result<(), BodyError> {
        let shape = self.layout.shape(place);
        match (place.node, value) {
            (NodeType::Attribute, _) => Ok(()),
            (NodeType::Text, _) => self.text(&plain_text(value), false),
            (NodeType::Cdata, _) => self.cdata(&plain_text(value)),
            (NodeType::None, Json::Null) if shape.is_list() => {
                self.element((value, self.layout.item(shape, 0), name), false)
            }
            (NodeType::None, Json::Array(_)) => self.items(value, shape, name),
            // Where nothing is known, a repeated element is what is read back as a list.
            (NodeType::Element, Json::Array(items)) if shape.kinds == Kinds::ALL => {
                items.iter().try_for_each(|item| self.element((item, place, name), false))
            }
            _ => self.element((value, place, name), false),
        }
    }

    fn items(&mut self, list: &'a Json, shape: &'a Shape, name: &'a str) -> Result<(), BodyError> {
        items(list).iter().enumerate().try_for_each(|(index, item)| match self.layout.item(shape, index) {
            place if place.node == NodeType::Element => self.element((item, place, name), false),
            place => self.node((item, place, name)),
        })
    }

    fn element(&mut self, (value, union, name): Member<'a>, is_root: bool) -> Result<(), BodyError> {
        let variant = self.layout.variant(value, union);
        let place = if union.name.is_none() && (variant.name.is_some() || variant.namespace.is_some()) {
            variant
        } else {
            union
        };
        let (shape, name, depth) =
            (self.layout.shape(variant), place.name.as_deref().unwrap_or(name), self.scope.len());
        let tag = qualified(place.prefix.as_deref(), name);
        self.out.extend(["<", &tag]);
        self.attributes.clear();
        self.declare(place.prefix.as_deref(), place.namespace.as_deref())?;
        let mut members = Vec::new();
        self.layout.members(value, shape, &mut members);
        let is_attribute =
            |(value, place, _): &&Member<'_>| place.node == NodeType::Attribute && !value.is_null();
        members.iter().filter(is_attribute).try_for_each(|member| self.property_attribute(*member))?;
        if value.is_null() {
            self.declare(Some("xsi"), Some(SCHEMA_INSTANCE))?;
            self.attribute("xsi:nil".to_owned(), "true")?;
        }
        self.out.push('>');
        match value {
            Json::Object(_) => members.into_iter().try_for_each(|member| self.node(member))?,
            Json::Array(_) if is_root => {
                let component = self.layout.item(shape, 0).component.as_deref();
                self.items(value, shape, component.or(place.name.as_deref()).unwrap_or("item"))?;
            }
            Json::Array(_) => self.items(value, shape, name)?,
            scalar => self.text(&plain_text(scalar), false)?,
        }
        self.out.extend(["</", &tag, ">"]);
        self.scope.truncate(depth);
        Ok(())
    }

    fn property_attribute(&mut self, (value, place, key): Member<'a>) -> Result<(), BodyError> {
        // An attribute is in a namespace only through a prefix.
        let made = place.namespace.as_ref().map(|_| format!("ns{}", self.scope.len()));
        let prefix = place.prefix.as_deref().or(made.as_deref());
        self.declare(prefix, place.namespace.as_deref())?;
        let text: Vec<_> = items(value).iter().map(plain_text).collect();
        self.attribute(qualified(prefix, place.name.as_deref().unwrap_or(key)), &text.join(" "))
    }

    fn attribute(&mut self, name: String, text: &str) -> Result<(), BodyError> {
        if self.attributes.contains(&name) {
            return Err(BodyError::failed(format!("an element would have the attribute `{name}` twice")));
        }
        self.out.extend([" ", &name, "=\""]);
        self.attributes.push(name);
        self.text(text, true).map(|()| self.out.push('"'))
    }

    /// Binds a prefix to a namespace, unless it is so already.
    fn declare(&mut self, prefix: Option<&str>, namespace: Option<&'a str>) -> Result<(), BodyError> {
        let bound =
            self.scope.iter().rfind(|(own, _)| own.as_deref() == prefix).map(|(_, namespace)| *namespace);
        let Some(namespace) = namespace.filter(|it| bound != Some(it) && prefix != Some("xml")) else {
            return Ok(());
        };
        self.scope.push((prefix.map(str::to_owned), namespace));
        self.attribute(
            prefix.map_or("xmlns".to_owned(), |prefix| qualified(Some("xmlns"), prefix)),
            namespace,
        )
    }

    fn text(&mut self, text: &str, is_attribute: bool) -> Result<(), BodyError> {
        for character in text.chars() {
            // A reader would turn these into a line feed or a space.
            let is_fragile = character == '\r' || is_attribute && matches!(character, '\n' | '\t');
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' if is_attribute => self.out.push_str("&quot;"),
                _ if !is_allowed(character) => {
                    return Err(BodyError::failed("XML cannot hold a control character"));
                }
                _ if is_fragile || self.ascii && !character.is_ascii() => {
                    self.out.push_str(&format!("&#{};", u32::from(character)));
                }
                _ => self.out.push(character),
            }
        }
        Ok(())
    }

    fn cdata(&mut self, text: &str) -> Result<(), BodyError> {
        // What a section cannot hold reads back the same from plain text.
        if text.contains(|it: char| it == '\r' || !is_allowed(it) || self.ascii && !it.is_ascii()) {
            return self.text(text, false);
        }
        self.out.extend(["<![CDATA[", &text.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
        Ok(())
    }
}

fn qualified(prefix: Option<&str>, name: &str) -> String {
    match prefix {
        Some(prefix) => format!("{}:{}", names::escape(prefix), names::escape(name)),
        None => names::escape(name).into_owned(),
    }
}
