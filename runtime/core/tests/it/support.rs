//! Both ends of a wire, and seeded values to send over it.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use specus::body::{Account, IncomingBody};
use specus::fault::MessageError;
use specus::model::{Direction, Strictness};
use specus::operation::{
    Arrival, Inputs, MessageOptions, PathVariables, Plan, ReadRequest, ReadResponse, RequestParts,
    RequestReader, RequestSource, ResponseWriter, Slot, WriteRequest, WriteResponse, read_response,
    write_request,
};
use specus::{ByteStream, Method, Model, Responses, http};

pub fn samples<S: Strategy>(strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..200).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// Text that no style gives a meaning.
pub fn word() -> impl Strategy<Value = String> + Clone {
    "[a-zA-Z0-9]{1,6}"
}

/// Text that is full of what some style or place gives a meaning.
pub fn hostile() -> impl Strategy<Value = String> + Clone {
    r#"(a|1|é|😀|null|%2F|\.\.|[-.,;=&?#/\\|+% \t\r\n"'<>\[\]{}:]){0,4}"#
}

#[derive(Debug, Clone, PartialEq, Model)]
pub struct Colour {
    pub name: String,
    pub weight: f64,
    pub shade: Option<i32>,
}

pub fn colours(name: impl Strategy<Value = String>) -> impl Strategy<Value = Colour> {
    (name, any::<i16>(), any::<Option<i32>>()).prop_map(|(name, weight, shade)| Colour {
        name,
        weight: f64::from(weight) / 8.0,
        shade,
    })
}

/// Everything here is in memory, so nothing really waits.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("a body in memory had to be waited for"),
    }
}

pub fn options(strictness: Strictness) -> MessageOptions {
    MessageOptions { strictness, ..MessageOptions::default() }
}

#[derive(Responses)]
enum Nothing {}

fn plan<T: ReadRequest>() -> &'static Plan {
    Box::leak(Box::new(Plan::new(vec![T::inputs().plan()], &[], Nothing::outputs(), &[])))
}

/// The request for `POST /things`, with `/{id}` behind that if the input has a path variable.
pub fn send<T: WriteRequest>(
    input: T,
    strictness: Strictness,
) -> Result<http::Request<ByteStream>, MessageError> {
    let has_id = plan::<T>().parameters().any(|it| it.location == specus::Location::Path);
    let template = if has_id { "/things/{id}" } else { "/things" };
    write_request((Method::POST, template, plan::<T>()), input, &options(strictness))
}

struct Server {
    head: http::request::Parts,
    body: IncomingBody,
    reader: RequestReader,
}

struct Path<'a>(&'a str);

impl PathVariables for Path<'_> {
    fn raw(&self, _: &str) -> Option<&str> {
        self.0.strip_prefix("/things/").filter(|id| !id.contains('/'))
    }
}

impl RequestSource for Server {
    fn fill(&mut self, inputs: &'static Inputs, slots: &mut [Slot<'_>]) -> bool {
        let (path, query) = (Path(self.head.uri.path()), self.head.uri.query().unwrap_or_default());
        let request = RequestParts { path: &path, query, headers: &self.head.headers, body: &self.body };
        self.reader.parameters(request, inputs.plan(), slots);
        if let Some(body) = &inputs.plan().body {
            self.reader.body(&mut self.body, body, *slots.last_mut().unwrap());
        }
        self.reader.is_sound()
    }
}

/// Reads a request as a server does.
pub fn receive<T: ReadRequest>(request: http::Request<ByteStream>) -> T {
    let ((head, stream), options) = (request.into_parts(), MessageOptions::default());
    let mut body =
        IncomingBody::new(stream, &head.headers, Account::new(options.limits, None), &options.codecs, None);
    let mut reader = RequestReader::new(plan::<T>());
    if let Some((bound, index)) = reader.plan.body.zip(reader.plan.representation_of(&body)) {
        block_on(body.prepare(bound.representations[index].kind)).unwrap();
        reader.arrival = Arrival::Ready(index);
    }
    let mut server = Server { head, body, reader };
    let input = T::read(&mut server);
    input.unwrap_or_else(|| panic!("{:?}: {:?} {:?}", server.head, server.reader.faults, server.reader.error))
}

/// An input, after it has been sent and received.
pub fn request_trip<T: WriteRequest>(input: T) -> Result<T, MessageError> {
    send(input, Strictness::Strict).map(receive)
}

/// A typed response, after it has been sent and received.
pub fn response_trip<T: ReadResponse>(typed: T) -> T {
    let mut outgoing = typed.write(ResponseWriter::new(T::outputs(), &[]));
    assert!(outgoing.error.is_none(), "{:?}", outgoing.error);
    let options = MessageOptions::default();
    let body = outgoing.body.encode(&mut outgoing.headers, &options.codecs, Direction::Response).unwrap();
    let mut response = http::Response::new(body);
    (*response.status_mut(), *response.headers_mut()) = (outgoing.status, outgoing.headers);
    block_on(read_response(response, &options)).unwrap()
}
