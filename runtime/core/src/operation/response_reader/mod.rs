//! Makes a typed value of a response.

#[cfg(feature = "dynamic")]
mod check;

use std::any::Any;

use bytes::Bytes;
use http::StatusCode;
use http::response::Parts;

use super::outputs::Variant;
use super::{Content, ContentReader, MessageOptions, Outputs, ReadResponse, Representation};
use crate::body::{Account, IncomingBody, PayloadKind};
use crate::codec::{MediaType, Syntax, best_match, is_verbatim};
use crate::fault::{BodyError, MessageError};
use crate::model::{Direction, Model};
use crate::stream::ByteStream;

/// A body that nothing declares is read up to this size, so that its connection can be used again.
const DRAINED: u64 = 64 << 10;

/// Gives the fields of the variant that a response's status has chosen.
pub struct ResponseReader {
    /// The variant and its index, unless the status is not declared.
    chosen: Option<(usize, &'static Variant)>,
    head: Parts,
    body: IncomingBody,
    /// The index of the representation that the body's media type has chosen.
    representation: usize,
    error: Option<MessageError>,
}

/// Reads a response. A body that is a stream is not waited for.
pub async fn read_response<T: ReadResponse>(
    response: http::Response<ByteStream>,
    options: &MessageOptions,
) -> Result<T, MessageError> {
    ResponseReader::receive(T::outputs(), response, options).await.read()
}

impl ResponseReader {
    /// Chooses the variant and the representation, and has the body arrive as far as its type needs.
    /// What goes wrong is kept for [`read`](Self::read).
    pub async fn receive(
        outputs: &'static Outputs,
        response: http::Response<ByteStream>,
        options: &MessageOptions,
    ) -> Self {
        let (head, stream) = response.into_parts();
        // An error's text is worth having, whether or not the document knows of it.
        let is_failure = head.status.is_client_error() || head.status.is_server_error();
        let is_wanted = is_failure || stream.length().is_some_and(|length| length <= DRAINED);
        let account = Account::new(options.limits, None);
        let mut body = IncomingBody::new(stream, &head.headers, account, &options.codecs, None)
            .read_as(Direction::Response, options.strictness);
        let chosen = outputs.variant_of(head.status);
        let representation = match chosen {
            Some((_, variant)) => choose(&variant.representations, &mut body).map_err(MessageError::from),
            None => Err(MessageError::UndeclaredStatus(head.status)),
        };
        let kind = chosen.zip(representation.as_ref().ok());
        let arrived = match kind.and_then(|((_, variant), index)| variant.representations.get(*index)) {
            Some(representation) => body.prepare(representation.kind).await,
            // The bytes go with the error. If they cannot be had, that error is still the one to tell.
            None if representation.is_err() || is_wanted => body.read().await.or(Ok(())),
            None => Ok(()),
        };
        let (representation, error) = match representation {
            Ok(index) => (index, arrived.err().map(MessageError::from)),
            Err(error) => (0, Some(error)),
        };
        Self { chosen, head, body, representation, error }
    }

    /// The typed response.
    pub fn read<T: ReadResponse>(&mut self) -> Result<T, MessageError> {
        let value = if self.error.is_none() { T::read(self) } else { None };
        value.ok_or_else(|| self.failure())
    }

    fn failure(&mut self) -> MessageError {
        let mismatch = || MessageError::Failed("the variant does not match its declaration".into());
        self.error.take().unwrap_or_else(mismatch)
    }

    /// The status and the headers.
    pub fn head(&self) -> &Parts {
        &self.head
    }

    /// The response as it came, with the body if that has been read into memory.
    pub fn into_response(self) -> http::Response<Bytes> {
        http::Response::from_parts(self.head, self.body.buffered().cloned().unwrap_or_default())
    }

    /// The body's text, if all is well so far and it is JSON.
    pub fn json(&self) -> Option<std::borrow::Cow<'_, str>> {
        let is_json = self.error.is_none() && matches!(self.body.syntax(), Ok(Syntax::Json));
        is_json.then(|| self.body.text().ok()).flatten()
    }

