//! Setting a router up.

use std::error::Error as StdError;
use std::fmt;
use std::sync::{Arc, OnceLock};

use specus_core::Codec;

use super::routes::pushed;
use super::{App, Routes, StartupError};
use crate::channel::{Chain, Cors};
use crate::message::{Connection, Limits, Rejection, Request, Response, Settings};

/// An application: its routes, the chains behind them, and its settings.
///
/// Hand it to [`run`](crate::run), [`serve`](crate::serve) or a [`TestClient`](crate::TestClient), or
/// use it as a tower `Service`. Clones are cheap, and share their controllers.
///
/// ```
/// use specus::{Response, Router};
///
/// let mut router = Router::new();
/// router.route("/hello/[:name]").link_fn(async |request| {
///     let name = request.path_variable("name").unwrap_or("world".into());
///     Ok(Response::text(format!("Hello, {name}")))
/// });
/// assert!(router.check().is_ok());
/// ```
#[derive(Clone)]
pub struct Router {
    pub(crate) setup: Arc<Setup>,
    /// Shared by clones, so that they start once between them.
    pub(crate) started: Arc<OnceLock<Result<Started, StartupError>>>,
}

/// A router that has started.
#[derive(Clone)]
pub(crate) struct Started {
    pub(crate) app: Arc<App>,
    /// What requests share that come by no socket of ours.
    pub(crate) connection: Arc<Connection>,
}

/// All that the user has said, before it is checked and compiled.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) base_path: Option<String>,
    pub(crate) before: Chain,
    pub(crate) entries: Vec<Entry>,
    /// The chains that stand before the generated operations of a tag.
    pub(super) tagged: Vec<(String, Chain)>,
    pub(crate) not_found: Chain,
    pub(crate) cors: Option<Cors>,
    pub(crate) settings: Settings,
    #[cfg(feature = "telemetry")]
    pub(super) telemetry: super::telemetry::Wishes,
    pub(crate) document: crate::document::Settings,
    pub(crate) errors: Vec<String>,
    /// Chains that were asked for by a name that no operation has: a startup error.
    pub(super) unmatched: Vec<(String, Chain)>,
}

#[derive(Clone)]
pub(crate) enum Entry {
    Route { pattern: String, chain: Chain },
    Mounted(Routes),
}

impl Router {
    /// A router without routes.
    pub fn new() -> Self {
        let setup = Setup {
            base_path: None,
            before: Chain::new(),
            entries: Vec::new(),
            tagged: Vec::new(),
            not_found: Chain::new(),
            cors: None,
            settings: Settings::default(),
            #[cfg(feature = "telemetry")]
            telemetry: Default::default(),
            document: Default::default(),
            errors: Vec::new(),
            unmatched: Vec::new(),
        };
        Self { setup: Arc::new(setup), started: Arc::default() }
    }

    /// Starts a chain for the paths that match a pattern, whatever the method.
    ///
    /// | Pattern | Matches |
    /// |---|---|
    /// | `/cities/:name`, `/cities/{name}` | One non-empty segment |
    /// | `/maps/{name}.svg` | A part of a segment |
    /// | `/cities/:id(\d+)` | A segment that the regex matches whole |
    /// | `/cities/[:name/[streets]]` | The path with or without each bracketed tail |
    /// | `/files/*` | One or more segments, as the remaining path |
    pub fn route(&mut self, pattern: impl Into<String>) -> &mut Chain {
        let entry = Entry::Route { pattern: pattern.into(), chain: Chain::new() };
        pushed(&mut self.setup_mut().entries, entry).chain()
    }

    /// Adds the operations of a generated controller, and gives the chain that stands before them all.
    pub fn mount(&mut self, routes: Routes) -> &mut Chain {
        pushed(&mut self.setup_mut().entries, Entry::Mounted(routes)).chain()
    }

    /// The chain that stands before the router: every request goes through it, also one that matches
    /// no route. Only a preflight under a [`Cors`] policy does not.
    pub fn before(&mut self) -> &mut Chain {
        &mut self.setup_mut().before
    }

    /// The chain that stands before one mounted operation, named by its id or its Rust method. A name
    /// that is unknown, or is in two controllers, is a startup error.
    pub fn before_operation(&mut self, name: &str) -> &mut Chain {
        let setup = self.setup_mut();
        let mut owners = setup.entries.iter_mut().filter_map(|entry| match entry {
            Entry::Mounted(routes) if routes.position(name).is_some() => Some(routes),
            _ => None,
        });
        let Some(routes) = owners.next() else {
            return &mut pushed(&mut setup.unmatched, (name.to_owned(), Chain::new())).1;
        };
        if owners.next().is_some() {
            setup.errors.push(format!(
                "several controllers have an operation `{name}`: call `before_operation` on the routes of one"
            ));
        }
        routes.before_operation(name)
    }

    /// A chain that stands before all mounted operations with this tag, be it their first or not. A tag that
    /// none has is a startup error.
    pub fn before_tag(&mut self, tag: impl Into<String>) -> &mut Chain {
        &mut pushed(&mut self.setup_mut().tagged, (tag.into(), Chain::new())).1
    }

