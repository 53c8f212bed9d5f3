//! Cuts a multipart body into heads and content, a chunk at a time.

use bytes::{Buf, Bytes, BytesMut};
use http::{HeaderMap, HeaderName, HeaderValue};
use memchr::memmem::{self, Finder};

use super::part::{Content, Part};
use crate::codec::{BodyLimits, MediaType};
use crate::fault::BodyError;

const LONGEST_HEAD: usize = 16 * 1024;
const MOST_HEADERS: usize = 32;

pub(crate) enum Piece {
    /// A part begins. Its content is still to come.
    Head(Part),
    Data(Bytes),
}

enum Stage {
    Preamble,
    /// Behind a delimiter, with how much is known not to end the head.
    Head(usize),
    /// With how much of the blank line before the content is left. A delimiter may begin in that line.
    Content(usize),
    Epilogue,
}

pub(crate) struct Splitter {
    delimiter: Finder<'static>,
    buffer: BytesMut,
    stage: Stage,
    count: usize,
    most_parts: usize,
    /// The bytes of all heads so far.
    pub(crate) head_bytes: usize,
}

impl Splitter {
    pub(crate) fn new(media: MediaType<'_>, limits: &BodyLimits) -> Result<Self, BodyError> {
        let boundary = media.parameter("boundary").filter(|boundary| (1..=256).contains(&boundary.len()));
        let boundary = boundary.ok_or_else(|| BodyError::invalid("has no boundary in its content type"))?;
        Ok(Self {
            delimiter: Finder::new(&format!("\r\n--{boundary}")).into_owned(),
            // With a line break before it, the first delimiter is like the others.
            buffer: "\r\n".into(),
            stage: Stage::Preamble,
            count: 0,
            most_parts: limits.parts,
            head_bytes: 0,
        })
    }

    pub(crate) fn push(&mut self, chunk: &[u8]) {
        if !matches!(self.stage, Stage::Epilogue) {
            self.buffer.extend_from_slice(chunk);
        }
    }

    /// The next piece, if it is there.
    pub(crate) fn next(&mut self) -> Result<Option<Piece>, BodyError> {
        loop {
            let blank = match self.stage {
                Stage::Preamble => usize::MAX,
                Stage::Content(blank) => blank,
                Stage::Head(searched) => return Ok(self.head(searched)?.map(Piece::Head)),
                Stage::Epilogue => return Ok(None),
            };
            // What might be the start of a delimiter has to wait for the next chunk.
            let (found, length) = (self.delimiter.find(&self.buffer), self.delimiter.needle().len());
            let mut data = self.buffer.split_to(found.unwrap_or(self.buffer.len().saturating_sub(length)));
            let skipped = blank.min(data.len());
            data.advance(skipped);
            if found.is_some() {
                self.buffer.advance(length);
                self.stage = Stage::Head(0);
            } else if let Stage::Content(blank) = &mut self.stage {
                *blank -= skipped;
            }
            if !data.is_empty() || found.is_none() {
                return Ok((!data.is_empty()).then(|| Piece::Data(data.freeze())));
            }
        }
    }

    fn head(&mut self, searched: usize) -> Result<Option<Part>, BodyError> {
        if self.buffer.starts_with(b"--") {
            self.stage = Stage::Epilogue;
            return Ok(None);
        }
        let end = memmem::find(self.buffer.get(searched..).unwrap_or_default(), b"\r\n\r\n");
        let end = end.map(|at| searched + at + 4);
        if end.unwrap_or(self.buffer.len()) > LONGEST_HEAD {
            return Err(BodyError::invalid(format!("has a part whose head is over {LONGEST_HEAD} bytes")));
        }
        let Some(end) = end else {
            self.stage = Stage::Head(self.buffer.len().saturating_sub(3));
            return Ok(None);
        };
        self.count += 1;
        if self.count > self.most_parts {
            return Err(BodyError::invalid(format!("has more than {} parts", self.most_parts)));
        }
        let headers = self.buffer.get(..end).and_then(headers);
        let headers = headers.ok_or_else(|| BodyError::invalid("has a part whose head is malformed"))?;
        self.buffer.advance(end - 2);
        self.head_bytes += end;
        self.stage = Stage::Content(2);
        Ok(Some(Part::new(headers)))
    }

    /// Checks that the body has come to its end.
    pub(crate) fn finish(&self) -> Result<(), BodyError> {
        match self.stage {
            Stage::Epilogue => Ok(()),
            Stage::Preamble => {
                Err(BodyError::invalid("does not have the boundary that its content type names"))
            }
            _ => Err(BodyError::invalid("ends before its last boundary")),
        }
    }
}

/// Reads the rest of a delimiter's line, and the headers up to the blank line.
fn headers(head: &[u8]) -> Option<HeaderMap> {
    let padding = head.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let lines = head.get(padding..)?.strip_prefix(b"\r\n")?;
    let mut room = [httparse::EMPTY_HEADER; MOST_HEADERS];
    let httparse::Status::Complete((length, found)) = httparse::parse_headers(lines, &mut room).ok()? else {
        return None;
    };
    let header = |it: &httparse::Header<'_>| {
        Some((HeaderName::from_bytes(it.name.as_bytes()).ok()?, HeaderValue::from_bytes(it.value).ok()?))
    };
    (length == lines.len()).then(|| found.iter().map(header).collect())?
}

/// The parts of a body that is in memory. No bytes are no parts.
pub(in crate::codec) fn split(
    bytes: &[u8],
    media: MediaType<'_>,
    limits: &BodyLimits,
) -> Result<Vec<Part>, BodyError> {
    let mut parts: Vec<Part> = Vec::new();
    if bytes.is_empty() {
        return Ok(parts);
    }
    let mut splitter = Splitter::new(media, limits)?;
    splitter.push(bytes);
    while let Some(piece) = splitter.next()? {
        match (piece, parts.last_mut()) {
            (Piece::Head(part), _) => parts.push(Part { content: Content::Memory(Bytes::new()), ..part }),
            // With all of the body at hand, a part's content is one piece.
            (Piece::Data(data), Some(part)) => part.content = Content::Memory(data),
            (Piece::Data(_), None) => {}
        }
    }
    splitter.finish().map(|()| parts)
}
