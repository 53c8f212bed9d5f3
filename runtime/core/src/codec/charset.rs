//! Text in its charset.

use std::borrow::Cow;

use super::MediaType;
use crate::fault::BodyError;

/// The charsets that need no table are always there. The rest come with the feature `charsets`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Charset {
    Utf8,
    /// The code points up to this one, a byte each: ASCII or Latin-1.
    Bytes(u8),
    /// UTF-16. Without a stated order, a byte-order mark gives it, or else it is big-endian.
    Utf16 {
        little_endian: Option<bool>,
    },
    #[cfg(feature = "charsets")]
    Other(&'static encoding_rs::Encoding),
}

impl Charset {
    /// The one that a media type names, or else UTF-8.
    #[inline]
    pub(crate) fn of(media: Option<MediaType<'_>>) -> Result<Self, BodyError> {
        let label = media.filter(|media| media.as_str().len() > media.essence().len());
        label.and_then(|media| media.parameter("charset")).map_or(Ok(Self::Utf8), |label| Self::named(&label))
    }

    pub(super) fn named(label: &str) -> Result<Self, BodyError> {
        let is = |names: &[&str]| names.iter().any(|name| label.eq_ignore_ascii_case(name));
        let known = match () {
            () if is(&["utf-8", "utf8"]) => Some(Self::Utf8),
            () if is(&["us-ascii", "ascii"]) => Some(Self::Bytes(0x7f)),
            () if is(&["iso-8859-1", "iso8859-1", "iso_8859-1", "latin1"]) => Some(Self::Bytes(0xff)),
            () if is(&["utf-16"]) => Some(Self::Utf16 { little_endian: None }),
            () if is(&["utf-16le", "utf-16be"]) => {
                Some(Self::Utf16 { little_endian: Some(is(&["utf-16le"])) })
            }
            #[cfg(feature = "charsets")]
            () => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Other),
            #[cfg(not(feature = "charsets"))]
            () => None,
        };
        known.ok_or(BodyError::Unsupported("the body's charset is not supported".into()))
    }

    pub(crate) fn is_utf8(self) -> bool {
        matches!(self, Self::Utf8 | Self::Bytes(0x7f))
    }

    /// The text, less a byte-order mark.
    #[inline]
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, BodyError> {
        let text = match self {
            Self::Utf8 => {
                str::from_utf8(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)).ok().map(Cow::from)
            }
            Self::Bytes(last) => {
                bytes.iter().map(|byte| (*byte <= last).then_some(char::from(*byte))).collect()
            }
            Self::Utf16 { little_endian } => utf16(bytes, little_endian).map(Cow::from),
            #[cfg(feature = "charsets")]
            Self::Other(encoding) => encoding.decode_without_bom_handling_and_without_replacement(bytes),
        };
        text.ok_or_else(|| match self {
            Self::Utf8 => BodyError::invalid("is not valid UTF-8"),
            _ => BodyError::invalid("is not valid in its charset"),
        })
    }

    pub(super) fn encode(self, text: String) -> Result<Vec<u8>, BodyError> {
        let bytes = match self {
            Self::Utf8 => Some(text.into_bytes()),
            Self::Bytes(last) => {
                text.chars().map(|it| u8::try_from(it).ok().filter(|byte| *byte <= last)).collect()
            }
            Self::Utf16 { little_endian } => {
                let units = little_endian.is_none().then_some(0xfeff).into_iter().chain(text.encode_utf16());
                let order = if little_endian == Some(true) { u16::to_le_bytes } else { u16::to_be_bytes };
                Some(units.flat_map(order).collect())
            }
            #[cfg(feature = "charsets")]
            Self::Other(encoding) => {
                let (bytes, used, lossy) = encoding.encode(&text);
                (used == encoding && !lossy).then(|| bytes.into_owned())
            }
        };
        bytes.ok_or_else(|| BodyError::failed("its text has a character that its charset lacks"))
    }
}

fn utf16(bytes: &[u8], little_endian: Option<bool>) -> Option<String> {
    let is_little = little_endian.unwrap_or(bytes.starts_with(b"\xff\xfe"));
    let order = if is_little { u16::from_le_bytes } else { u16::from_be_bytes };
    let (pairs, []) = bytes.as_chunks() else { return None };
    let mut units = pairs.iter().copied().map(order).peekable();
    units.next_if_eq(&0xfeff);
    char::decode_utf16(units).collect::<Result<_, _>>().ok()
}