    /// The chain that stands between security and every operation, and so knows the
    /// [caller](Request::caller). It is short for [`before().after_security()`](Chain::after_security).
    pub fn after_security(&mut self) -> &mut Chain {
        self.before().after_security()
    }

    /// The chain for requests that match no route. If it passes one on, the answer is the usual 404.
    pub fn not_found(&mut self) -> &mut Chain {
        &mut self.setup_mut().not_found
    }

    /// What the document says about itself, to change it.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.document_mut().title("Cities").version("1.2.0").openapi(specus::OpenApiVersion::V3_0);
    /// assert_eq!(router.openapi().to_value()["info"]["title"], "Cities");
    /// ```
    pub fn document_mut(&mut self) -> &mut crate::document::Settings {
        &mut self.setup_mut().document
    }

    /// Puts a literal prefix, such as `/v1`, before every route.
    pub fn base_path(&mut self, path: impl AsRef<str>) -> &mut Self {
        let path = path.as_ref().trim_matches('/');
        self.setup_mut().base_path = (!path.is_empty()).then(|| format!("/{path}"));
        self
    }

    /// Has the routes that `add` adds do without the [base path](Self::base_path).
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.base_path("/v1").outside_base_path(|root| {
    ///     root.mount_health("/health");
    /// });
    /// ```
    pub fn outside_base_path(&mut self, add: impl FnOnce(&mut Self)) -> &mut Self {
        let earlier = self.setup.entries.len();
        add(self);
        for entry in self.setup_mut().entries.iter_mut().skip(earlier) {
            entry.chain().is_outside_base_path = true;
        }
        self
    }

    /// Sets the CORS policy of chains that have none of their own.
    pub fn cors(&mut self, policy: Cors) -> &mut Self {
        self.setup_mut().cors = Some(policy);
        self
    }

    /// The limits, to change them.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.setup_mut().settings.limits
    }

    /// Registers a codec for `type/subtype` or `type/*`. The exact type wins.
    pub fn codec(&mut self, media_type: &str, codec: impl Codec) -> &mut Self {
        let setup = self.setup_mut();
        setup.errors.extend(setup.settings.codecs.add(media_type, codec).err());
        self
    }

    /// Replaces the format of all refusals and 500s. Headers that belong to the refusal, such as `Allow`
    /// and `WWW-Authenticate`, are added to what `format` returns.
    pub fn format_rejections(
        &mut self,
        format: impl Fn(&Rejection, &Request) -> Response + Send + Sync + 'static,
    ) -> &mut Self {
        self.setup_mut().settings.rejections = Some(Arc::new(format));
        self
    }

    /// Has errors of one type answered by `respond`, also where they are the source of another error.
    ///
    /// It is for another crate's type: `|_: &ParseIntError| Response::bad_request()`. For one of your own,
    /// derive [`HandlerError`](macro@crate::HandlerError), which needs no registering.
    pub fn register_error<E: StdError + 'static>(
        &mut self,
        respond: impl Fn(&E) -> Response + Send + Sync + 'static,
    ) -> &mut Self {
        let recognizers = &mut self.setup_mut().settings.handler_errors;
        recognizers.push(Arc::new(move |error| error.downcast_ref().map(&respond)));
        self
    }

    /// For development: a 500 tells the client its cause. Off by default.
    pub fn debug_errors(&mut self, on: bool) -> &mut Self {
        self.setup_mut().settings.debug_errors = on;
        self
    }

    /// For development: a response that breaks its schema becomes a logged 500. So does a derived
    /// [`HandlerError`](macro@crate::HandlerError) whose status a generated operation does not declare. Off by
    /// default.
    pub fn check_responses(&mut self, on: bool) -> &mut Self {
        self.setup_mut().settings.check_responses = on;
        self
    }

    /// As [`check_responses`](Self::check_responses), and every other error of a generated operation must have a
    /// declared status too, such as a `Response` that is returned through `?`. 500, 501 and 503 are always allowed.
    pub fn check_responses_strictly(&mut self, on: bool) -> &mut Self {
        self.setup_mut().settings.check_errors = on;
        self.check_responses(on)
    }

    /// Compresses responses of over 1 kB, where their type and `Accept-Encoding` allow. Off by default.
    #[cfg(feature = "compression")]
    pub fn compress_responses(&mut self, on: bool) -> &mut Self {
        self.setup_mut().settings.compress_responses = on;
        self
    }

    pub(crate) fn setup_mut(&mut self) -> &mut Setup {
        self.started = Arc::default();
        Arc::make_mut(&mut self.setup)
    }
}

impl Entry {
    fn chain(&mut self) -> &mut Chain {
        match self {
            Self::Route { chain, .. } => chain,
            Self::Mounted(routes) => routes.before(),
        }
    }
}

impl Default for Router {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Router {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for entry in &self.setup.entries {
            match entry {
                Entry::Route { pattern, .. } => list.entry(pattern),
                Entry::Mounted(routes) => list.entry(routes),
            };
        }
        list.finish()
    }
}
