//! Reads a whole body into a model, in any media type.

use bytes::Bytes;
use serde_json::Value;
use specus_common::describe::Scalar;

use super::{Charset, Codec, Codecs, Frame, Frames, MediaType, Syntax, form, sse};
use crate::codec::{BodyLimits, Format};
use crate::fault::BodyError;
use crate::model::{
    Budget, Describe, File, Kinds, Node, Reading, Slot, Type, decode_json_within, decode_node_within,
};

/// The place of a model, with all that says how it is read.
pub(crate) struct Target<'a> {
    pub(crate) slot: &'a mut dyn Slot,
    pub(crate) describe: Describe,
    pub(crate) format: &'a Format,
    pub(crate) reading: Reading,
    pub(crate) limits: &'a BodyLimits,
    pub(crate) budget: &'a Budget<'a>,
}

impl Target<'_> {
    #[inline]
    pub(crate) fn json(self, text: &str) -> Result<(), BodyError> {
        if self.format.filters.is_some() {
            return self.node(Node::Json(text.into()));
        }
        decode_json_within(text, self.slot, &self.format.rules, self.reading, self.budget)
            .map_err(BodyError::Invalid)
    }

    /// Reads the fields of a form.
    pub(crate) fn form(mut self, node: Node<'_>) -> Result<(), BodyError> {
        self.reading.empty_is_absent = self.format.empty_is_absent;
        self.node(node)
    }

    pub(crate) fn node(self, mut node: Node<'_>) -> Result<(), BodyError> {
        if let Some(filters) = &self.format.filters {
            super::filters::apply(filters, &mut node, self.budget)?;
        }
        let (reading, tree) = (self.reading, self.budget.held());
        let read = decode_node_within(&node, self.slot, &self.format.rules, reading, self.budget);
        self.budget.release(tree);
        read.map_err(BodyError::Invalid)
    }
}

/// Whether a type stands for the body's own text or bytes, in any media type but JSON.
pub(crate) fn is_verbatim(ty: Type) -> bool {
    matches!(ty, Type::Scalar(Scalar::TEXT | Scalar::FILE))
}

/// Fills the target. It stays empty where no bytes are no value.
#[inline]
pub(crate) fn read(
    bytes: &Bytes,
    media: MediaType<'_>,
    codecs: &Codecs,
    target: Target<'_>,
) -> Result<(), BodyError> {
    let (syntax, ty) = (codecs.syntax(media), (target.describe)());
    match (syntax, ty) {
        (_, Type::Scalar(Scalar::FILE)) => target.node(file(bytes, media)),
        (Syntax::Json, _) if bytes.is_empty() => Ok(()),
        (Syntax::Json, _) => target.json(&Charset::of(Some(media))?.decode(bytes)?),
        _ => read_other(bytes, media, codecs, target),
    }
}

fn read_other(
    bytes: &Bytes,
    media: MediaType<'_>,
    codecs: &Codecs,
    target: Target<'_>,
) -> Result<(), BodyError> {
    let (syntax, ty) = (codecs.syntax(media), (target.describe)());
    let text = || Charset::of(Some(media))?.decode(bytes);
    match syntax {
        Syntax::Custom(codec) => read_custom(codec, bytes, media, target),
        _ if is_verbatim(ty) && target.format.keywords.get("xml").is_none() => {
            target.node(Node::Text(text()?))
        }
        Syntax::Form => {
            let text = form::text(bytes, Charset::of(Some(media))?)?;
            let node =
                target.format.form(target.describe).read(&text, target.limits, target.budget, &|_| false)?;
            target.form(node)
        }
        Syntax::Text if target.format.holds_json_as_text(ty) => target.json(&text()?),
        Syntax::Lines | Syntax::Sequence | Syntax::Events if ty.typed_kinds().has(Kinds::ARRAY) => {
            let items = items(&text()?, syntax, ty.item(), target.budget)?;
            target.node(Node::List(items))
        }
        Syntax::Lines | Syntax::Sequence => target.json(text()?.trim_start_matches('\u{1e}')),
        #[cfg(feature = "multipart")]
        Syntax::Multipart => {
            super::multipart::read(&super::multipart::split(bytes, media, target.limits)?, codecs, target)
        }
        #[cfg(feature = "xml")]
        Syntax::Xml if bytes.is_empty() => Ok(()),
        #[cfg(feature = "xml")]
        Syntax::Xml => {
            let text = super::xml::charset(bytes, media)?.decode(bytes)?;
            let node = target.format.xml(target.describe).read(&text, target.limits.depth, target.budget)?;
            target.node(node)
        }
        _ if ty.is_file() => target.node(file(bytes, media)),
        Syntax::Text | Syntax::Events | Syntax::Opaque
            if ty.typed_kinds().has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN) =>
        {
            let text = text()?;
            // A file or a shell ends a number with a line break.
            let trimmed = if ty.may_contain('\n') { &*text } else { text.trim_end_matches(['\r', '\n']) };
            target.node(Node::Text(trimmed.into()))
        }
        _ => Err(BodyError::Unsupported("the body's content type cannot hold a value of its schema".into())),
    }
}

