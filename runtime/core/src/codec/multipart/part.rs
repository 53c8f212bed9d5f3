//! One part: what its head says, and where its content is.

use bytes::Bytes;
use http::HeaderMap;
use http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use percent_encoding::percent_decode_str;

use crate::codec::media_type::parameters;
use crate::codec::parameter::{nest, root};
use crate::codec::{Charset, MediaType};
use crate::model::{Budget, File, Kinds, Type};

pub(crate) struct Part {
    pub(crate) name: Option<String>,
    /// As it was sent. Empty where a browser sends a file input in which nothing was chosen.
    pub(crate) file_name: Option<String>,
    pub(crate) headers: HeaderMap,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    Memory(Bytes),
    #[cfg_attr(not(feature = "uploads-on-disk"), expect(dead_code, reason = "only then are parts spooled"))]
    Spooled(File),
    /// The body's type has no place for it.
    Dropped,
}

impl Part {
    pub(crate) fn new(headers: HeaderMap) -> Self {
        let disposition =
            headers.get(CONTENT_DISPOSITION).map(|value| String::from_utf8_lossy(value.as_bytes()));
        let disposition = disposition.unwrap_or_default();
        let find = |name: &str| parameters(&disposition).find(|(own, _)| own.eq_ignore_ascii_case(name));
        // These three are all that a browser escapes.
        let unescape = |text: &str| text.replace("%22", "\"").replace("%0D", "\r").replace("%0A", "\n");
        let plain = |name| find(name).map(|(_, value)| unescape(&value));
        let file_name =
            find("filename*").and_then(|(_, value)| extended(&value)).or_else(|| plain("filename"));
        let name = plain("name");
        drop(disposition);
        Self { name, file_name, headers, content: Content::Dropped }
    }

    /// The property that it is for. Without a name, as in `multipart/related`, its position tells.
    pub(crate) fn key(&self, position: usize, body: Type) -> &str {
        self.name
            .as_deref()
            .unwrap_or_else(|| body.property_names().get(position).copied().unwrap_or_default())
    }

    /// The type of its value, as far as the body's type tells.
    pub(crate) fn value_type(&self, position: usize, body: Type, budget: &Budget<'_>) -> Option<Type> {
        if is_list(body) {
            return body.item_at(position);
        }
        let key = self.key(position, body);
        let property = |owner: Type, name: &str| owner.property_within(name, budget);
        let declared = |owner: Type| property(owner, key).filter(|_| owner.property_names().contains(&key));
        let nested = || {
            let mut steps = nest::steps(key.get(root(key).len()..)?);
            steps.try_fold(property(body, root(key))?, |ty, step| property(ty, step).or_else(|| ty.item()))
        };
        // The properties of an exploded object are parts of their own.
        let spread =
            || body.property_names().into_iter().filter_map(|name| body.property(name)).find_map(declared);
        let ty = declared(body).or_else(nested).or_else(|| spread().filter(|ty| ty.is_file()))?;
        // Each item of a list is a part of its own.
        Some(ty.item().filter(|item| item.is_file() || !ty.is_file()).unwrap_or(ty))
    }

    /// The bytes of its content that are in memory.
    #[cfg(feature = "uploads-on-disk")]
    pub(crate) fn size(&self) -> usize {
        if let Content::Memory(bytes) = &self.content { bytes.len() } else { 0 }
    }

    pub(crate) fn media_type(&self) -> Option<MediaType<'_>> {
        MediaType::from_header(self.headers.get(CONTENT_TYPE)?)
    }

    /// Its content as a file, with what its head says of that.
    pub(crate) fn describe(&self, mut file: File) -> File {
        let name = self.file_name.as_deref().and_then(|path| path.rsplit(['/', '\\']).next());
        let name = name.map(|name| name.replace(char::is_control, ""));
        if let Some(name) = name.filter(|name| !matches!(name.as_str(), "" | "." | "..")) {
            file = file.with_name(name);
        }
        if let Some(media) = self.media_type() {
            file = file.with_content_type(media.as_str());
        }
        file.with_headers(self.headers.clone())
    }
}

/// Whether the parts are the items of a list, and not the properties of an object.
pub(crate) fn is_list(body: Type) -> bool {
    let kinds = body.typed_kinds();
    kinds.has(Kinds::ARRAY) && !kinds.has(Kinds::OBJECT)
}

/// RFC 8187's `UTF-8''na%C3%AFve.txt`.
fn extended(value: &str) -> Option<String> {
    let (charset, rest) = value.split_once('\'')?;
    let bytes: Vec<u8> = percent_decode_str(rest.split_once('\'')?.1).collect();
    Some(Charset::named(charset).ok()?.decode(&bytes).ok()?.into_owned())
}
