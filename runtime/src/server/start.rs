//! Starting a router. Its routes and its document are both checked, so this lies above them both.

use std::sync::Arc;

use crate::export::clashes;
use crate::router::{App, Router, Started, StartupError, compile};

impl Router {
    /// Reports all startup errors. Serving does it too; call this before using the router as a tower
    /// `Service`, which can only log them and answer 500.
    pub fn check(&self) -> Result<(), StartupError> {
        self.compile().map(drop)
    }

    /// Starts it, and says whether a path has a route, and whether that takes the method. `specus mock` chooses
    /// among its routers by this.
    #[cfg(feature = "mock")]
    #[doc(hidden)]
    pub fn __finds(&self, method: &http::Method, path: &str) -> Result<Option<bool>, StartupError> {
        Ok(self.start()?.app.finds(method, path))
    }

    /// Compiles the router and tells its controllers, once.
    pub(crate) fn start(&self) -> Result<&Started, StartupError> {
        let started = self.started.get_or_init(|| {
            let app = Arc::new(self.compile()?);
            app.tell_controllers();
            Ok(Started { connection: Arc::new(app.connect(None, None, None)), app })
        });
        started.as_ref().map_err(Clone::clone)
    }

    fn compile(&self) -> Result<App, StartupError> {
        compile(&self.setup, clashes(&self.setup))
    }
}