fn file(bytes: &Bytes, media: MediaType<'_>) -> Node<'static> {
    Node::File(File::new(bytes.clone()).with_content_type(media.as_str()))
}

/// A whole stream, as the list of its items.
fn items(
    text: &str,
    syntax: Syntax<'_>,
    item: Option<Type>,
    budget: &Budget<'_>,
) -> Result<Vec<Node<'static>>, BodyError> {
    /// The steps of cutting out one item, and of making an object of an event.
    const STEPS: (usize, usize) = (40, 200);
    let mut items = Vec::new();
    let Some(mut frames) = Frames::new(syntax, usize::MAX) else { return Ok(items) };
    frames.push(Some(text.as_bytes()));
    frames.push(None);
    while let Some(frame) = frames.next().map_err(|error| error.under(items.len()))? {
        let node = match frame {
            Frame::Json(text) => {
                budget.spend(STEPS.0).and_then(|()| budget.take(text.len()))?;
                Node::Json(text.into())
            }
            Frame::Event(fields) => {
                let size = fields.data.as_ref().map_or(0, String::capacity) + sse::NODE_SIZE;
                budget.spend(STEPS.1).and_then(|()| budget.take(size))?;
                sse::to_node(fields, item.unwrap_or(Type::Scalar(Scalar::Any)))
            }
        };
        budget.push(&mut items, node)?;
    }
    Ok(items)
}

fn read_custom(
    codec: &dyn Codec,
    bytes: &[u8],
    media: MediaType<'_>,
    target: Target<'_>,
) -> Result<(), BodyError> {
    let value = decode_custom(codec, bytes, media, target.limits.depth)?;
    target.node(value)
}

pub(super) fn decode_custom(
    codec: &dyn Codec,
    bytes: &[u8],
    media: MediaType<'_>,
    depth: usize,
) -> Result<Node<'static>, BodyError> {
    let value = codec.decode(bytes, media).map_err(|cause| {
        tracing::debug!(target: "specus::request", error = cause.to_string(), "a codec refused a body");
        BodyError::invalid("is not valid in its content type")
    })?;
    if codec.has_types() { Ok(Node::Json(value.to_string().into())) } else { untyped(value, depth) }
}

fn untyped(value: Value, depth: usize) -> Result<Node<'static>, BodyError> {
    let inner = |value| {
        untyped(value, depth.checked_sub(1).ok_or_else(|| BodyError::invalid("is nested too deeply"))?)
    };
    Ok(match value {
        Value::String(text) => Node::Text(text.into()),
        Value::Array(items) => Node::List(items.into_iter().map(inner).collect::<Result<_, _>>()?),
        Value::Object(members) => {
            let members = members.into_iter().map(|(key, value)| inner(value).map(|node| (key.into(), node)));
            Node::Map(members.collect::<Result<_, _>>()?)
        }
        scalar => Node::Json(scalar.to_string().into()),
    })
}
