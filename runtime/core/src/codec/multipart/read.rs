//! Reads the parts of a body into a model.

use std::borrow::Cow;

use base64::Engine;
use specus_common::Json;

use super::part::{Content, Part, is_list};
use crate::codec::media_type::pieces;
use crate::codec::parameter::{Escaping, Field, Raw, root};
use crate::codec::read::decode_custom;
use crate::codec::{Charset, Codecs, MediaType, Syntax, Target};
use crate::fault::BodyError;
use crate::model::{
    Budget, Direction, File, Kinds, Node, Reading, Rules, Slot, Strictness, Type, decode_node_within,
};

pub(crate) fn read(parts: &[Part], codecs: &Codecs, target: Target<'_>) -> Result<(), BodyError> {
    let (body, depth) = ((target.describe)(), target.limits.depth);
    let (mut fields, mut faults) = (Vec::new(), Vec::new());
    for (position, part) in parts.iter().enumerate().filter(|(_, part)| !is_unchosen(part)) {
        let key =
            if is_list(body) { position.to_string().into() } else { Cow::from(part.key(position, body)) };
        let encodings = target.format.encoding.as_ref();
        let encoding =
            encodings.and_then(|all| all.get(&key).or_else(|| all.get(root(&key)))).unwrap_or(&Json::Null);
        let read = value(part, part.value_type(position, body, target.budget), codecs, depth);
        let encoding = if target.reading.strictness == Strictness::Strict { encoding } else { &Json::Null };
        match read.and_then(|value| check(part, &value, encoding, target.budget).map(|()| value)) {
            Ok(value) => fields.push(Field { key, value }),
            Err(error) => match error.under(&key) {
                BodyError::Invalid(found) => faults.extend(found),
                other => return Err(other),
            },
        }
    }
    if !faults.is_empty() {
        return Err(BodyError::Invalid(faults));
    }
    let node = if is_list(body) {
        let items = fields.into_iter().map(|field| field.value.into_node(Escaping::None));
        Node::List(items.collect::<Result<_, _>>().map_err(BodyError::invalid)?)
    } else {
        target.format.form(target.describe).gather(
            fields.into_iter(),
            Escaping::None,
            depth,
            target.budget,
        )?
    };
    target.form(node)
}

/// Whether it is what a browser sends for a file input in which nothing was chosen.
fn is_unchosen(part: &Part) -> bool {
    part.file_name.as_deref() == Some("")
        && matches!(&part.content, Content::Memory(bytes) if bytes.is_empty())
}

fn value<'a>(part: &'a Part, ty: Option<Type>, codecs: &Codecs, depth: usize) -> Result<Raw<'a>, BodyError> {
    let bytes = match &part.content {
        Content::Memory(bytes) => bytes,
        Content::Spooled(file) => return Ok(Raw::Read(Node::File(part.describe(file.clone())))),
        Content::Dropped => return Ok(Raw::Read(Node::Null)),
    };
    let (media, kinds) = (part.media_type(), ty.map_or(Kinds::ALL, Type::typed_kinds));
    let text = Charset::of(media).and_then(|charset| charset.decode(bytes));
    let is_bare_text = part.file_name.is_none() && media.is_none() && text.is_ok();
    // Bare text may be meant for another member of a union. A file can be made of it all the same.
    if ty.is_some_and(|ty| ty.is_file() && (!is_bare_text || ty.is_only_file())) {
        return Ok(Raw::Read(Node::File(part.describe(File::new(bytes.clone())))));
    }
    let is_structured = kinds.has(Kinds::OBJECT | Kinds::ARRAY);
    Ok(match (media.map(|media| (codecs.syntax(media), media)), text) {
        (Some((Syntax::Custom(codec), media)), _) if is_structured && ty.is_some() => {
            Raw::Read(decode_custom(codec, bytes, media, depth)?)
        }
        // Many clients label a string as JSON and send it without quotes.
        (Some((Syntax::Json, _)), Ok(text))
            if is_structured || !kinds.has(Kinds::STRING) || part.file_name.is_none() && is_quoted(&text) =>
        {
            Raw::Read(Node::Json(text))
        }
        (_, Ok(Cow::Borrowed(text))) => Raw::Text(text),
        (_, Ok(text)) => Raw::Read(Node::Text(text)),
        // An untyped value has no room for bytes.
        (_, Err(_)) if kinds == Kinds::ALL => {
            Raw::Read(Node::Text(base64::engine::general_purpose::STANDARD.encode(bytes).into()))
        }
        (_, Err(error)) => return Err(error),
    })
}

fn is_quoted(text: &str) -> bool {
    text.starts_with('"') && specus_common::json::Reader::is_json(text)
}

/// Checks a file's content type, and any part's headers, against its Encoding Object.
fn check(part: &Part, value: &Raw<'_>, encoding: &Json, budget: &Budget<'_>) -> Result<(), BodyError> {
    if let (Raw::Read(Node::File(_)), Some(declared)) = (value, encoding.text("contentType")) {
        let own = part.media_type().or(MediaType::parse("text/plain"));
        let allows =
            |it: MediaType<'_>| it.is("application/octet-stream") || own.is_some_and(|own| it.covers(own));
        let mut allowed = pieces(declared, b',').filter_map(MediaType::parse).peekable();
        if allowed.peek().is_some() && !allowed.any(allows) {
            return Err(BodyError::invalid(format!("must have the content type {declared}")));
        }
    }
    let headers =
        encoding.members_of("headers").filter(|(name, _)| !name.eq_ignore_ascii_case("content-type"));
    for (name, header) in headers {
        let fault = match part.headers.get(name) {
            Some(value) => header_fault(&String::from_utf8_lossy(value.as_bytes()), header, budget),
            None => header.flag("required").then_some("is required".into()),
        };
        if let Some(fault) = fault {
            return Err(BodyError::invalid(format!("has a header {name} that {fault}")));
        }
    }
    Ok(())
}

/// No model stands for a part's header, so its schema's own keywords are what is checked.
fn header_fault(text: &str, header: &Json, budget: &Budget<'_>) -> Option<Cow<'static, str>> {
    let schema = header.get("schema")?;
    let slot: &mut dyn Slot = match schema.text("type")? {
        "integer" => &mut None::<i128>,
        "number" => &mut None::<f64>,
        "boolean" => &mut None::<bool>,
        "string" => &mut None::<String>,
        _ => return None,
    };
    // The rules are made anew for each part, and that compiles their pattern.
    budget.count(if schema.get("pattern").is_some() { 20_000 } else { 200 });
    let (node, reading) = (Node::Text(text.into()), Reading::new(Direction::Request));
    let read = decode_node_within(&node, slot, &Rules::new(schema), reading, budget);
    Some(read.err()?.into_iter().next()?.detail)
}
