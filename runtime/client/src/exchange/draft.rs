//! A request that may be sent more than once, and to other places than its first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use specus_core::http::header::{ACCEPT, ACCEPT_LANGUAGE, CONTENT_LENGTH, CONTENT_TYPE, RANGE, USER_AGENT};
use specus_core::{ByteStream, Bytes, HeaderMap, Method};

use crate::address;

/// It has no credentials: each attempt gets those anew.
pub(crate) struct Draft {
    pub(crate) method: Method,
    pub(crate) url: String,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Payload,
    /// Whether it has never left the origin that it was made for.
    pub(super) is_at_home: bool,
}

pub(crate) enum Payload {
    Whole(Bytes),
    /// It is empty once it has been sent.
    Stream(ByteStream),
}

/// Says whether an upload has moved since it was last asked.
#[derive(Clone, Default)]
pub(super) struct Progress(Arc<AtomicBool>);

impl Progress {
    pub(super) fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

impl Draft {
    pub(crate) fn new(method: Method, url: String, headers: HeaderMap, body: ByteStream) -> Self {
        let body = body.as_bytes().cloned().map_or(Payload::Stream(body), Payload::Whole);
        Self { method, url, headers, body, is_at_home: true }
    }

    pub(super) fn can_repeat(&self) -> bool {
        matches!(self.body, Payload::Whole(_))
    }

    pub(crate) fn try_clone(&self) -> Option<Self> {
        let Payload::Whole(bytes) = &self.body else { return None };
        let (method, url, headers) = (self.method.clone(), self.url.clone(), self.headers.clone());
        Some(Self { method, url, headers, body: Payload::Whole(bytes.clone()), is_at_home: self.is_at_home })
    }

    pub(super) fn take_body(&mut self) -> ByteStream {
        match &mut self.body {
            Payload::Whole(bytes) => bytes.clone().into(),
            Payload::Stream(stream) => std::mem::take(stream),
        }
    }

    /// Has a body that is a stream report its progress.
    pub(super) fn watch(&mut self) -> Option<Progress> {
        let Payload::Stream(stream) = &mut self.body else { return None };
        let (mut source, progress) = (std::mem::take(stream), Progress::default());
        let (length, moved) = (source.length(), progress.clone());
        let watched = ByteStream::from_poll(move |context| {
            source.poll_chunk(context).map(|chunk| chunk.inspect(|_| moved.0.store(true, Ordering::Relaxed)))
        });
        *stream = length.into_iter().fold(watched, ByteStream::with_length);
        Some(progress)
    }

    /// Points it where its response says, and tells whether that is a URL. Any header may be a credential,
    /// so another origin gets only those that are known not to be.
    pub(crate) fn follow(&mut self, reference: &str) -> bool {
        let Some((url, is_same_origin)) = address::follow(&self.url, reference) else { return false };
        self.url = url;
        if !is_same_origin {
            let harmless = [ACCEPT, ACCEPT_LANGUAGE, CONTENT_TYPE, RANGE, USER_AGENT];
            let kept = self.headers.iter().filter(|(name, _)| harmless.contains(name));
            self.headers = kept.map(|(name, value)| (name.clone(), value.clone())).collect();
            self.is_at_home = false;
        }
        true
    }

    /// Makes it a `GET`, without a body.
    pub(crate) fn retrieve(&mut self) {
        (self.method, self.body) = (Method::GET, Payload::Whole(Bytes::new()));
        self.headers.remove(CONTENT_TYPE);
        self.headers.remove(CONTENT_LENGTH);
    }
}
