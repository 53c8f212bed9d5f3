//! Handing a borrowed request to code that takes it by value, and getting it back when it is dropped.

use std::sync::{Arc, Mutex, PoisonError};

use http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_LENGTH, ORIGIN};
use http::request::Parts;

use specus_core::ByteStream;

use super::{Request, Result};

/// A place for one request, to which it can be sent back.
#[derive(Clone, Default)]
pub(crate) struct ReturnSlot(Arc<Mutex<Option<Request>>>);

impl ReturnSlot {
    pub(crate) fn holding(request: Request) -> Self {
        Self(Arc::new(Mutex::new(Some(request))))
    }

    pub(crate) fn take(&self) -> Option<Request> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Request {
    /// Moves the request out. What stays is enough to send a response, should it never come back.
    pub(crate) fn lend(&mut self) -> (Self, ReturnSlot) {
        let slot = ReturnSlot::default();
        let mut lent = self.hollow_out();
        lent.return_to = Some(slot.clone());
        self.parts.method = lent.parts.method.clone();
        self.parts.uri = lent.parts.uri.clone();
        for name in [ORIGIN, ACCEPT_ENCODING] {
            if let Some(value) = lent.parts.headers.get(&name) {
                self.parts.headers.insert(name, value.clone());
            }
        }
        (lent, slot)
    }

    /// Lends it to code that wraps the rest of the chain. The chain may end inside a tower layer there, so the
    /// modifiers go along. Unless they have run, they come back.
    pub(crate) fn lend_with_modifiers(&mut self) -> (Self, ReturnSlot) {
        let (mut lent, slot) = self.lend();
        lent.modifiers = std::mem::take(&mut self.modifiers);
        (lent, slot)
    }

    /// Takes back what was lent, and says whether it has been returned.
    pub(crate) fn reclaim(&mut self, slot: &ReturnSlot) -> bool {
        let Some(mut returned) = slot.take() else { return false };
        self.modifiers.append(&mut returned.modifiers);
        std::mem::swap(&mut self.modifiers, &mut returned.modifiers);
        returned.return_to = self.return_to.take();
        returned.place = self.place.take();
        *self = returned;
        true
    }

    /// The request as tower has it. The head is copied and the body moves.
    pub(crate) fn take_message(&mut self) -> Result<http::Request<ByteStream>> {
        let body = self.body.stream()?;
        // The stream is decompressed already.
        if self.parts.headers.remove(CONTENT_ENCODING).is_some() {
            self.parts.headers.remove(CONTENT_LENGTH);
        }
        Ok(http::Request::from_parts(self.parts.clone(), body))
    }

    /// Takes on the head and body as a layer left them.
    pub(crate) fn replace_message(&mut self, parts: Parts, body: ByteStream) {
        self.body = self.settings().request_body(body, &parts.headers);
        *self.parts_mut() = parts;
        if let Some(limit) = self.route_info().body_limit {
            self.body.set_limit(limit);
        }
    }

    /// Moves the head and body into a new request, without the modifiers.
    fn hollow_out(&mut self) -> Self {
        Self {
            parts: std::mem::replace(&mut self.parts, http::Request::new(()).into_parts().0),
            body: std::mem::take(&mut self.body),
            connection: self.connection.clone(),
            position: self.position.clone(),
            routed_uri: self.routed_uri.clone(),
            modifiers: Vec::new(),
            identities: self.identities.take(),
            id: self.id.clone(),
            place: None,
            return_to: None,
        }
    }
}

impl Drop for Request {
    fn drop(&mut self) {
        if let Some(slot) = self.return_to.take() {
            let mut returning = self.hollow_out();
            returning.modifiers = std::mem::take(&mut self.modifiers);
            *slot.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(returning);
        }
    }
}
