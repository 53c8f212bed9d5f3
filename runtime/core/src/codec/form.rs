//! An object as the fields of a form, by its `encoding`. Multipart bodies share the layout.

use std::borrow::Cow;

use indexmap::IndexMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use specus_common::Json;
use specus_common::describe::Scalar;

use super::parameter::spelling::{Origin, standardize};
use super::parameter::{Escaping, Field, Query, nest, root};
use super::{Charset, Parameter};
use crate::codec::BodyLimits;
use crate::fault::{BodyError, Fault};
use crate::model::{Budget, Node, Type};

/// The properties of one type, each as the parameter that spells it.
pub(crate) struct Form {
    properties: IndexMap<String, Parameter>,
    /// The spelling of undeclared properties.
    rest: Parameter,
    ty: Type,
    is_open: bool,
}

/// The text of a form, with its percent-encoded bytes in UTF-8 whatever its charset.
pub(crate) fn text(bytes: &[u8], charset: Charset) -> Result<Cow<'_, str>, BodyError> {
    if charset.is_utf8() {
        return Charset::Utf8.decode(bytes);
    }
    let mut text = String::new();
    for piece in bytes.split_inclusive(|byte| b"&=+,".contains(byte)) {
        let (run, mark) =
            piece.split_at(piece.len() - usize::from(piece.last().is_some_and(|it| b"&=+,".contains(it))));
        let run: Vec<u8> = percent_encoding::percent_decode(run).collect();
        text.extend(percent_encode(charset.decode(&run)?.as_bytes(), ESCAPED));
        text.extend(mark.iter().copied().map(char::from));
    }
    Ok(text.into())
}

/// The work of one field, beyond its text.
const FIELD_STEPS: usize = 100;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'*');

impl Form {
    pub(crate) fn new(ty: Type, encoding: Option<&Json>) -> Self {
        const ANY: Type = Type::Scalar(Scalar::Any);
        let encoded = encoding.into_iter().flat_map(Json::members).map(|(name, _)| name);
        let properties = ty.property_names().into_iter().chain(encoded).map(|name| {
            let encoding = encoding.and_then(|encoding| encoding.get(name)).unwrap_or(&Json::Null);
            (name.to_owned(), Parameter::property(name, encoding, ty.property(name).unwrap_or(ANY)))
        });
        Self {
            properties: properties.collect(),
            rest: Parameter::property("", &Json::Null, ANY),
            ty,
            is_open: ty.is_open(),
        }
    }

    /// Reads percent-encoded text, less the keys that are `taken` by something else.
    pub(super) fn read<'a>(
        &self,
        text: &'a str,
        limits: &BodyLimits,
        budget: &Budget<'_>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Result<Node<'a>, BodyError> {
        let query = Query::new(text, "", limits).map_err(BodyError::invalid)?;
        self.gather(query.fields().filter(|field| !taken(&field.key)), Escaping::Form, limits.depth, budget)
    }

    /// Gives each field to its property, and reads those.
    pub(super) fn gather<'a>(
        &self,
        fields: impl Iterator<Item = Field<'a>>,
        escaping: Escaping,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Result<Node<'a>, BodyError> {
        let (mut owned, mut others) = (IndexMap::<usize, Vec<Field<'a>>>::new(), Vec::new());
        for field in fields {
            // A key that is no property's name is offered to each of them.
            budget.spend(FIELD_STEPS + self.properties.len() * (4 + field.key.len() / 16))?;
            budget.take(2 * size_of::<Field<'_>>())?;
            match self.owner(&field.key) {
                Some(index) => owned.entry(index).or_default().push(field),
                None => others.push(field),
            }
        }
        let (mut members, mut faults) = (Vec::new(), Vec::new());
        for (index, fields) in owned {
            let Some((name, property)) = self.properties.get_index(index) else { continue };
            match property.gather(fields.into_iter(), escaping, depth, budget, &|_| false) {
                Ok(node) => members.extend(node.map(|node| (Cow::from(name.clone()), node))),
                Err(detail) => {
                    faults.push(Fault::body(format!("/{}", specus_common::pointer::escape(name)), detail));
                }
            }
        }
        if !faults.is_empty() {
            return Err(BodyError::Invalid(faults));
        }
        if self.is_open {
            let others = others.into_iter().map(|field| Ok((field.key, 0, field.value.into_node(escaping)?)));
            let others =
                others.collect::<Result<_, _>>().and_then(|others| nest::members(others, depth, budget));
            members.extend(others.map_err(BodyError::invalid)?);
        } else {
            // Their values are dropped, but their names may be forbidden.
            let names: indexmap::IndexSet<&str> = others.iter().map(|field| root(&field.key)).collect();
            let names = names.into_iter().filter(|name| !self.properties.contains_key(*name));
            members.extend(names.map(|name| (name.to_owned().into(), Node::Null)));
        }
        let mut node = Node::Map(members);
        standardize(&mut node, Origin::Form, budget, &|| Some(self.ty));
        Ok(node)
    }

    /// The position of the property that takes a field.
    fn owner(&self, key: &str) -> Option<usize> {
        let named = self.properties.get_index_of(key).or_else(|| self.properties.get_index_of(root(key)));
        named
            .or_else(|| self.properties.values().position(|property| property.owns(key)))
            .or_else(|| self.properties.values().position(Parameter::takes_any_key))
    }

    /// How a property is spelled.
    pub(super) fn property(&self, name: &str) -> &Parameter {
        self.properties.get(name).unwrap_or(&self.rest)
    }

    /// Writes an object as percent-encoded text.
    pub(super) fn write(&self, value: &Json, charset: Charset) -> Result<String, BodyError> {
        let members =
            value.as_object().ok_or_else(|| BodyError::failed("only an object can be sent as a form"))?;
        let mut fields = Vec::new();
        let escape = |text: &str| Ok(percent_encode(&charset.encode(text.to_owned())?, ESCAPED).to_string());
        for (name, value) in members.iter() {
            fields.extend(self.property(name).to_escaped_pairs(name, value, &escape)?);
        }
        Ok(fields.join("&"))
    }
}
