//! Turns the text of a parameter into a tree, by its style and shape.

use std::borrow::Cow;

use specus_common::json::Reader;

use super::nest::{self, Entry};
use super::spelling::{Origin, standardize};
use super::{Content, Escaping, Field, Parameter, Raw, Shape, Style, is_flag};
use crate::codec::BodyLimits;
use crate::codec::media_type::pieces;
use crate::fault::{BodyError, Detail};
use crate::model::{Budget, Kinds, Node};

/// A parameter's value, if it is there.
pub(super) type Found<'a> = Result<Option<Node<'a>>, Detail>;

pub(super) const REPEATED: &str = "is given more than once";

impl Parameter {
    /// Reads it from among fields. One plain value takes no allocation.
    #[inline]
    pub(in crate::codec) fn gather<'a>(
        &self,
        fields: impl Iterator<Item = Field<'a>>,
        escaping: Escaping,
        depth: usize,
        budget: &Budget<'_>,
        taken: &dyn Fn(&str) -> bool,
    ) -> Found<'a> {
        let (mut first, mut more, mut entries) = (None, Vec::new(), Vec::new());
        let has_other_keys = self.spreads() || matches!(self.style, Style::Deep | Style::Unstyled);
        for field in fields {
            budget.spend(10 + self.shape.properties.len() * usize::from(has_other_keys))?;
            if has_other_keys && let Some(at) = self.claims(&field.key, taken) {
                entries.push(self.entry(field, at, escaping, budget)?);
            } else if field.key == self.name || self.is_bracketed(&field.key) && !taken(&field.key) {
                if first.is_none() { first = Some(field.value) } else { more.push(field.value) }
            }
        }
        match first {
            Some(only) if more.is_empty() && entries.is_empty() => self.single(only, escaping, depth, budget),
            None if entries.is_empty() => Ok(None),
            _ => self
                .several(first.into_iter().chain(more).collect(), entries, escaping, depth, budget)
                .map(Some),
        }
    }

    /// Its value, with the standard's spellings in the place of a sender's own.
    pub(in crate::codec) fn standardized<'a>(
        &self,
        mut node: Node<'a>,
        origin: Origin,
        budget: &Budget<'_>,
    ) -> Node<'a> {
        if self.content.is_none() {
            standardize(&mut node, origin, budget, &|| Some(self.shape.ty));
        }
        node
    }

    /// Where the path within its value begins, if the key is that of a part of it.
    fn claims(&self, key: &str, taken: &dyn Fn(&str) -> bool) -> Option<usize> {
        if self.nests(key) {
            // A document may declare `page[size]` beside `page`.
            return (self.name.contains('[') || !taken(key)).then_some(self.name.len());
        }
        let is_property = match key == self.name {
            true => {
                self.shape.properties.contains(&key)
                    || self.shape.open && !self.shape.scalar && !self.shape.list
            }
            false => self.owns(key) || self.shape.open && !taken(key),
        };
        (self.spreads() && is_property).then_some(0)
    }

    fn entry<'a>(
        &self,
        Field { key, value }: Field<'a>,
        at: usize,
        escaping: Escaping,
        budget: &Budget<'_>,
    ) -> Result<Entry<'a>, Detail> {
        let name = || key.get(at..).unwrap_or_default().trim_matches(['[', ']']);
        let is_set = matches!(value, Raw::Missing)
            && self.shape.ty.property_within(name(), budget).is_some_and(is_flag);
        let node = if is_set { Node::Text("true".into()) } else { value.into_node(escaping)? };
        Ok((key, at, node))
    }

    /// The value of a key that is there once.
    #[inline]
    fn single<'a>(&self, value: Raw<'a>, escaping: Escaping, depth: usize, budget: &Budget<'_>) -> Found<'a> {
        let Some(text) = value.text() else {
            return value.into_node(escaping).map(|node| Some(self.listed(node)));
        };
        if text.is_empty() {
            if self.shape.flag && (self.allow_empty || matches!(value, Raw::Missing)) {
                return Ok(Some(Node::Text("true".into())));
            }
            if self.allow_empty && !self.required {
                return Ok(None);
            }
        }
        if !self.explode || self.shape.scalar && self.content.is_none() {
            return self.joined_unless(self.explode, text, escaping, depth, budget).map(Some);
        }
        if text.is_empty()
            && self.content.is_none()
            && !(self.shape.list && self.shape.item_kinds.has(Kinds::STRING))
        {
            return Ok(Some(self.nothing()));
        }
        if escaping == Escaping::None && self.is_whole_list(text) {
            return Ok(Some(Node::Json(text.into())));
        }
        let node = self.item(escaping.decode(text)?, depth, budget)?;
        Ok(Some(if matches!(self.style, Style::Unstyled) { self.listed(node) } else { node }))
    }

    /// Whether a multipart body's only part for a list of strings holds that list as JSON, as it does when
    /// a browser has appended `JSON.stringify(list)`. Any other text is one item.
    pub(in crate::codec) fn is_whole_list(&self, text: &str) -> bool {
        let Shape { list, object, scalar, item_kinds, .. } = self.shape;
        let is_list_of_strings = list && !object && !scalar && item_kinds.has(Kinds::STRING);
        let begins_so = |rest: &str| rest.trim_ascii_start().starts_with(['"', ']']);
        self.style == Style::Unstyled
            && self.content.is_none()
            && is_list_of_strings
            && text.strip_prefix('[').is_some_and(begins_so)
            && Reader::is_json(text)
    }

    /// A form's only value for a list: the whole list where it is a JSON array, and else its only item.
    fn listed<'a>(&self, node: Node<'a>) -> Node<'a> {
        let items = self.shape.item_kinds;
        match node {
            node if !self.shape.list || self.shape.scalar || self.shape.object => node,
            Node::Json(text) if text.trim_start().starts_with('[') && items != Kinds::ARRAY => {
                Node::Json(text)
            }
            Node::Text(text) if text.starts_with('[') && !items.has(Kinds::STRING) => {
                self.listed(Node::Json(text))
            }
            Node::List(items) => Node::List(items),
            node => Node::List(vec![node]),
        }
    }

    /// The value of repeated keys, or of keys with paths.
    fn several<'a>(
        &self,
        values: Vec<Raw<'a>>,
        entries: Vec<Entry<'a>>,
        escaping: Escaping,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Result<Node<'a>, Detail> {
        if values.is_empty() {
            return if self.spreads() {
                nest::members(entries, depth, budget).map(Node::Map)
            } else {
                nest::value(entries, depth, budget)
            };
        }
        let is_one = self.content.is_some() && self.style != Style::Unstyled;
        if !entries.is_empty() || is_one || !self.shape.list && !self.shape.ty.typed_kinds().has(Kinds::ARRAY)
        {
            return Err(REPEATED.into());
        }
        values.into_iter().try_fold(Node::List(Vec::new()), |list, value| {
            let more = match value.text() {
                Some(text) if !self.explode => self.joined(text, escaping, depth, budget)?,
                Some(text) => Node::List(vec![self.item(escaping.decode(text)?, depth, budget)?]),
                None => Node::List(vec![value.into_node(escaping)?]),
            };
            Ok(concatenate(list, more))
        })
    }

    /// One decoded value, by the parameter's content type if it has one.
    fn item<'a>(&self, text: Cow<'a, str>, depth: usize, budget: &Budget<'_>) -> Result<Node<'a>, Detail> {
        match &self.content {
            Some(Content::Json) => Ok(Node::Json(text)),
            Some(Content::Form(format, describe)) => {
                // The budget bounds the number of these fields.
                let limits = BodyLimits { depth, fields: usize::MAX, ..BodyLimits::default() };
                format.form(*describe).read(&text, &limits, budget, &|_| false).map(owned).map_err(detail)
            }
            #[cfg(feature = "xml")]
            Some(Content::Xml(layout)) => layout.read(&text, depth, budget).map_err(detail),
            Some(Content::Text) | None => Ok(Node::Text(text)),
        }
    }

    /// A value whose items or properties are joined in one text.
    #[inline]
    pub(super) fn joined<'a>(
        &self,
        raw: &'a str,
        escaping: Escaping,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Result<Node<'a>, Detail> {
        self.joined_unless(false, raw, escaping, depth, budget)
    }

    #[inline]
    fn joined_unless<'a>(
        &self,
        whole: bool,
        raw: &'a str,
        escaping: Escaping,
        depth: usize,
        budget: &Budget<'_>,
    ) -> Result<Node<'a>, Detail> {
        match &self.content {
            Some(_) => self.item(escaping.decode(raw)?, depth, budget),
            None if whole || !(self.shape.list || self.shape.object) => escaping.decode(raw).map(Node::Text),
            None => self.structure(raw, escaping, budget),
        }
    }

    fn structure<'a>(
        &self,
        raw: &'a str,
        escaping: Escaping,
        budget: &Budget<'_>,
    ) -> Result<Node<'a>, Detail> {
        let shape = &self.shape;
        if raw.is_empty() && !shape.scalar {
            return Ok(self.nothing());
        }
        // A comma or a dot separates only where it is bare, unless no item can hold one. The other
        // separators are not allowed bare in a URL, so they count either way.
        let splits_decoded = !shape.holds_separator || !matches!(self.separator, ',' | '.');
        let decoded = splits_decoded.then(|| escaping.decode(raw)).transpose()?;
        // Each piece is in two lists for a while, and may be a block of its own.
        let count = 1 + decoded.as_deref().unwrap_or(raw).matches(self.separator).count();
        let is_copied = matches!(decoded, Some(Cow::Owned(_))) || raw.contains(['%', '+']);
        budget.spend(count * if is_copied { 50 } else { 20 })?;
        budget.take(count * (2 * size_of::<Node<'_>>() + if is_copied { 32 } else { 0 }))?;
        let (pieces, escaping): (Vec<Cow<'a, str>>, _) = match decoded {
            Some(Cow::Owned(text)) => {
                (text.split(self.separator).map(|it| it.to_owned().into()).collect(), Escaping::None)
            }
            _ if escaping == Escaping::Header && self.separator == ',' => (
                pieces(raw, b',').filter(|it| shape.object || !it.is_empty()).map(Cow::from).collect(),
                escaping,
            ),
            _ => (raw.split(self.separator).map(Cow::from).collect(), escaping),
        };
        let decode = |piece: Cow<'a, str>| {
            if let Cow::Borrowed(raw) = piece { escaping.decode(raw) } else { Ok(piece) }
        };
        let has_pairs = if self.explode {
            pieces.iter().all(|it| it.contains('='))
        } else {
            pieces.len().is_multiple_of(2)
        };
        if shape.object && has_pairs && (self.explode || !shape.list) {
            let mut pieces = pieces.into_iter();
            let pairs = std::iter::from_fn(|| {
                if self.explode { halves(pieces.next()?) } else { pieces.next().zip(pieces.next()) }
            });
            return pairs
                .map(|(key, value)| Ok((decode(key)?, Node::Text(decode(value)?))))
                .collect::<Result<_, _>>()
                .map(Node::Map);
        }
        match () {
            () if shape.list && (pieces.len() > 1 || !shape.scalar) => pieces
                .into_iter()
                .map(|piece| decode(piece).map(Node::Text))
                .collect::<Result<_, _>>()
                .map(Node::List),
            () if shape.scalar => {
                let pieces = pieces.into_iter().map(decode).collect::<Result<Vec<_>, _>>()?;
                Ok(Node::Text(if escaping == Escaping::Header {
                    raw.into()
                } else {
                    pieces.join(&self.separator.to_string()).into()
                }))
            }
            () => Err("must have a value for each name".into()),
        }
    }

    /// What empty text stands for in a list or an object.
    fn nothing(&self) -> Node<'static> {
        if self.shape.list { Node::List(Vec::new()) } else { Node::Map(Vec::new()) }
    }
}

