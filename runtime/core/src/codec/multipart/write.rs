//! Writes an object or a list as parts. Files are streamed.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::task::{Poll, ready};

use http::HeaderValue;
use specus_common::Json;

use crate::codec::write::{items, plain_text, with_files_as_text};
use crate::codec::{Codecs, MediaType, Syntax, Tree};
use crate::fault::BodyError;
use crate::model::{Direction, File, Kinds, file_at};
use crate::stream::ByteStream;

struct Writer<'a> {
    tree: Tree<'a>,
    direction: Direction,
    codecs: &'a Codecs,
    boundary: String,
    /// What comes before `text`.
    pieces: VecDeque<ByteStream>,
    text: Vec<u8>,
}

pub(in crate::codec) fn write(
    tree: Tree<'_>,
    direction: Direction,
    header: &mut HeaderValue,
    codecs: &Codecs,
) -> Result<ByteStream, BodyError> {
    let boundary = boundary(header)?;
    let mut writer = Writer { tree, direction, codecs, boundary, pieces: VecDeque::new(), text: Vec::new() };
    match tree.value {
        Json::Object(members) => members.iter().try_for_each(|(name, value)| writer.property(name, value))?,
        other => items(other).iter().try_for_each(|item| writer.value(None, item))?,
    }
    let Writer { mut pieces, mut text, boundary, .. } = writer;
    text.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());
    if pieces.is_empty() {
        return Ok(text.into());
    }
    pieces.push_back(text.into());
    let length = pieces.iter().filter_map(ByteStream::length).sum();
    let stream = ByteStream::from_poll(move |context| {
        while let Some(piece) = pieces.front_mut() {
            match ready!(piece.poll_chunk(context)) {
                None => drop(pieces.pop_front()),
                chunk => return Poll::Ready(chunk),
            }
        }
        Poll::Ready(None)
    });
    Ok(stream.with_length(length))
}

/// Gives the header a boundary that no content can foresee, in the place of any that it has.
fn boundary(header: &mut HeaderValue) -> Result<String, BodyError> {
    let random = RandomState::new();
    let boundary = format!("{:016x}{:016x}", random.hash_one(0), random.hash_one(1));
    let given = String::from_utf8_lossy(header.as_bytes());
    let is_boundary =
        |piece: &&str| piece.get(..9).is_some_and(|name| name.eq_ignore_ascii_case("boundary="));
    let kept: Vec<_> = crate::codec::media_type::pieces(&given, b';').filter(|it| !is_boundary(it)).collect();
    *header = format!("{}; boundary={boundary}", kept.join("; ")).try_into().map_err(BodyError::failed)?;
    Ok(boundary)
}

impl<'a> Writer<'a> {
    fn property(&mut self, name: &str, value: &Json) -> Result<(), BodyError> {
        let property = self.tree.format.form(self.tree.describe).property(name);
        let has_files = items(value).iter().any(|item| file_at(item, self.tree.files).is_some());
        if let Json::Array(list) = value
            && let [Json::String(only)] = list.as_slice()
            && property.is_whole_list(only)
        {
            // As a part of its own, this item would be taken for the list.
            self.head(Some(name), Some(MediaType::JSON.as_str()), None)?;
            self.content(value.to_string().into());
            return Ok(());
        }
        // Servers that declare a list to be JSON, as Spring's and TypeSpec's do, read it from one part. Where an
        // item may be a list itself, that part would be taken for an item.
        let item = || (self.tree.describe)().property(name)?.item();
        if self.direction == Direction::Request
            && value.as_array().is_some()
            && item().is_some_and(|item| !item.typed_kinds().has(Kinds::ARRAY))
            && !(has_files || property.is_styled())
            && self.declared_type(name).is_some_and(|media| matches!(Syntax::of(media), Syntax::Json))
        {
            return self.value(Some(name), value);
        }
        if has_files || !property.is_styled() {
            return items(value)
                .iter()
                .filter(|it| !it.is_null())
                .try_for_each(|item| self.value(Some(name), item));
        }
        for (key, pieces) in property.to_fields(name, &*with_files_as_text(value, self.tree.files)?)? {
            self.head(Some(&key), None, None)?;
            self.content(pieces.join(&property.separator().to_string()).into());
        }
        Ok(())
    }

