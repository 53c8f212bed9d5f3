//! A body as JSON, as the mock server echoes it.

use specus_common::Json;

use super::outgoing::Content;
use super::{Body, PayloadKind};
use crate::fault::BodyError;
use crate::model::{Direction, Encode, File, Placed, encode_tree, file_at};
use crate::stream::ByteStream;

/// The most bytes of binary content that are written back.
const LONGEST: usize = 64 * 1024;
/// The most bytes of a stream's items that are written back. The rest is still read and checked.
const MOST_ITEMS: usize = 1024 * 1024;

impl Body {
    /// Reads it to its end, in bounded memory. Bytes become a string if they are short text, and
    /// otherwise `{"bytes": 1024}`. A stream becomes an array, which ends in `{"omitted": 7}` if it is long.
    #[doc(hidden)]
    pub async fn echo(self) -> Result<Json, BodyError> {
        let mut stream = match self.0 {
            Content::Empty => return Ok(Json::Null),
            Content::Raw(stream) => return bytes(stream).await,
            Content::Model(model, format) => return tree(&Placed(&*model, &format.rules)).await,
            Content::Items(stream) => stream,
        };
        let (mut items, mut size, mut omitted) = (Vec::new(), 0, 0_i64);
        while let Some(event) = stream.items.next().await.transpose()? {
            if size > MOST_ITEMS {
                omitted += 1;
                continue;
            }
            let mut item = tree(&Placed(&*event.data, &stream.format.rules)).await?;
            if let PayloadKind::Events(_) = stream.kind {
                let retry = event.retry.and_then(|retry| i64::try_from(retry.as_millis()).ok());
                let fields = [
                    ("event", event.name.map(Json::from)),
                    ("id", event.id.map(Json::from)),
                    ("retry", retry.map(Json::from)),
                    ("data", Some(item)),
                ];
                item = Json::object(fields.into_iter().filter_map(|(name, value)| Some((name, value?))));
            }
            size += item.to_string().len();
            items.push(item);
        }
        items.extend((omitted > 0).then(|| Json::object([("omitted", omitted.into())])));
        Ok(items.into())
    }
}

async fn bytes(mut stream: ByteStream) -> Result<Json, BodyError> {
    let (mut start, mut count) = (Vec::new(), 0);
    while let Some(chunk) = stream.next().await.transpose()? {
        count += chunk.len();
        if count <= LONGEST {
            start.extend_from_slice(&chunk);
        }
    }
    let text = String::from_utf8(start).ok().filter(|_| count <= LONGEST);
    Ok(text.map_or_else(|| Json::object([("bytes", (count as i64).into())]), Json::from))
}

async fn tree(model: &dyn Encode) -> Result<Json, BodyError> {
    let (mut tree, files): (Json, Vec<File>) = encode_tree(model, Direction::Any)?;
    let mut pending = if files.is_empty() { Vec::new() } else { vec![&mut tree] };
    while let Some(value) = pending.pop() {
        if let Some(file) = file_at(value, &files) {
            *value = bytes(file.stream()).await?;
        } else if let Json::Array(items) = value {
            pending.extend(items);
        } else if let Json::Object(members) = value {
            pending.extend(members.iter_mut().map(|(_, member)| member));
        }
    }
    Ok(tree)
}
