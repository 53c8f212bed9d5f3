//! Makes a typed value of a response.

use std::any::Any;

use http::{HeaderMap, StatusCode};

use super::outputs::Variant;
use super::{Content, ContentReader, MessageOptions, ReadResponse, Representation};
use crate::body::{Account, IncomingBody};
use crate::codec::best_match;
use crate::fault::{BodyError, MessageError};
use crate::model::Direction;
use crate::stream::ByteStream;

/// Gives the fields of the variant that a response's status has chosen.
pub struct ResponseReader {
    index: usize,
    variant: &'static Variant,
    status: StatusCode,
    headers: HeaderMap,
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
    let mut reader = ResponseReader::receive(T::outputs().variants(), response, options).await?;
    let value = T::read(&mut reader);
    value.ok_or_else(|| {
        reader
            .error
            .unwrap_or_else(|| MessageError::Failed("the variant does not match its declaration".into()))
    })
}

impl ResponseReader {
    /// Chooses the variant and the representation, and has the body arrive as far as its type needs.
    async fn receive(
        variants: &'static [Variant],
        response: http::Response<ByteStream>,
        options: &MessageOptions,
    ) -> Result<Self, MessageError> {
        let (http::response::Parts { status, headers, .. }, stream) = response.into_parts();
        let covering = variants.iter().enumerate().filter(|(_, variant)| variant.covers(status).is_some());
        let (index, variant) =
            covering.max_by_key(|(_, it)| it.covers(status)).ok_or(MessageError::UndeclaredStatus(status))?;
        let account = Account::new(options.limits, None);
        let mut body = IncomingBody::new(stream, &headers, account, &options.codecs, None)
            .read_as(Direction::Response, options.strictness);
        let representation = choose(&variant.representations, &body)?;
        if let Some(chosen) = variant.representations.get(representation) {
            body.prepare(chosen.kind).await?;
        }
        Ok(Self { index, variant, status, headers, body, representation, error: None })
    }

    /// The index of the variant.
    pub fn variant(&self) -> usize {
        self.index
    }

    /// The status, for a variant that stands for several.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The header of that index among the variant's, which may be absent.
    pub fn header<T: Any>(&mut self, index: usize) -> Option<Option<T>> {
        let mut slot: Option<T> = None;
        self.fill_header(index, &mut slot).map_err(|error| self.error = Some(error)).ok().map(|()| slot)
    }

    fn fill_header(&self, index: usize, slot: &mut dyn Any) -> Result<(), MessageError> {
        let Some((_, header)) = self.variant.headers.get(index) else { return Ok(()) };
        let failed = |cause: &str| MessageError::Failed(cause.into());
        let style = header.style.as_ref().map_err(|cause| failed(cause))?;
        let (budget, mut faults) = (self.body.account.budget(0), Vec::new());
        let found = header.in_response(style, &self.headers, &budget);
        header
            .take(slot, found, self.body.reading(), &budget, &mut faults)
            .map_err(|cause| failed(&cause))?;
        self.body.account.settle(&budget)?;
        if faults.is_empty() { Ok(()) } else { Err(MessageError::Invalid(faults)) }
    }

    /// The body.
    pub fn body<T: Content>(&mut self) -> Option<T> {
        let format = &self.variant.representations.get(self.representation)?.format;
        let mut reader =
            ContentReader { body: &mut self.body, index: self.representation, format, error: None };
        let value = T::__read(&mut reader);
        self.error = reader.error.map(MessageError::from);
        value
    }
}

/// The index of the representation whose media type is closest to the body's.
fn choose(representations: &[Representation], body: &IncomingBody) -> Result<usize, BodyError> {
    let indexed = representations.iter().enumerate();
    let offered: Vec<(&str, usize)> = indexed
        .flat_map(|(index, it)| it.produced(&[]).into_iter().map(move |media| (media, index)))
        .collect();
    let closest = body.media_type().and_then(|media| best_match(offered.iter().map(|(it, _)| *it), media));
    match closest.and_then(|position| offered.get(position)) {
        Some((_, index)) => Ok(*index),
        // With one representation there is no choice, so a tolerant reader tries the type that has come.
        None if representations.is_empty() || representations.len() == 1 && body.is_tolerant() => Ok(0),
        None => Err(BodyError::Unsupported("the body's content type is not a declared one".into())),
    }
}
