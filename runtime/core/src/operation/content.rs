//! The representations that a body can have.

use std::any::Any;

use http::header::{CONTENT_TYPE, VARY};
use http::{HeaderMap, HeaderValue};
use specus_common::declaration::{self, KeyFilters};

use super::types::{Scratch, Slot, Table, scratch};
use crate::body::{Body, IncomingBody, Payload, PayloadKind};
use crate::codec::{Format, negotiate};
use crate::fault::{BodyError, BoxError};
use crate::model::read_declaration;

/// The type of a body: any [`Payload`], or an enum with a variant for each of several representations.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::{ByteStream, Content};
///
/// #[derive(Content)]
/// enum Attachment {
///     #[content("application/json", max_items = 3)]
///     Links(Vec<String>),
///     #[content("image/*")]
///     Image(ByteStream),
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a body",
    note = "derive `specus::Model`, wrap a serde type in `Serde<T>`, or use `Bytes` or `ByteStream`"
)]
pub trait Content: Sized + Send + 'static {
    #[doc(hidden)]
    fn __content_type() -> ContentType;

    #[doc(hidden)]
    fn __read(reader: &mut ContentReader<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn __write(self, writer: &mut ContentWriter);
}

#[diagnostic::do_not_recommend]
impl<T: Payload> Content for T {
    fn __content_type() -> ContentType {
        ContentType::new("[]", &[T::kind])
    }

    fn __read(reader: &mut ContentReader<'_>) -> Option<Self> {
        reader.read()
    }

    fn __write(self, writer: &mut ContentWriter) {
        writer.write(0, self);
    }
}

/// The declaration of a [`Content`] type.
#[derive(Clone, Copy)]
pub struct ContentType {
    /// A list with an entry per variant. A plain payload has none: its place says it all.
    pub(super) text: &'static str,
    pub(super) kinds: Table<PayloadKind>,
}

impl ContentType {
    /// Takes what the derive wrote.
    pub const fn new(text: &'static str, kinds: &'static [fn() -> PayloadKind]) -> Self {
        Self { text, kinds: Table::Derived(kinds) }
    }

    /// The representations, where `place` is what the field or argument of this type says. If the
    /// declaration cannot be read there are none, and so no body is taken.
    pub(super) fn plan(
        self,
        place: &declaration::Representation,
        filters: &KeyFilters,
    ) -> Vec<Representation> {
        let Ok(variants) = read_declaration::<Vec<_>>(self.text) else { return Vec::new() };
        let all = variants.into_iter().chain(std::iter::repeat_with(|| place.clone()));
        let representation = |(kind, declared): (PayloadKind, declaration::Representation)| {
            let format = Format::new(declared.keywords.clone(), declared.encoding.clone())
                .under(&declared.media_types);
            let media = Media::list(&declared.media_types);
            Representation { kind, media, format: format.with_filters(filters.clone()), declared }
        };
        self.kinds.iter().zip(all).map(representation).collect()
    }
}

/// One payload type, and the media types in which it travels.
pub struct Representation {
    /// How it travels, and the type of what it holds.
    pub kind: PayloadKind,
    /// Its keywords, encoding and key filters.
    pub format: Format,
    media: Vec<Media>,
    pub(super) declared: declaration::Representation,
}

impl Representation {
    /// Its own media types, or else the controller's. Empty if neither names any.
    pub(super) fn media<'a>(&'a self, controller: &'a [Media]) -> &'a [Media] {
        if self.media.is_empty() { controller } else { &self.media }
    }

    /// The media types in which a request may send it.
    pub fn accepted<'a>(&'a self, controller: &'a [Media]) -> Vec<&'a str> {
        let default = match self.kind {
            PayloadKind::Items(_) | PayloadKind::Events(_) => self.kind.default_media_type(),
            _ => Media::JSON,
        };
        Media::texts_or(self.media(controller), default)
    }

    /// Whether a response that has exactly this content type carries it, where no controller has a say.
    pub(super) fn is_produced_as(&self, content_type: &str) -> bool {
        match self.media.as_slice() {
            [] => content_type == self.kind.default_media_type(),
            own => own.iter().any(|media| media.text == content_type),
        }
    }

