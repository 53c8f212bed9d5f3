//! A ready-made `main`.
//!
//! `call` reads the command line and the environment, `logging` sets up the log, and `builder` is what a
//! program says beyond its router.

mod builder;
mod call;
mod logging;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

pub use builder::{Run, run_with};
use call::{Call, Command};
use tokio::net::TcpListener;

use self::builder::Options;
use self::logging::tell;
use super::serve;
use super::signal::Signals;
use crate::document::openapi::OpenApi;
use crate::export::move_to_base_path;
use crate::message::Result;
use crate::router::Router;

/// Where `specus export` wants the document. The file tells it that an answer came, and whatever else
/// the application prints stays out of it.
const EXPORT_FILE: &str = "SPECUS_EXPORT_FILE";

/// A ready-made `main`, which reads the command line. [`run_with`] is the same for a program that needs more.
///
/// | Command | Does |
/// |---|---|
/// | `serve [--address HOST:PORT]` | The default. Serves on `127.0.0.1:8080` until SIGTERM or Ctrl-C |
/// | `openapi [--format json\|yaml]` | Prints the document of what is mounted |
///
/// Unless a `tracing` subscriber is set already, it logs to standard error by `RUST_LOG`. The exit code
/// is 1 for a failure, such as a startup error, and 2 for a wrong call.
///
/// ```no_run
/// #[tokio::main]
/// async fn main() -> std::process::ExitCode {
///     specus::run(specus::Router::new()).await
/// }
/// ```
pub async fn run(router: Router) -> ExitCode {
    main(Options::default(), |_| std::future::ready(Ok(Subject::Router(router)))).await
}

/// What a command works on.
enum Subject {
    Router(Router),
    /// Only `openapi` is given this.
    Document(OpenApi),
}

async fn main<F: Future<Output = Result<Subject>>>(
    mut options: Options,
    subject: impl FnOnce(Command) -> F,
) -> ExitCode {
    let call = match Call::of_this_process(options.reads_environment, options.address.as_deref()) {
        Ok(call) => call,
        Err(mistake) => {
            tell(format_args!("error: {mistake}\n\n{}", call::usage(options.reads_environment)));
            return ExitCode::from(2);
        }
    };
    let done = async {
        match call.command {
            Command::Help => return print(&call::usage(options.reads_environment)),
            Command::Serve => logging::start(call.log_format, &mut options),
            Command::OpenApi { .. } => {}
        }
        let mut subject = subject(call.command).await?;
        match (&mut subject, &call.base_path) {
            (Subject::Router(router), Some(path)) => _ = router.base_path(path),
            (Subject::Document(document), Some(path)) => move_to_base_path(document, path),
            (_, None) => {}
        }
        match subject {
            Subject::Router(router) if call.command == Command::Serve => listen(router, &call, options).await,
            Subject::Router(router) => router.check().map(|()| export(&router.openapi(), call.command))?,
            Subject::Document(document) => export(&document, call.command),
        }
    };
    let Err(error) = done.await else { return ExitCode::SUCCESS };
    call.log_format.fail(&error.with_causes());
    ExitCode::FAILURE
}

async fn listen(mut router: Router, call: &Call, options: Options) -> Result<()> {
    for change in options.limits {
        change(router.limits_mut());
    }
    router.start()?;
    #[cfg(feature = "tls")]
    let tls = options.tls.map(|load| load()).transpose()?;
    // Before the announcement, so that a signal sent upon it is already heard.
    let signals = options.shutdown.is_none().then(Signals::new).transpose()?;
    let bound = TcpListener::bind(&call.address).await;
    let listener = bound.map_err(|error| format!("cannot listen on {}: {error}", call.address))?;
    let (address, base_path) = (listener.local_addr()?, router.setup.base_path.clone());
    let server = serve(listener, router).standalone(signals, options.shutdown);
    #[cfg(feature = "tls")]
    let (scheme, server) = match tls {
        Some(tls) => ("https", server.with_tls(tls)),
        None => ("http", server),
    };
    #[cfg(not(feature = "tls"))]
    let scheme = "http";
    call.log_format.announce(&format!("listening on {scheme}://{address}"));
    if let Some(path) = base_path.filter(|_| options.reads_environment) {
        call.log_format.announce(&format!("the API is at {scheme}://{address}{path}"));
    }
    Ok(server.await?)
}

fn export(document: &OpenApi, command: Command) -> Result<()> {
    let text =
        if command == (Command::OpenApi { yaml: true }) { document.to_yaml() } else { document.to_json() };
    let Some(path) = std::env::var_os(EXPORT_FILE).map(PathBuf::from) else {
        return print(&text);
    };
    let partial = path.with_added_extension("partial");
    let written = std::fs::write(&partial, text).and_then(|()| std::fs::rename(&partial, &path));
    Ok(written.map_err(|error| format!("cannot write {}: {error}", path.display()))?)
}

fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{}", text.strip_suffix('\n').unwrap_or(text)) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