    /// The first media type of a property's Encoding Object, unless that is a range.
    fn declared_type(&self, name: &str) -> Option<MediaType<'a>> {
        let stated = self.tree.format.encoding.as_ref()?.get(name)?.text("contentType")?;
        MediaType::parse(stated.split(',').next()?).filter(|media| !media.is_range())
    }

    fn value(&mut self, name: Option<&str>, value: &Json) -> Result<(), BodyError> {
        let declared = name.and_then(|name| self.declared_type(name));
        if let Some(file) = file_at(value, self.tree.files) {
            let content_type = file.content_type().or(declared.map(MediaType::as_str));
            self.head(name, Some(content_type.unwrap_or("application/octet-stream")), Some(file))?;
            self.content(file.stream());
            return Ok(());
        }
        let value = with_files_as_text(value, self.tree.files)?;
        let is_structured = matches!(*value, Json::Array(_) | Json::Object(_));
        let (content_type, content) = match (declared.map(|media| (self.codecs.syntax(media), media)), name) {
            (Some((Syntax::Custom(codec), media)), _) if is_structured => {
                let value = serde_json::to_value(&*value).map_err(BodyError::failed)?;
                (declared, codec.encode(&value, media).map_err(BodyError::failed)?)
            }
            (Some((Syntax::Json | Syntax::Xml, _)), Some(name)) => {
                let property = self.tree.format.form(self.tree.describe).property(name);
                (declared, property.to_text(&value)?.into_owned().into_bytes())
            }
            _ if is_structured => (Some(MediaType::JSON), value.to_string().into_bytes()),
            _ => (declared, plain_text(&value).into_owned().into_bytes()),
        };
        self.head(name, content_type.map(MediaType::as_str), None)?;
        self.content(content.into());
        Ok(())
    }

    fn head(
        &mut self,
        name: Option<&str>,
        content_type: Option<&str>,
        file: Option<&File>,
    ) -> Result<(), BodyError> {
        let quoted = |key: &str, text: &str| {
            let text =
                text.replace('\\', "\\\\").replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A");
            format!("; {key}=\"{text}\"")
        };
        // Without a file name, most readers take a file for a field.
        let file_name = file.and_then(|file| file.name().or(name)).map(|it| quoted("filename", it));
        let disposition = match name {
            Some(name) => Some(format!("form-data{}{}", quoted("name", name), file_name.unwrap_or_default())),
            None => file_name.map(|file_name| format!("attachment{file_name}")),
        };
        self.text.extend_from_slice(format!("--{}\r\n", self.boundary).as_bytes());
        for (name, text) in [("Content-Disposition", disposition.as_deref()), ("Content-Type", content_type)]
        {
            if let Some(text) = text {
                let invalid = |_| BodyError::failed(format!("a part's {name} holds a control character"));
                self.header(name, &HeaderValue::from_bytes(text.as_bytes()).map_err(invalid)?);
            }
        }
        for (name, value) in file.into_iter().flat_map(File::headers) {
            if !matches!(name.as_str(), "content-disposition" | "content-type") {
                self.header(name.as_str(), value);
            }
        }
        self.text.extend_from_slice(b"\r\n");
        Ok(())
    }

    fn header(&mut self, name: &str, value: &HeaderValue) {
        self.text.extend_from_slice(&[name.as_bytes(), b": ", value.as_bytes(), b"\r\n"].concat());
    }

    fn content(&mut self, content: ByteStream) {
        match content.as_bytes() {
            Some(bytes) => self.text.extend_from_slice(bytes),
            None => self.pieces.extend([std::mem::take(&mut self.text).into(), content]),
        }
        self.text.extend_from_slice(b"\r\n");
    }
}
