//! One request and its response, between hyper and the router.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::task::Poll;

use http::header::{CONNECTION, CONTENT_TYPE, EXPECT};
use http::{HeaderValue, Method, StatusCode, Version};
use http_body::Body;
use hyper::body::Incoming;
use tokio::runtime::Handle;
use tokio::time::sleep;

use super::activity::{Activity, Flag, Unsent};
use super::sending::Sending;
use super::unread;
use super::upload::{OnUnread, Upload};
use super::watchdog::grace;
use crate::message::{Connection, Request};
use crate::router::{App, answer};
use specus_core::body::IncomingBody;
use specus_core::{ByteStream, MediaType};

/// The most fields of a head. hyper holds HTTP/1 to 100; HTTP/2 clients send each cookie as one. Without
/// this, a few kilobytes of compressed fields would take a megabyte for as long as their request lasts.
pub(super) const FIELDS: usize = 512;

type Response = http::Response<ByteStream>;

/// What the requests of one connection share. Each holds a clone while it is under way, so they count on
/// this, which no other core touches.
pub(super) struct Lease {
    app: Arc<App>,
    connection: Arc<Connection>,
    pub(super) activity: Arc<Activity>,
    pub(super) unsent: Unsent,
    on_unread: Arc<OnUnread>,
    /// Whether an HTTP/1 request with a body has no response yet. If its body is dropped meanwhile, that
    /// waits in `unread`, since the response decides what becomes of it.
    deciding: Flag,
    unread: Mutex<Option<Incoming>>,
    /// Whether a body has been given up that the client may still be sending.
    pub(super) abandoned: Flag,
}

impl Lease {
    pub(super) fn new(app: Arc<App>, connection: Connection) -> Arc<Self> {
        let activity = Arc::<Activity>::default();
        Arc::new_cyclic(|lease: &Weak<Self>| {
            let lease = lease.clone();
            Self {
                app,
                connection: Arc::new(connection),
                unsent: Unsent::new(activity.clone()),
                activity,
                on_unread: Arc::new(Box::new(move |body| {
                    if let Some(lease) = lease.upgrade() {
                        lease.take_back(body);
                    }
                })),
                deciding: Flag::default(),
                unread: Mutex::default(),
                abandoned: Flag::default(),
            }
        })
    }

    pub(super) fn has_requests(self: &Arc<Self>) -> bool {
        Arc::strong_count(self) > 1
    }

    #[inline]
    pub(super) fn exchange(
        self: Arc<Self>,
        message: http::Request<Incoming>,
    ) -> impl Future<Output = Result<http::Response<Sending<Self>>, Infallible>> {
        self.activity.requested.set(true);
        let (version, is_get) = (message.version(), message.method() == Method::GET);
        let is_crowded = message.headers().len() > FIELDS;
        let has_body = !message.body().is_end_stream();
        let decides = has_body && version != Version::HTTP_2;
        let expects = decides && message.headers().contains_key(EXPECT);
        if decides {
            self.deciding.set(true);
        }
        let message = message.map(|body| match has_body {
            true => ByteStream::from_unpin_body(Upload::new(body, self.on_unread.clone())),
            false => ByteStream::empty(),
        });
        let mut request = self.app.receive(&self.connection, message);
        // The request and the response are large, so this takes care not to move them.
        async move {
            if is_crowded {
                return Ok(crowded().map(|body| Sending::new(body, &self, None)));
            }
            let mut response = answer(&self.app, &mut request).await;
            if is_get && response.body().length().is_none() {
                end_events_at_shutdown(&request, &mut response);
            }
            if decides && !self.keeps_connection(&mut request, response.status(), expects)
                || self.activity.closing.get()
            {
                make_last(&mut response, version);
            }
            let unsent = (version == Version::HTTP_2).then(|| self.unsent.clone());
            Ok(response.map(|body| Sending::new(body, &self, unsent)))
        }
    }

    /// Deals with what is left of an HTTP/1 request's body, and tells whether another request can follow.
    fn keeps_connection(self: &Arc<Self>, request: &mut Request, status: StatusCode, expects: bool) -> bool {
        // This hands back the body, if the request still holds it.
        *request.body_mut() = IncomingBody::default();
        let mut unread = self.unread();
        self.deciding.set(false);
        let Some(body) = unread.take() else { return true };
        drop(unread);
        // A client that waits to be asked for its body may now send it or not, and we could not tell which.
        let keeps = !expects && unread::is_worth_draining(&body, status);
        if keeps {
            self.clone().drain(body);
        } else {
            self.abandoned.set(true);
        }
        keeps
    }

    fn take_back(self: Arc<Self>, body: Incoming) {
        let mut unread = self.unread();
        if self.deciding.get() {
            *unread = Some(body);
        } else {
            drop(unread);
            self.drain(body);
        }
    }

    fn drain(self: Arc<Self>, mut body: Incoming) {
        // A body may be dropped on any thread.
        if !unread::drain_at_once(&mut body)
            && let Ok(runtime) = Handle::try_current()
        {
            runtime.spawn(async move {
                unread::drain(body, &self.app.info.settings.limits).await;
                // What came after the response was not the next head.
                if !self.activity.http2.get() {
                    self.activity.in_head.set(false);
                }
            });
        }
    }

    fn unread(&self) -> MutexGuard<'_, Option<Incoming>> {
        self.unread.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The answer that hyper gives to a head that is too large.
#[cold]
fn crowded() -> Response {
    let mut response = Response::default();
    *response.status_mut() = StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE;
    response
}

/// Has an event stream end soon after a shutdown begins. Its client asks again, and so reaches another
/// server. The delay lets the application send a last event.
fn end_events_at_shutdown(request: &Request, response: &mut Response) {
    let media = response.headers().get(CONTENT_TYPE).and_then(MediaType::from_header);
    if !media.is_some_and(|media| media.is("text/event-stream")) {
        return;
    }
    let (shutdown, grace) = (request.shutting_down(), grace(request.limits()));
    let mut end = Box::pin(async move {
        shutdown.await;
        sleep(grace).await;
    });
    let mut events = std::mem::take(response.body_mut());
    *response.body_mut() = ByteStream::from_poll(move |context| match end.as_mut().poll(context) {
        Poll::Ready(()) => Poll::Ready(None),
        Poll::Pending => events.poll_chunk(context),
    });
}

/// Tells an HTTP/1 client that no request may follow, upon which hyper closes the connection.
#[cold]
fn make_last(response: &mut Response, version: Version) {
    if version != Version::HTTP_2 && response.status() != StatusCode::SWITCHING_PROTOCOLS {
        // Under another version than the client's, hyper would add `keep-alive`.
        *response.version_mut() = version;
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
}