    /// Reads a part of the body, in the way and within the limits that hold for all of it.
    pub fn part<T: Model>(&self, json: &str) -> Result<T, MessageError> {
        Ok(self.body.decode_part(json)?)
    }

    /// The index of the variant.
    pub fn variant(&self) -> usize {
        self.chosen.map_or(usize::MAX, |(index, _)| index)
    }

    /// The status, for a variant that stands for several.
    pub fn status(&self) -> StatusCode {
        self.head.status
    }

    /// The header of that index among the variant's, which may be absent.
    pub fn header<T: Any>(&mut self, index: usize) -> Option<Option<T>> {
        let mut slot: Option<T> = None;
        self.fill_header(index, &mut slot).map_err(|error| self.error = Some(error)).ok().map(|()| slot)
    }

    fn fill_header(&self, index: usize, slot: &mut dyn Any) -> Result<(), MessageError> {
        let Some((_, header)) = self.chosen.and_then(|(_, variant)| variant.headers.get(index)) else {
            return Ok(());
        };
        let failed = |cause: &str| MessageError::Failed(cause.into());
        let style = header.style.as_ref().map_err(|cause| failed(cause))?;
        let (budget, mut faults) = (self.body.account.budget(0), Vec::new());
        let found = header.in_response(style, &self.head.headers, &budget);
        header
            .take(slot, found, self.body.reading(), &budget, &mut faults)
            .map_err(|cause| failed(&cause))?;
        self.body.account.settle(&budget)?;
        if faults.is_empty() { Ok(()) } else { Err(MessageError::Invalid(faults)) }
    }

    /// The body.
    pub fn body<T: Content>(&mut self) -> Option<T> {
        let representation = self.chosen?.1.representations.get(self.representation)?;
        let mut reader =
            ContentReader { body: &mut self.body, index: self.representation, representation, error: None };
        let value = T::__read(&mut reader);
        self.error = reader.error.map(MessageError::from);
        value
    }
}

/// Each media type of the representations, with the index of its own.
fn offered(representations: &[Representation]) -> impl Iterator<Item = (&str, usize)> {
    let indexed = representations.iter().enumerate();
    indexed.flat_map(|(index, it)| it.produced(&[]).into_iter().map(move |media| (media, index)))
}

/// The index of the representation whose media type is closest to the body's.
fn choose(representations: &[Representation], body: &mut IncomingBody) -> Result<usize, BodyError> {
    if let [only] = representations
        && body.media_type().is_some_and(|media| only.is_produced_as(media.as_str()))
    {
        return Ok(0);
    }
    let declared = || offered(representations).map(|(media, _)| media);
    let closest = body.media_type().and_then(|media| best_match(declared(), media));
    match closest.and_then(|position| offered(representations).nth(position)) {
        Some((_, index)) => Ok(index),
        None if representations.is_empty() => Ok(0),
        None => body
            .is_tolerant()
            .then(|| guess(representations, body))
            .flatten()
            .ok_or_else(|| BodyError::Unsupported("the body's content type is not a declared one".into())),
    }
}

/// Servers mislabel their bodies: `application/problem+json` for JSON, `text/html` for anything, or
/// nothing at all.
fn guess(representations: &[Representation], body: &mut IncomingBody) -> Option<usize> {
    let actual = body.syntax().ok().filter(|it| !matches!(it, Syntax::Text | Syntax::Opaque));
    let is_alike = |(media, _): &(&str, usize)| {
        let declared = MediaType::parse(media).map(Syntax::of);
        declared.zip(actual).is_some_and(|(one, other)| one.is_like(other))
    };
    if let Some((_, index)) = offered(representations).find(is_alike) {
        return Some(index);
    }
    let [only] = representations else { return None };
    let takes_any_type = match only.kind {
        PayloadKind::Model(describe) => is_verbatim(describe()) && body.media_type().is_some(),
        PayloadKind::Bytes | PayloadKind::Stream => true,
        PayloadKind::Items(_) | PayloadKind::Events(_) => false,
    };
    if actual.is_none() && !takes_any_type {
        let exact = only.produced(&[]).into_iter().find(|media| !media.contains('*'));
        body.assume_type(exact.unwrap_or(only.kind.default_media_type()));
    }
    Some(0)
}
