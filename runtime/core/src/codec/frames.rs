//! Cuts a stream of bytes into its items: lines, records, the items of an array, or events.

use bytes::{Buf, BytesMut};

use super::{Charset, Syntax, sse};
use crate::fault::BodyError;

const LARGE: usize = 64 << 10;

/// One item.
pub(crate) enum Frame {
    Json(String),
    Event(sse::Fields),
}

impl Frame {
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Json(text) => text.len(),
            Self::Event(fields) => fields.data.as_ref().map_or(0, String::len),
        }
    }
}

enum Kind {
    Lines,
    Records,
    Array(Stage),
    Events(sse::Reader),
}

/// How far a JSON array has come.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Before,
    First,
    Further,
    After,
}

impl Stage {
    /// Moves past a piece and the mark that ends it, and says whether that piece is an item.
    fn pass(&mut self, piece: &str, mark: Option<u8>) -> Result<bool, BodyError> {
        let is_item = !piece.trim_ascii().is_empty();
        *self = match (*self, mark, is_item) {
            (Self::Before, Some(b'['), false) => Self::First,
            (Self::Before, ..) => return Err(BodyError::invalid("is not in a JSON array")),
            (Self::First | Self::Further, Some(b','), true) => Self::Further,
            (Self::First, Some(b']'), _) | (Self::Further, Some(b']'), true) | (Self::After, None, false) => {
                Self::After
            }
            _ => return Err(BodyError::invalid("is not valid JSON")),
        };
        Ok(is_item)
    }
}

/// Takes chunks and gives items. It holds one item at most, beside the last chunk.
pub(crate) struct Frames {
    kind: Kind,
    buffer: BytesMut,
    /// How much of the buffer is known to end no item, so that nothing is searched twice.
    searched: usize,
    /// The most bytes of one item.
    limit: usize,
    /// Whether the last line ended in a carriage return, which a line feed may still complete.
    after_return: bool,
    ended: bool,
    record: Record,
}

/// How far the JSON text of a record has come. It tells a mark that ends it from one within it.
#[derive(Default)]
struct Record {
    depth: usize,
    quoted: bool,
    escaped: bool,
}

impl Record {
    fn ends_at(&mut self, byte: u8, marks: &[u8]) -> bool {
        match byte {
            0x1e => return true,
            _ if self.escaped => self.escaped = false,
            b'"' => self.quoted = !self.quoted,
            _ if self.quoted => self.escaped = byte == b'\\',
            _ if self.depth == 0 && marks.contains(&byte) => return true,
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        false
    }
}

impl Frames {
    /// `None` if the syntax is not that of a stream.
    pub(crate) fn new(syntax: Syntax<'_>, limit: usize) -> Option<Self> {
        let kind = match syntax {
            Syntax::Lines => Kind::Lines,
            Syntax::Sequence => Kind::Records,
            Syntax::Json => Kind::Array(Stage::Before),
            Syntax::Events => Kind::Events(sse::Reader::default()),
            _ => return None,
        };
        let (buffer, record) = (BytesMut::new(), Record::default());
        Some(Self { kind, buffer, searched: 0, limit, after_return: false, ended: false, record })
    }

    /// Takes the next chunk, or the end.
    pub(crate) fn push(&mut self, chunk: Option<&[u8]>) {
        self.ended = chunk.is_none();
        self.buffer.extend_from_slice(chunk.unwrap_or_default());
    }

    /// The bytes that it holds of the next item.
    pub(crate) fn held(&self) -> usize {
        self.buffer.len() + if let Kind::Events(reader) = &self.kind { reader.held() } else { 0 }
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    /// The next item, if all of it is there.
    pub(crate) fn next(&mut self) -> Result<Option<Frame>, BodyError> {
        while let Some((piece, mark)) = self.piece()? {
            let text = Charset::Utf8.decode(&piece)?;
            let frame = match &mut self.kind {
                Kind::Events(reader) => reader.line(&text).map(Frame::Event),
                Kind::Array(stage) => stage.pass(&text, mark)?.then(|| Frame::Json(text.into_owned())),
                _ => (!text.trim_ascii().is_empty()).then(|| Frame::Json(text.into_owned())),
            };
            if frame.is_some() {
                return Ok(frame);
            }
        }
        match &self.kind {
            // A browser would drop it, but an operation must not take a cut stream for a whole one.
            Kind::Events(reader) if self.ended && reader.held() > 0 => {
                Err(BodyError::invalid("ends within an event"))
            }
            Kind::Array(stage) if self.ended && *stage != Stage::After => {
                Err(BodyError::invalid("is not valid JSON: it ends too early"))
            }
            _ => Ok(None),
        }
    }

    /// The bytes up to the next mark or the end, and that mark.
    fn piece(&mut self) -> Result<Option<(BytesMut, Option<u8>)>, BodyError> {
        if !self.buffer.is_empty() && std::mem::take(&mut self.after_return) && self.buffer.starts_with(b"\n")
        {
            self.buffer.advance(1);
        }
        let fresh = self.buffer.get(self.searched..).unwrap_or_default();
        let (found, held) = match &self.kind {
            Kind::Lines => (memchr::memchr(b'\n', fresh), 0),
            Kind::Records => (fresh.iter().position(|byte| self.record.ends_at(*byte, b"\n")), 0),
            Kind::Array(Stage::Before) => (memchr::memchr(b'[', fresh), 0),
            Kind::Array(_) => (fresh.iter().position(|byte| self.record.ends_at(*byte, b",]")), 0),
            Kind::Events(reader) => (memchr::memchr2(b'\n', b'\r', fresh), reader.held()),
        };
        self.searched += found.unwrap_or(fresh.len());
        if self.searched + held > self.limit {
            return Err(BodyError::too_large(self.limit as u64));
        }
        if found.is_none() && (!self.ended || self.buffer.is_empty()) {
            return Ok(None);
        }
        let piece = self.buffer.split_to(std::mem::take(&mut self.searched));
        let mark = self.buffer.try_get_u8().ok();
        self.after_return = mark == Some(b'\r');
        self.record = Record::default();
        // The room that one large item has needed must not stay for as long as the stream lasts.
        if piece.len() > LARGE.max(self.buffer.len()) {
            self.buffer = BytesMut::from(&*self.buffer);
        }
        Ok(Some((piece, mark)))
    }
}
