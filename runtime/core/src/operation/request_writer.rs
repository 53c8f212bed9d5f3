//! Makes a request of an operation's typed input.
//!
//! A value stays text: whatever it holds, it cannot change the path, or add a parameter or a header. Most
//! of that is escaping. But a style has no spelling for some values, such as an item with a space in a
//! `spaceDelimited` list. So the parameters are read back as a server would read them, and any that does
//! not come back as it was given is refused.

use http::header::{CONTENT_TYPE, COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue, Method};
use specus_common::Json;
use specus_common::declaration::ParameterIn;

use super::{
    BoundParameter, Content, ContentWriter, Media, MessageOptions, PathTemplate, PathVariables, Plan,
    Representation, RequestParts, RequestReader, WriteRequest,
};
use crate::body::{Account, IncomingBody};
use crate::codec::plain_text;
use crate::fault::{BodyError, BoxError, Fault, MessageError};
use crate::model::{Direction, Encode, Strictness, Type, encode_tree};
use crate::stream::ByteStream;

const UNSPELLABLE: &str = "cannot be written in its style so that it reads back the same";

/// Takes the fields of an operation's input.
pub struct RequestWriter {
    plan: &'static Plan,
    strictness: Strictness,
    /// Each parameter that is sent, with its value.
    values: Vec<(&'static BoundParameter, Json)>,
    body: ContentWriter,
    faults: Vec<Fault>,
}

/// The parameters, as they stand in a request.
#[derive(Default)]
struct Head {
    variables: Vec<(&'static str, String)>,
    query: Vec<String>,
    cookies: Vec<String>,
    headers: HeaderMap,
}

/// The request for an operation. Its URI is the path and the query, which a base URL has to complete.
///
/// A strict writer refuses input that breaks the document. A tolerant one sends all that can be spelled.
pub fn write_request<T: WriteRequest>(
    (method, template, plan): (Method, &str, &'static Plan),
    input: T,
    options: &MessageOptions,
) -> Result<http::Request<ByteStream>, MessageError> {
    let mut writer = RequestWriter::new(plan, options.strictness);
    input.write(&mut writer);
    let written = writer.finish(PathTemplate { text: template, spans: &Json::Null }, None, options)?;
    let mut request = http::Request::new(written.body);
    (*request.method_mut(), *request.headers_mut()) = (method, written.headers);
    *request.uri_mut() = written.target.try_into().map_err(failed)?;
    Ok(request)
}

/// What an input comes to.
pub struct WrittenRequest {
    /// The path and the query.
    pub target: String,
    /// With the body's content type.
    pub headers: HeaderMap,
    /// It is empty where there is none.
    pub body: ByteStream,
}

impl RequestWriter {
    /// A writer for one request.
    pub fn new(plan: &'static Plan, strictness: Strictness) -> Self {
        let body = ContentWriter::new(plan.body.map_or(&[], |body| &body.representations));
        Self { plan, strictness, values: Vec::new(), body, faults: Vec::new() }
    }

    /// Takes the value of each parameter, in the order of their declarations.
    pub fn parameters(&mut self, values: &[&dyn Encode]) {
        for (parameter, value) in self.plan.parameters().zip(values) {
            if value.absent() && !parameter.declared.required {
                continue;
            }
            if let Some(tree) = parameter.proven(*value) {
                self.values.push((parameter, tree));
                continue;
            }
            match encode_tree(*value, Direction::Request) {
                Ok((_, files)) if !files.is_empty() => {
                    self.faults.push(parameter.fault("must not be a file"))
                }
                Ok((tree, _)) => {
                    let faults = match self.strictness {
                        Strictness::Strict => parameter.faults_of(*value, Direction::Request),
                        Strictness::Tolerant => Vec::new(),
                    };
                    // A default that breaks its own keywords reaches the server by being left out.
                    if faults.is_empty() || !parameter.is_default(&tree) {
                        self.faults.extend(faults);
                        self.values.push((parameter, tree));
                    }
                }
                Err(error) => self.faults.push(parameter.fault(format!("cannot be sent: {error}"))),
            }
        }
    }

    /// Takes the body.
    pub fn body<T: Content>(&mut self, body: T) {
        body.__write(&mut self.body);
    }

    /// The request. Its body has `content_type`, or else JSON if that is declared, or else the first that is.
    pub fn finish(
        mut self,
        template: PathTemplate<'_>,
        content_type: Option<HeaderValue>,
        options: &MessageOptions,
    ) -> Result<WrittenRequest, MessageError> {
        let mut head = Head::default();
        for (parameter, value) in &self.values {
            if let Err(cause) = head.add(parameter, value) {
                self.faults.push(parameter.fault(format!("cannot be sent: {cause}")));
            }
        }
        if !head.cookies.is_empty() {
            head.headers
                .append(COOKIE, HeaderValue::from_bytes(head.cookies.join("; ").as_bytes()).map_err(failed)?);
        }
        let query = head.query.join("&");
        if self.faults.is_empty() && !self.values.iter().all(|(parameter, value)| is_plain(parameter, value))
        {
            self.faults = self.read_back(&head, &query, options);
        }
        let target = template.target(&head, &query).map_err(|fault| self.faults.push(fault));
        let mut stream = ByteStream::empty();
        if let Some((representation, body)) = self.body.written {
            let content_type = content_type.map_or_else(|| preferred(representation), Ok)?;
            let mut own = HeaderMap::from_iter([(CONTENT_TYPE, content_type)]);
            let encoded = match self.strictness {
                Strictness::Strict => body.encode_checked(&mut own, &options.codecs, Direction::Request),
                Strictness::Tolerant => body.encode(&mut own, &options.codecs, Direction::Request),
            };
            match encoded {
                Ok(encoded) => stream = encoded,
                Err(BodyError::Invalid(faults)) => self.faults.extend(faults),
                Err(other) => return Err(other.into()),
            }
            head.headers.extend(own);
        }
        let (Ok(target), true) = (target, self.faults.is_empty()) else {
            return Err(MessageError::Invalid(self.faults));
        };
        Ok(WrittenRequest { target, headers: head.headers, body: stream })
    }

    /// A fault for each value that a server would not find as it was given.
    fn read_back(&self, head: &Head, query: &str, options: &MessageOptions) -> Vec<Fault> {
        let account = Account::new(options.limits, None);
        let body = IncomingBody::new(ByteStream::empty(), &HeaderMap::new(), account, &options.codecs, None);
        // Constraints have been checked already, where they are to be.
        let body = body.read_as(Direction::Request, Strictness::Tolerant);
        let request = RequestParts { path: head, query, headers: &head.headers, body: &body };
        let (mut reader, mut found) = (RequestReader::new(self.plan), Vec::new());
        reader.each_parameter(request, Direction::Request, &mut |parameter, value| {
            found.push((parameter, value))
        });

        let came_back = |(parameter, given): &&(&BoundParameter, Json)| {
            match found.iter().find(|(other, _)| std::ptr::eq(*other, *parameter)) {
                Some((_, read)) => is_same_text(given, read),
                // An exploded list or object without members has no keys, and may as well be absent.
                None => !parameter.required && is_empty(given),
            }
        };
        self.values
            .iter()
            .filter(|it| !came_back(it))
            .map(|(parameter, _)| parameter.fault(UNSPELLABLE))
            .collect()
    }
}

fn preferred(representation: &Representation) -> Result<HeaderValue, MessageError> {
    match representation.accepted(&[]).as_slice() {
        all @ [first, ..] if !all.contains(&Media::JSON) => HeaderValue::from_str(first).map_err(failed),
        _ => Ok(HeaderValue::from_static(Media::JSON)),
    }
}

fn failed(error: impl Into<BoxError>) -> MessageError {
    MessageError::Failed(error.into())
}

/// Whether a value is one piece of escaped text, which has no other reading.
fn is_plain(parameter: &BoundParameter, value: &Json) -> bool {
    let declared = &parameter.declared;
    let is_piece = match value {
        Json::Bool(_) | Json::Number(_) => true,
        Json::String(text) => !matches!(text.as_str(), "" | "null"),
        _ => false,
    };
    is_piece
        && matches!(declared.location, ParameterIn::Path | ParameterIn::Query)
        && declared.style.is_none()
        && declared.content.is_none()
        && matches!((parameter.ty.describe)(), Type::Scalar(_))
}

fn is_empty(value: &Json) -> bool {
    matches!(value, Json::Array(items) if items.is_empty())
        || value.as_object().is_some_and(|it| it.is_empty())
}

/// Styles have no types, so an untyped number rightly comes back as its text.
fn is_same_text(given: &Json, read: &Json) -> bool {
    match (given, read) {
        (Json::Array(given), Json::Array(read)) => {
            given.len() == read.len() && given.iter().zip(read).all(|(given, read)| is_same_text(given, read))
        }
        (Json::Object(given), Json::Object(read)) => {
            given.len() == read.len()
                && given
                    .iter()
                    .all(|(key, given)| read.get(key).is_some_and(|read| is_same_text(given, read)))
        }
        (Json::Bool(_) | Json::Number(_), Json::String(text)) => plain_text(given) == *text,
        _ => given == read,
    }
}

impl Head {
    fn add(&mut self, parameter: &'static BoundParameter, value: &Json) -> Result<(), BoxError> {
        let style = parameter.style.as_ref().map_err(String::as_str)?;
        // A fault of a body would be misleading here, so only its cause is told.
        let cause = |error| -> BoxError {
            if let BodyError::Failed(cause) = error { cause.to_string().into() } else { error.into() }
        };
        match parameter.declared.location {
            ParameterIn::Path => {
                self.variables.push((parameter.name(), style.to_path(value).map_err(cause)?))
            }
            ParameterIn::Query | ParameterIn::QueryString => {
                self.query
                    .extend(style.to_pairs(value).map_err(cause)?.into_iter().filter(|it| !it.is_empty()));
            }
            ParameterIn::Header => {
                self.headers.append(HeaderName::try_from(parameter.name())?, style.to_header(value)?);
            }
            ParameterIn::Cookie => {
                let pairs = style.to_pairs(value).map_err(cause)?;
                if pairs.iter().any(|pair| pair.contains(|it: char| it == ';' || it.is_ascii_control())) {
                    return Err("its value holds a semicolon or a control character".into());
                }
                self.cookies.extend(pairs);
            }
        }
        Ok(())
    }
}

impl PathVariables for Head {
    fn raw(&self, name: &str) -> Option<&str> {
        self.variables.iter().find(|(known, _)| *known == name).map(|(_, text)| text.as_str())
    }
}
