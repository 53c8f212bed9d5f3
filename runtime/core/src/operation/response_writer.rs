//! Makes a response of a typed value.

use http::header::{ACCEPT, SET_COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use specus_common::Json;

use super::outputs::Variant;
use super::{BoundParameter, Content, ContentWriter, Media, Outputs};
use crate::body::Body;
use crate::fault::BoxError;
use crate::model::{Direction, Encode, encode_json};

/// A response whose body is still a value.
#[derive(Default)]
pub struct OutgoingResponse {
    /// Its status.
    pub status: StatusCode,
    /// Its headers, with the content type that was chosen for the body.
    pub headers: HeaderMap,
    /// Its body.
    pub body: Body,
    /// Why it cannot be sent. It is kept so that writing one never fails.
    pub error: Option<BoxError>,
}

/// All that a response needs to know of the request, which the operation has borrowed by then.
pub struct ResponseWriter {
    outputs: &'static Outputs,
    produces: &'static [Media],
    /// The request's `Accept`, where there is a choice.
    accept: Option<Box<HeaderMap>>,
    status: Option<StatusCode>,
    /// Whether the status and the headers are checked against the declaration.
    pub checks: bool,
}

impl ResponseWriter {
    /// `produces` stands in for bodies that name no media type of their own.
    #[inline]
    pub fn new(outputs: &'static Outputs, produces: &'static [Media]) -> Self {
        Self { outputs, produces, accept: None, status: None, checks: false }
    }

    /// Has the headers of the request choose among media types.
    pub fn negotiate(&mut self, request: &HeaderMap) {
        self.accept = Some(Box::new(request.get_all(ACCEPT).iter().map(|it| (ACCEPT, it.clone())).collect()));
    }

    /// Moves it out of a place that is no longer used.
    #[inline]
    pub fn take(&mut self) -> Self {
        Self { accept: self.accept.take(), ..*self }
    }

    /// Gives the status, for a variant that stands for several.
    pub fn status(mut self, status: StatusCode) -> Self {
        self.status = Some(status);
        self
    }

    /// The response of the variant of that index, without a body.
    pub fn empty(self, variant: usize, headers: &[&dyn Encode]) -> OutgoingResponse {
        self.finish(variant, headers, ContentWriter::new(&[]))
    }

    /// The response of the variant of that index.
    pub fn send<T: Content>(self, variant: usize, headers: &[&dyn Encode], body: T) -> OutgoingResponse {
        let mut writer = self.writer(variant);
        body.__write(&mut writer);
        self.finish(variant, headers, writer)
    }

    /// Gives a body that the operation has put into a response itself the operation's content type.
    pub fn set_content_type(&self, headers: &mut HeaderMap) -> Result<(), BoxError> {
        Media::set_default(self.produces, self.accept.as_deref(), headers)
    }

    fn writer(&self, variant: usize) -> ContentWriter {
        ContentWriter::new(self.outputs.variants().get(variant).map_or(&[], |it| &it.representations))
    }

    fn finish(self, variant: usize, headers: &[&dyn Encode], writer: ContentWriter) -> OutgoingResponse {
        let mut response = OutgoingResponse::default();
        response.error = match self.outputs.variants().get(variant) {
            Some(variant) => self.write_head(variant, headers, &mut response).err(),
            None => Some("the variant does not match its declaration".into()),
        };
        if let Some((representation, body)) = writer.written {
            response.body = body;
            let offered = representation.media(self.produces);
            if let Err(error) = Media::set_default(offered, self.accept.as_deref(), &mut response.headers) {
                response.error = Some(error);
            }
        }
        response
    }

    fn write_head(
        &self,
        variant: &Variant,
        values: &[&dyn Encode],
        response: &mut OutgoingResponse,
    ) -> Result<(), BoxError> {
        let status = variant.status.or(self.status).unwrap_or_default();
        response.status = status;
        let (code, key) = (status.as_u16(), variant.key());
        let Some(closeness) = variant.covers(status) else {
            return Err(format!("the status {code} is outside the variant's range, {key}").into());
        };
        if self.checks && self.outputs.variants().iter().any(|other| other.covers(status) > Some(closeness)) {
            return Err(format!("the status {code} has a variant of its own, but was sent as `{key}`").into());
        }
        for ((name, header), value) in variant.headers.iter().zip(values) {
            if self.checks
                && let Some(fault) = header.faults_of(*value, Direction::Response).first()
            {
                return Err(
                    format!("the header `{}` breaks its schema: it {}", header.name(), fault.detail).into()
                );
            }
            write_header(name.as_ref(), header, *value, &mut response.headers)
                .map_err(|cause| format!("the header `{}` cannot be sent: {cause}", header.name()))?;
        }
        Ok(())
    }
}

fn write_header(
    name: Option<&HeaderName>,
    header: &BoundParameter,
    value: &dyn Encode,
    headers: &mut HeaderMap,
) -> Result<(), BoxError> {
    let style = header.style.as_ref().map_err(String::as_str)?;
    if value.absent() {
        return Ok(());
    }
    let bytes = encode_json(&header.placed(value), Direction::Response)?;
    match Json::parse(str::from_utf8(&bytes)?)? {
        Json::Null => {}
        // Cookies hold commas of their own, so a list of them cannot be joined by commas.
        Json::Array(cookies) if name == Some(&SET_COOKIE) => {
            for cookie in &cookies {
                headers
                    .append(SET_COOKIE, HeaderValue::from_str(cookie.as_str().ok_or("a cookie is text")?)?);
            }
        }
        value => drop(headers.append(name.ok_or("HTTP does not allow its name")?, style.to_header(&value)?)),
    }
    Ok(())
}
