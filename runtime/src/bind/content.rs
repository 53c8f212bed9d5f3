//! The forms that a body can take.

use std::any::Any;

use http::HeaderValue;
use specus_common::Json;

use super::types::{Scratch, Slot, scratch};
use super::{facts, keywords, strings};
use crate::body::{Format, KeyFilters, PayloadKind};
use crate::{Body, BodyError, Payload, RequestBody};

/// The type of a body: any [`Payload`], or an enum with a variant for each of several forms.
///
/// ```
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
    fn __forms() -> Forms;

    #[doc(hidden)]
    fn __read(reader: &mut FormReader<'_>) -> Option<Self>;

    #[doc(hidden)]
    fn __write(self, writer: &mut FormWriter);
}

#[diagnostic::do_not_recommend]
impl<T: Payload> Content for T {
    fn __forms() -> Forms {
        Forms::new("[]", &[T::kind])
    }

    fn __read(reader: &mut FormReader<'_>) -> Option<Self> {
        reader.read()
    }

    fn __write(self, writer: &mut FormWriter) {
        writer.write(0, self);
    }
}

/// The declaration of a [`Content`] type.
#[derive(Clone, Copy)]
pub struct Forms {
    /// A list with an entry per variant. A plain payload has none: its place says it all.
    facts: &'static str,
    kinds: &'static [fn() -> PayloadKind],
}

impl Forms {
    /// Takes what the derive wrote.
    pub const fn new(facts: &'static str, kinds: &'static [fn() -> PayloadKind]) -> Self {
        Self { facts, kinds }
    }

    /// The forms, where the facts of `place` declare the body.
    pub(crate) fn plan(self, place: &Json) -> Vec<Form> {
        let variants = facts(self.facts);
        let variants = variants.as_array().unwrap_or_default();
        let filters = || KeyFilters {
            accept: place.get("accept").map(|_| strings(place, "accept")),
            ignore: strings(place, "ignore"),
            reject: strings(place, "reject"),
            require: strings(place, "require"),
        };
        let form = |(index, kind): (usize, &fn() -> PayloadKind)| {
            let own = variants.get(index).unwrap_or(place);
            Form {
                kind: kind(),
                media: Media::list(own, "content"),
                format: Format::new(keywords(own), own.get("encoding").cloned()).with_filters(filters()),
            }
        };
        self.kinds.iter().enumerate().map(form).collect()
    }
}

/// One payload type, and the media types in which it travels.
pub(crate) struct Form {
    pub(crate) kind: PayloadKind,
    media: Vec<Media>,
    pub(crate) format: Format,
}

impl Form {
    /// The form's own media types, or else the controller's. Empty if neither names any.
    pub(crate) fn media<'a>(&'a self, controller: &'a [Media]) -> &'a [Media] {
        if self.media.is_empty() { controller } else { &self.media }
    }

    /// The media types in which a request may send this form.
    pub(crate) fn accepted<'a>(&'a self, controller: &'a [Media]) -> Vec<&'a str> {
        let default = match self.kind {
            PayloadKind::Items(_) | PayloadKind::Events(_) => self.kind.default_media_type(),
            _ => Media::JSON,
        };
        Media::texts_or(self.media(controller), default)
    }

    /// The media types in which a response may carry this form.
    pub(crate) fn produced<'a>(&'a self, controller: &'a [Media]) -> Vec<&'a str> {
        Media::texts_or(self.media(controller), self.kind.default_media_type())
    }
}

/// A declared media type.
#[derive(Clone)]
pub(crate) struct Media {
    pub(crate) text: String,
    /// `None` if no header can hold the text.
    pub(crate) header: Option<HeaderValue>,
}

impl Media {
    pub(crate) const JSON: &str = "application/json";

    pub(crate) fn list(facts: &Json, key: &str) -> Vec<Self> {
        let media = |text: String| {
            // A static value is cloned without counting references, which threads would contend for.
            let header = match text.as_str() {
                Self::JSON => Some(HeaderValue::from_static(Self::JSON)),
                other => HeaderValue::from_str(other).ok(),
            };
            Self { text, header }
        };
        strings(facts, key).into_iter().map(media).collect()
    }

    pub(crate) fn texts_or<'a>(list: &'a [Self], default: &'a str) -> Vec<&'a str> {
        if list.is_empty() { vec![default] } else { list.iter().map(|media| media.text.as_str()).collect() }
    }
}

/// Reads the form that a request's content type chose.
pub struct FormReader<'a> {
    pub(super) body: &'a mut RequestBody,
    pub(super) form: usize,
    pub(super) format: &'static Format,
    pub(super) error: Option<BodyError>,
}

impl FormReader<'_> {
    /// The index of the variant.
    pub fn form(&self) -> usize {
        self.form
    }

    /// The payload, or `None` with the error kept.
    pub fn read<T: Payload>(&mut self) -> Option<T> {
        T::read(self.body, self.format).map_err(|error| self.error = Some(error)).ok()
    }
}

/// Takes the payload out of whichever form a value has.
pub struct FormWriter {
    forms: &'static [Form],
    pub(super) written: Option<(&'static Form, Body)>,
}

impl FormWriter {
    pub(super) fn new(forms: &'static [Form]) -> Self {
        Self { forms, written: None }
    }

    /// Takes the payload of the variant of that index.
    pub fn write<T: Payload>(&mut self, form: usize, payload: T) {
        if let Some(form) = self.forms.get(form) {
            self.written = Some((form, payload.into_body(&form.format)));
        }
    }
}

/// What the runtime can do with a request body's type.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "mock"), expect(dead_code, reason = "only the mock writes values back"))]
pub struct BodyType {
    pub(super) forms: Forms,
    /// Fills the slot, and lends the value.
    pub(super) read: for<'a> fn(Slot<'a>, &mut FormReader<'_>) -> Option<&'a dyn Any>,
    pub(super) scratch: Scratch,
    pub(super) take: fn(Slot<'_>, &mut FormWriter),
}

impl BodyType {
    /// The table of a type.
    pub fn of<T: Content>() -> Self {
        Self {
            forms: T::__forms(),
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