fn halves(pair: Cow<'_, str>) -> Option<(Cow<'_, str>, Cow<'_, str>)> {
    match pair {
        Cow::Borrowed(pair) => pair.split_once('=').map(|(key, value)| (key.into(), value.into())),
        Cow::Owned(pair) => {
            pair.split_once('=').map(|(key, value)| (key.to_owned().into(), value.to_owned().into()))
        }
    }
}

/// The items of both, where what is no list is one item.
pub(super) fn concatenate<'a>(one: Node<'a>, other: Node<'a>) -> Node<'a> {
    let items = |node| if let Node::List(items) = node { items } else { vec![node] };
    let mut all = items(one);
    all.extend(items(other));
    Node::List(all)
}

fn owned(node: Node<'_>) -> Node<'static> {
    match node {
        Node::Null => Node::Null,
        Node::File(file) => Node::File(file),
        Node::Text(text) => Node::Text(text.into_owned().into()),
        Node::Json(text) => Node::Json(text.into_owned().into()),
        Node::List(items) => Node::List(items.into_iter().map(owned).collect()),
        Node::Map(members) => {
            Node::Map(members.into_iter().map(|(key, it)| (key.into_owned().into(), owned(it))).collect())
        }
    }
}

/// The first fault of a parameter that is read as a body is.
pub(super) fn detail(error: BodyError) -> Detail {
    match error {
        BodyError::Invalid(faults) => {
            faults.into_iter().next().map_or("is invalid".into(), |fault| match fault.place() {
                "" => fault.detail,
                pointer => format!("has a value at {pointer} that {}", fault.detail).into(),
            })
        }
        other => other.to_string().into(),
    }
}