    /// The media types in which a response may carry it.
    pub fn produced<'a>(&'a self, controller: &'a [Media]) -> Vec<&'a str> {
        Media::texts_or(self.media(controller), self.kind.default_media_type())
    }
}

/// A declared media type.
#[derive(Clone)]
pub struct Media {
    /// As it was declared.
    pub text: String,
    /// `None` if no header can hold the text.
    header: Option<HeaderValue>,
}

impl Media {
    /// What holds where nothing is declared.
    pub const JSON: &str = "application/json";

    /// Prepares the headers of these types.
    pub fn list(texts: &[String]) -> Vec<Self> {
        let media = |text: &String| {
            // A static value is cloned without counting references, which threads would contend for.
            let header = match text.as_str() {
                Self::JSON => Some(HeaderValue::from_static(Self::JSON)),
                other => HeaderValue::from_str(other).ok(),
            };
            Self { text: text.clone(), header }
        };
        texts.iter().map(media).collect()
    }

    /// The types of a list, or else the default.
    pub fn texts_or<'a>(list: &'a [Self], default: &'a str) -> Vec<&'a str> {
        if list.is_empty() { vec![default] } else { list.iter().map(|media| media.text.as_str()).collect() }
    }

    /// Sets the content type of a response that has none: the request's choice, or else the first.
    #[inline]
    pub fn set_default(
        offered: &[Self],
        request: Option<&HeaderMap>,
        response: &mut HeaderMap,
    ) -> Result<(), BoxError> {
        if offered.is_empty() || response.contains_key(CONTENT_TYPE) {
            return Ok(());
        }
        let mut choice = 0;
        if offered.len() > 1 {
            choice =
                request.map_or(0, |request| negotiate(offered.iter().map(|it| it.text.as_str()), request));
            response.append(VARY, HeaderValue::from_static("Accept"));
        }
        let header = offered.get(choice).and_then(|media| media.header.clone());
        response.insert(CONTENT_TYPE, header.ok_or("the declared content type is not valid in a header")?);
        Ok(())
    }
}

/// Reads the representation that a message's content type chose.
pub struct ContentReader<'a> {
    pub(super) body: &'a mut IncomingBody,
    pub(super) index: usize,
    pub(super) representation: &'static Representation,
    pub(super) error: Option<BodyError>,
}

impl ContentReader<'_> {
    /// The index of the variant.
    pub fn variant(&self) -> usize {
        self.index
    }

    /// The payload, or `None` with the error kept.
    pub fn read<T: Payload>(&mut self) -> Option<T> {
        T::read(self.body, &self.representation.format).map_err(|error| self.error = Some(error)).ok()
    }
}

/// Takes the payload out of whichever representation a value has.
pub struct ContentWriter {
    pub(super) representations: &'static [Representation],
    pub(super) written: Option<(&'static Representation, Body)>,
}

impl ContentWriter {
    pub(super) fn new(representations: &'static [Representation]) -> Self {
        Self { representations, written: None }
    }

    /// Takes the payload of the variant of that index.
    pub fn write<T: Payload>(&mut self, index: usize, payload: T) {
        if let Some(representation) = self.representations.get(index) {
            self.written = Some((representation, payload.into_body(&representation.format)));
        }
    }
}

/// What the runtime can do with a request body's type.
#[derive(Clone, Copy)]
pub struct BodyType {
    pub(super) content: ContentType,
    /// Fills the slot, and lends the value.
    pub(super) read: for<'a> fn(Slot<'a>, &mut ContentReader<'_>) -> Option<&'a dyn Any>,
    pub(super) scratch: Scratch,
    pub(super) take: fn(Slot<'_>, &mut ContentWriter),
}

impl BodyType {
    /// The table of a type.
    pub fn of<T: Content>() -> Self {
        Self {
            content: T::__content_type(),
            read: |slot, reader| Some(slot.downcast_mut::<Option<T>>()?.insert(T::__read(reader)?)),
            scratch: scratch::<T>,
            take: |slot, writer| {
                if let Some(value) = slot.downcast_mut::<Option<T>>().and_then(Option::take) {
                    value.__write(writer);
                }
            },
        }
    }
}
