//! Checks a response that has no Rust type, as the mock's proxy does.

use http::response::Parts;

use super::{ResponseReader, choose, offered};
use crate::body::{Body, IncomingBody, PayloadKind};
use crate::fault::{BodyError, Fault, Location, MessageError};
use crate::model::{Direction, Strictness};
use crate::operation::{Outputs, Representation};

impl ResponseReader {
    /// Holds a response strictly to its declaration, with no type to read it into. `body` is `None` where the
    /// status or the method allows none.
    ///
    /// It gives the items of a typed stream, which are checked as they are read, and otherwise no body.
    pub async fn check(
        outputs: &'static Outputs,
        head: Parts,
        body: Option<IncomingBody>,
    ) -> Result<Body, MessageError> {
        let (index, variant) =
            outputs.variant_of(head.status).ok_or(MessageError::UndeclaredStatus(head.status))?;
        let has_body = body.is_some() && !variant.representations.is_empty();
        let body = body.unwrap_or_default().read_as(Direction::Response, Strictness::Strict);
        let mut reader = Self { chosen: Some((index, variant)), head, body, representation: 0, error: None };
        let mut errors = Vec::new();
        for (index, (_, header)) in variant.headers.iter().enumerate() {
            (header.ty.scratch)(&mut |slot| errors.extend(reader.fill_header(index, slot).err()));
        }
        let mut items = Body::empty();
        if has_body {
            match read_items(&variant.representations, &mut reader.body).await {
                Ok(read) => items = read,
                Err(error) => errors.push(error.into()),
            }
        }
        let (mut faults, mut other) = (Vec::new(), None);
        for error in errors {
            match error {
                MessageError::Invalid(found) => faults.extend(found),
                error => other = Some(error),
            }
        }
        if faults.is_empty() { other.map_or(Ok(items), Err) } else { Err(MessageError::Invalid(faults)) }
    }
}

/// Reads a body by the representation of its media type, and keeps it only if it is a typed stream.
async fn read_items(
    representations: &'static [Representation],
    body: &mut IncomingBody,
) -> Result<Body, BodyError> {
    let chosen = choose(representations, body).ok().and_then(|index| representations.get(index));
    let representation = chosen.ok_or_else(|| {
        let declared = Vec::from_iter(offered(representations).map(|(media, _)| media)).join(", ");
        let detail = format!("must be one of: {declared}");
        BodyError::Invalid(vec![Fault::parameter(Location::Header, "Content-Type", detail)])
    })?;
    body.prepare(representation.kind).await?;
    let read = representation.read_dynamic(body)?;
    let is_typed = matches!(representation.kind, PayloadKind::Items(_) | PayloadKind::Events(_));
    Ok(if is_typed { read } else { Body::empty() })
}
