//! Makes a response of a typed value.

use std::borrow::Cow;

use http::header::{ACCEPT, CONTENT_TYPE, SET_COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use specus_common::Json;

use super::outputs::Variant;
use super::{BoundParameter, Content, FormWriter, Media, Outputs};
use crate::codec::negotiate;
use crate::model::{Budget, Direction, Encode, Node, Reading, encode_json, encode_tree};
use crate::{BoxError, Request, Response};

/// All that a response needs to know of the request, which the operation has borrowed by then.
pub struct Replier {
    outputs: &'static Outputs,
    produces: &'static [Media],
    /// The request's `Accept`, where there is a choice.
    accept: Option<Box<HeaderMap>>,
    status: Option<StatusCode>,
    checks: bool,
}

impl Replier {
    pub(crate) fn new(outputs: &'static Outputs, produces: &'static [Media]) -> Self {
        Self { outputs, produces, accept: None, status: None, checks: false }
    }

    pub(crate) fn listen_to(&mut self, request: &Request, negotiates: bool) {
        self.checks = request.app().settings.check_responses;
        if negotiates {
            let accept = request.headers().get_all(ACCEPT).iter().map(|value| (ACCEPT, value.clone()));
            self.accept = Some(Box::new(accept.collect()));
        }
    }

    pub(crate) fn take(&mut self) -> Self {
        Self { accept: self.accept.take(), ..*self }
    }

    /// Gives the status, for a variant that stands for several.
    pub fn status(mut self, status: StatusCode) -> Self {
        self.status = Some(status);
        self
    }

    /// The response of the variant of that index, without a body.
    pub fn empty(self, variant: usize, headers: &[&dyn Encode]) -> Response {
        self.finish(variant, headers, FormWriter::new(&[]))
    }

    /// The response of the variant of that index.
    pub fn send<T: Content>(self, variant: usize, headers: &[&dyn Encode], body: T) -> Response {
        let mut writer = self.writer(variant);
        body.__write(&mut writer);
        self.finish(variant, headers, writer)
    }

    /// Gives a response that the operation made itself the operation's content type, if it has none.
    pub(crate) fn adopt(&self, mut response: Response) -> Response {
        Media::set_default(self.produces, self.accept.as_deref(), &mut response);
        response
    }

    fn writer(&self, variant: usize) -> FormWriter {
        FormWriter::new(self.outputs.variants().get(variant).map_or(&[], |variant| &variant.forms))
    }

    fn finish(self, variant: usize, headers: &[&dyn Encode], writer: FormWriter) -> Response {
        let mut response = Response::new(StatusCode::OK);
        if let Some(variant) = self.outputs.variants().get(variant) {
            response.fault = self.write_head(variant, headers, &mut response).err();
        }
        if let Some((form, body)) = writer.written {
            response.body = body;
            Media::set_default(form.media(self.produces), self.accept.as_deref(), &mut response);
        }
        response
    }

    fn write_head(
        &self,
        variant: &Variant,
        values: &[&dyn Encode],
        response: &mut Response,
    ) -> Result<(), BoxError> {
        let status = variant.status.or(self.status).unwrap_or_default();
        response.set_status(status);
        let Some(closeness) = variant.covers(status) else {
            return Err(format!(
                "the status {} is outside the variant's range, {}",
                status.as_u16(),
                variant.key
            )
            .into());
        };
        if self.checks && self.outputs.variants().iter().any(|other| other.covers(status) > Some(closeness)) {
            let (status, key) = (status.as_u16(), &variant.key);
            return Err(
                format!("the status {status} has a variant of its own, but was sent as `{key}`").into()
            );
        }
        for ((name, header), value) in variant.headers.iter().zip(values) {
            if self.checks {
                check(header, *value)?;
            }
            write_header(name.as_ref(), header, *value, response.headers_mut())
                .map_err(|cause| format!("the header `{}` cannot be sent: {cause}", header.name))?;
        }
        Ok(())
    }
}

impl Media {
    /// Sets the content type of a body that has none: the client's choice, or else the first.
    pub(crate) fn set_default(offered: &[Self], request: Option<&HeaderMap>, response: &mut Response) {
        if offered.is_empty() || response.body.is_empty() || response.headers().contains_key(CONTENT_TYPE) {
            return;
        }
        let choice = request.filter(|_| offered.len() > 1);
        let choice =
            choice.map_or(0, |request| negotiate(offered.iter().map(|it| it.text.as_str()), request));
        if offered.len() > 1 {
            response.headers_mut().append(http::header::VARY, HeaderValue::from_static("Accept"));
        }
        match offered.get(choice).and_then(|media| media.header.clone()) {
            Some(value) => drop(response.headers_mut().insert(CONTENT_TYPE, value)),
            None => response.fault = Some("the declared content type is not valid in a header".into()),
        }
    }
}

fn write_header(
    name: Option<&HeaderName>,
    header: &BoundParameter,
    value: &dyn Encode,
    headers: &mut HeaderMap,
) -> Result<(), BoxError> {
    // Cookies hold commas of their own, so a list of them cannot be joined by commas.
    if name == Some(&SET_COOKIE)
        && let (Json::Array(cookies), _) = encode_tree(value, Direction::Response)?
    {
        for cookie in &cookies {
            headers.append(SET_COOKIE, HeaderValue::from_str(cookie.as_str().ok_or("a cookie is text")?)?);
        }
    } else if let Some(text) = header.style.as_ref().map_err(String::as_str)?.to_header(value)? {
        headers.append(name.ok_or("HTTP does not allow its name")?, text);
    }
    Ok(())
}

/// Reads a header's value back as a client would, for the check of responses.
fn check(header: &BoundParameter, value: &dyn Encode) -> Result<(), BoxError> {
    let text = String::from_utf8(encode_json(value, Direction::Response)?)?;
    let mut faults = Vec::new();
    if text != "null" {
        let reading = Reading { direction: Direction::Response, max_depth: 128 };
        (header.ty.scratch)(&mut |slot| {
            let (node, budget) = (Node::Json(Cow::Borrowed(&text)), Budget::generous(text.len()));
            let filled = (header.ty.fill)(slot, &node, &header.rules, reading, &budget);
            faults = filled.err().unwrap_or_default();
        });
    }
    match faults.first() {
        Some(first) => {
            Err(format!("the header `{}` breaks its schema: it {}", header.name, first.detail).into())
        }
        None => Ok(()),
    }
}
