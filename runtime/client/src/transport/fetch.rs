//! JavaScript's `fetch`, as a transport.
//!
//! reqwest can call it too, but cannot keep it from following a redirect with an API key.

use std::error::Error as StdError;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use js_sys::{Array, Function, Promise, Reflect, Uint8Array};
use send_wrapper::SendWrapper;
use specus_core::http::header::{CONTENT_ENCODING, CONTENT_LENGTH};
use specus_core::{BodyError, BoxError, ByteStream, Bytes, http};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, Headers, ReadableStreamDefaultReader, RequestInit, RequestRedirect};

use super::{HoldsKey, Request, Response, Transport};
use crate::address;
use crate::error::{Error, ErrorKind, Result};

/// None can be made: the host chooses the certificate.
#[derive(Clone)]
pub(crate) struct Certificate(());

impl Certificate {
    pub(crate) fn from_pem(_: &[u8]) -> Result<Self> {
        Err(Error::setup("`fetch` cannot be given a client certificate"))
    }
}

/// `fetch` does not say why it failed.
pub(crate) fn is_unsent(_: &(dyn StdError + 'static)) -> bool {
    false
}

pub(crate) fn is_timeout(_: &(dyn StdError + 'static)) -> bool {
    false
}

impl Default for Transport {
    fn default() -> Self {
        // JavaScript's values stay on their thread, and there is only one.
        Self(Arc::new(|request| Box::pin(SendWrapper::new(send(request)))))
    }
}

/// Ends the request when whoever waits for it is gone.
struct Abort(AbortController);

impl Drop for Abort {
    fn drop(&mut self) {
        self.0.abort();
    }
}

fn thrown(error: JsValue) -> BoxError {
    let message = error.dyn_ref::<js_sys::Error>().map(|error| String::from(error.message()));
    message.unwrap_or_else(|| "`fetch` failed".to_owned()).into()
}

async fn send(request: Request) -> Result<Response, BoxError> {
    let (head, mut body) = request.into_parts();
    let (options, headers) = (RequestInit::new(), Headers::new().map_err(thrown)?);
    for (name, value) in &head.headers {
        // JavaScript has a character for each byte of a header.
        let value: String = value.as_bytes().iter().copied().map(char::from).collect();
        headers.append(name.as_str(), &value).map_err(|_| format!("`fetch` refuses the header `{name}`"))?;
    }
    // Few browsers can stream an upload.
    let mut bytes = Vec::new();
    while let Some(chunk) = body.next().await {
        bytes.extend_from_slice(&chunk?);
    }
    if !bytes.is_empty() {
        options.set_body(&Uint8Array::from(bytes.as_slice()));
    }
    // A browser hides where a redirect leads, so there it has to follow them itself.
    let may_follow = address::page().is_some() && head.extensions.get::<HoldsKey>().is_none();
    options.set_redirect(if may_follow { RequestRedirect::Follow } else { RequestRedirect::Manual });
    let abort = Abort(AbortController::new().map_err(thrown)?);
    options.set_method(head.method.as_str());
    options.set_headers(&headers);
    options.set_signal(Some(&abort.0.signal()));

    let global = js_sys::global();
    let fetch: Function =
        Reflect::get(&global, &"fetch".into()).and_then(JsCast::dyn_into).map_err(thrown)?;
    let promise = fetch.call2(&global, &head.uri.to_string().into(), &options).map_err(thrown)?;
    receive(&JsFuture::from(Promise::resolve(&promise)).await.map_err(thrown)?.unchecked_into(), abort)
}

fn receive(fetched: &web_sys::Response, abort: Abort) -> Result<Response, BoxError> {
    if fetched.status() == 0 {
        let message = "the server redirects, and a browser would take the API key to any host";
        return Err(Error::new(ErrorKind::Redirect, message).into());
    }
    let mut response = http::Response::builder().status(fetched.status());
    for entry in js_sys::try_iter(&fetched.headers()).map_err(thrown)?.into_iter().flatten() {
        let entry: Array = entry.map_err(thrown)?.unchecked_into();
        let [name, value] = [0, 1].map(|index| entry.get(index).as_string().unwrap_or_default());
        response = response.header(name, Vec::from_iter(value.chars().map(|byte| byte as u8)));
    }
    let body = fetched.body().map_or_else(ByteStream::empty, |body| {
        let reader = body.get_reader().unchecked_into();
        let mut chunks = SendWrapper::new(Chunks { reader, reading: None, _abort: abort });
        ByteStream::from_poll(move |context| chunks.poll(context).map_err(|it| BodyError::failed(thrown(it))))
    });
    let mut response = response.body(body)?;
    // `fetch` has undone the coding.
    if response.headers_mut().remove(CONTENT_ENCODING).is_some() {
        response.headers_mut().remove(CONTENT_LENGTH);
    }
    Ok(response)
}

struct Chunks {
    reader: ReadableStreamDefaultReader,
    reading: Option<JsFuture>,
    _abort: Abort,
}

impl Chunks {
    fn poll(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, JsValue>>> {
        let read =
            ready!(Pin::new(self.reading.get_or_insert_with(|| self.reader.read().into())).poll(context));
        self.reading = None;
        // At the end there is no value.
        let chunk = Reflect::get(&read?, &"value".into())?.dyn_into::<Uint8Array>().ok();
        Poll::Ready(chunk.map(|chunk| Ok(chunk.to_vec().into())))
    }
}
