//! A call that has not been sent yet, and what can still be said of it.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::Duration;

use specus_core::http::header::{ACCEPT, CONTENT_TYPE};
use specus_core::http::{self, HeaderName, HeaderValue};
use specus_core::operation::{PathTemplate, ReadResponse, RequestWriter, ResponseReader, WrittenRequest};
use specus_core::{ByteStream, HeaderMap};

use crate::address::{self, Base};
use crate::credential::Credential;
use crate::declared::Signature;
use crate::error::{Error, Result};
use crate::exchange::{Draft, Exchange, typed};
use crate::paging::{Paged, Paginator};
use crate::retry::Retries;
use crate::settings::{self, OwnServers, Settings};
use crate::transport::BoxFuture;

/// A call of one operation. Await it to send it, and you get `R`, the enum of its responses.
///
/// Before that, its methods change this call alone.
///
/// ```
/// use specus_client::client::{Call, Retries};
///
/// fn impatient<R>(call: Call<R>) -> Call<R> {
///     call.timeout(std::time::Duration::from_secs(2)).retries(Retries::NONE)
/// }
/// ```
#[must_use = "a call is sent when it is awaited"]
pub struct Call<R>(Unsent, PhantomData<fn() -> R>);

/// All of a call but its type, so that the code for it is compiled once.
struct Unsent {
    settings: Arc<Settings>,
    signature: Signature,
    input: Box<dyn FnOnce(&mut RequestWriter) + Send>,
    headers: HeaderMap,
    query: Vec<(String, String)>,
}

impl<R> Call<R> {
    pub(crate) fn new(
        settings: Arc<Settings>,
        signature: Signature,
        input: Box<dyn FnOnce(&mut RequestWriter) + Send>,
    ) -> Self {
        Self(Unsent { settings, signature, input, headers: HeaderMap::new(), query: Vec::new() }, PhantomData)
    }

    fn set(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(Arc::make_mut(&mut self.0.settings));
        self
    }

    /// Sets how long it may take, with all its attempts. Unlike the client's, it also cuts an upload off.
    pub fn timeout(self, timeout: impl Into<Option<Duration>>) -> Self {
        self.set(|settings| (settings.timeout, settings.is_deadline) = (timeout.into(), true))
    }

    /// Sets a header, in the place of any that the input or the client has of that name.
    ///
    /// `Content-Type` and `Accept` choose among the media types that the operation declares.
    pub fn header(
        mut self,
        name: impl TryInto<HeaderName, Error: Into<http::Error>>,
        value: impl TryInto<HeaderValue, Error: Into<http::Error>>,
    ) -> Self {
        match settings::header(name, value) {
            Ok((name, value)) => drop(self.0.headers.insert(name, value)),
            Err(fault) => return self.set(|settings| settings.fault = Some(fault)),
        }
        self
    }

    /// Sets a query parameter that the document lacks.
    pub fn query(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.0.query.push((name.into(), value.to_string()));
        self
    }

    /// Sends it there, credentials and all, whatever the client's base URL or the operation's own server.
    pub fn base_url(self, url: &str) -> Self {
        self.set(|settings| match Base::new(url) {
            Ok(base) => (settings.base, settings.own_servers) = (base, OwnServers::None),
            Err(error) => settings.fault = Some(error.to_string()),
        })
    }

    /// Sets how it is repeated.
    pub fn retries(self, retries: Retries) -> Self {
        self.set(|settings| settings.retries = retries)
    }

    /// Says whether it may reach the server twice, where its method misleads: as for a search by `POST`.
    pub fn idempotent(self, is_idempotent: bool) -> Self {
        self.set(|settings| settings.is_idempotent = Some(is_idempotent))
    }

    /// Sends the input even if it breaks the document.
    pub fn unchecked(self) -> Self {
        self.set(|settings| settings.writing = settings::strictness(false))
    }

    /// Has it sent once, with only these credentials. One with a user name is Basic.
    #[doc(hidden)]
    pub fn __on_behalf<'a>(self, of: impl Iterator<Item = (&'a str, Option<&'a str>, &'a str)>) -> Self {
        self.set(|settings| {
            (settings.credentials, settings.retries) = (Vec::new(), Retries::NONE);
            for (scheme, username, secret) in of {
                let credential =
                    username.map_or_else(|| Some(secret.into()), |it| Credential::basic(it, secret));
                settings.set_credential(scheme, credential);
            }
        })
    }

    /// Sends it, and gives the response as it comes, whatever its status. No limit holds for its body.
    pub async fn raw(self) -> Result<http::Response<ByteStream>> {
        self.0.write()?.raw().await
    }
}

impl<R: ReadResponse> Call<R> {
    /// Sends it, and gives the typed response together with all its headers, declared or not.
    ///
    /// Its extensions have the body as `Bytes`, if that was read whole. So it is for an error to which the
    /// document gives no body.
    pub async fn response(self) -> Result<http::Response<R>> {
        let route = self.0.signature.route;
        let (typed, reader) = typed(self.0.receive().await?, route)?;
        let (mut head, bytes) = reader.into_response().into_parts();
        head.extensions.insert(bytes);
        Ok(http::Response::from_parts(head, typed))
    }
}

impl<R: Paged> Call<R> {
    /// The items of all its pages. A page is asked for when those of the one before have been taken.
    pub fn items(self) -> Paginator<R::Item> {
        Paginator::new::<R>(self.0.write())
    }
}

impl<R: ReadResponse> IntoFuture for Call<R> {
    type Output = Result<R>;
    type IntoFuture = BoxFuture<Result<R>>;

    fn into_future(self) -> Self::IntoFuture {
        let (route, receiving) = (self.0.signature.route, self.0.receive());
        Box::pin(async move { Ok(typed(receiving.await?, route)?.0) })
    }
}

impl Unsent {
    /// Boxed, or each caller's crate would compile the whole of an exchange.
    fn receive(self) -> BoxFuture<Result<ResponseReader>> {
        Box::pin(async { self.write()?.receive().await })
    }

    fn write(self) -> Result<Exchange> {
        let route = self.signature.route;
        self.exchange().map_err(|error| error.of_route(route))
    }

    fn exchange(self) -> Result<Exchange> {
        let Self { settings, signature, input, headers: mut own, query } = self;
        if let Some(fault) = &settings.fault {
            return Err(Error::setup(fault));
        }
        let operation = signature.operation(settings.service)?;
        let mut writer = RequestWriter::new(&operation.plan, settings.writing);
        input(&mut writer);
        let template = PathTemplate { text: operation.path, spans: &operation.declared.spans };
        let content_type = operation.plan.body.and_then(|_| own.remove(CONTENT_TYPE));
        let WrittenRequest { target, mut headers, body } =
            writer.finish(template, content_type, &settings.reading).map_err(Error::invalid_input)?;

        headers.extend(own);
        let accept = operation.accept.iter().map(|accept| (&ACCEPT, accept));
        for (name, value) in settings.headers.iter().chain(accept) {
            headers.entry(name).or_insert_with(|| value.clone());
        }
        let own_base = settings.own_base(operation)?;
        let url = [own_base.as_ref().unwrap_or(&settings.base).as_str(), &target].concat();
        let url = query.iter().fold(url, |url, (name, value)| address::with_query_value(&url, name, value));
        Ok(Exchange { settings, operation, draft: Draft::new(operation.method.clone(), url, headers, body) })
    }
}

/// Leaves out the input and the headers.
impl<R> fmt::Debug for Call<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Call").field(&self.0.signature.route).finish()
    }
}
